#include <cptrace/viewers/json/results.hpp>

namespace cptrace::json {
namespace {

/// An enum's member by its name.
Json plain_value(const Catalog& catalog, VariableId id, std::int64_t value) {
    const VariableDeclaration& variable = *catalog.find(id);
    return variable.type == VariableType::real      ? Json(decode_real(value))
           : variable.type == VariableType::boolean ? Json(value != 0)
           : variable.enumeration != EnumerationId::none || variable.type == VariableType::term
               ? Json(catalog.value_text(id, value))
               : Json(value);
}

} // namespace

Json solutions_of(const SolutionSpace& space, const Catalog& catalog, std::size_t limit) {
    Json backbone = Json::object();
    for (const auto& [variable, value] : space.backbone) {
        // The names differ, and looking for each would take quadratic time.
        backbone.get_ref<Json::object_t&>().emplace_back(
            variable.name,
            catalog.find(variable.id)->type == VariableType::set
                ? Json{{"set", values_of(catalog, variable.id, value.required.ranges())}}
                : plain_value(catalog, variable.id, value.values.min()));
    }
    Json::object_t constant_ranges;
    for (const auto& [name, text] : space.constants) {
        const Json value = Json::parse(text);
        backbone.get_ref<Json::object_t&>().emplace_back(name, value);
        if (value.is_primitive() && !value.is_null()) {
            constant_ranges.emplace_back(name, Json::array({value, value}));
        }
    }
    Json clusters = Json::array();
    for (const auto& [label, size] :
         std::span(space.clusters).first(std::min(limit, space.clusters.size()))) {
        Json ranges = constant_ranges;
        for (std::size_t axis = 0; axis < space.axes.size(); ++axis) {
            const auto [low, high] = space.hulls[label][axis];
            const VariableId id = space.axes[axis].id;
            ranges.get_ref<Json::object_t&>().emplace_back(
                space.axes[axis].name,
                Json::array({plain_value(catalog, id, low), plain_value(catalog, id, high)}));
        }
        clusters.push_back({{"size", size}, {"ranges", ranges}});
    }
    Json interchangeable = space.interchangeable ? Json::array() : Json();
    for (const auto& [variable, values] :
         space.interchangeable.value_or(std::vector<SolutionSpace::Interchangeable>())) {
        Json list = Json::array();
        for (const std::int64_t value : values) {
            list.push_back(plain_value(catalog, variable.id, value));
        }
        interchangeable.push_back({{"variable", variable.name}, {"values", list}});
    }
    const bool is_clustered = space.count == 0 || !space.clusters.empty();
    return {{"count", space.count},
            {"all", space.is_all},
            {"backbone", backbone},
            {"method", cluster_method_names.at(number(space.method))},
            {"cluster_count", known(is_clustered, space.clusters.size())},
            {"clusters", known(is_clustered, clusters)},
            {"volume_share", known(space.volume_share)},
            {"interchangeable", interchangeable},
            {"notes", space.notes}};
}

} // namespace cptrace::json
