#include <cptrace/viewers/json/network_json.hpp>

#include <cptrace/viewers/json/parts.hpp>
#include <cptrace/viewers/json/results.hpp>

namespace cptrace::json {

void write_network(ObjectWriter& writer, const Network& network, const Catalog& catalog) {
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
    writer.add({{"by", grain_names.at(number(network.grain))},
                {"count", link_names.at(number(network.link))},
                {"counted", known(sampled, network.counted)},
                {"seen", known(sampled, network.seen)},
                {"from_solver", network.from_solver},
                {"nodes", nodes}});
    writer.begin_list("edges");
    for (const NetworkEdge& edge : network.edges) {
        writer.add_item({{"from", edge.from}, {"to", edge.to}, {"count", edge.count}});
    }
}

} // namespace cptrace::json
