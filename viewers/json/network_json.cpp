#include <cptrace/viewers/json/network_json.hpp>

#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::json {

std::string render_network(const Network& network, const Catalog& catalog, const Slice& slice,
                           bool complete) {
    Json nodes = Json::array();
    for (const NetworkNode& node : network.nodes) {
        Json item{{"id", nodes.size()},
                  {"kind", node_kind_names.at(number(node.kind))},
                  {"name", node.name},
                  {"members", node.members},
                  {"weight", node.weight}};
        add_place(item, catalog, node.file, node.line);
        if (node.constraint != ConstraintId::none) {
            item["constraint"] = label(node.constraint);
        }
        nodes.push_back(std::move(item));
    }
    const bool sampled = network.link != Link::scopes;
    std::string text = open_list({{"complete", complete},
                                  {"by", grain_names.at(number(network.grain))},
                                  {"count", link_names.at(number(network.link))},
                                  {"slice", slice_of(slice)},
                                  {"counted", known(sampled, network.counted)},
                                  {"seen", known(sampled, network.seen)},
                                  {"from_solver", network.from_solver},
                                  {"nodes", nodes}},
                                 "edges");
    for (const NetworkEdge& edge : network.edges) {
        text += text.ends_with('[') ? "" : ",";
        text += json_text({{"from", edge.from}, {"to", edge.to}, {"count", edge.count}});
    }
    return text + "]}";
}

} // namespace cptrace::json
