#include <cptrace/schema/model_notes.hpp>
#include <cptrace/viewers/json/path_parts.hpp>
#include <cptrace/viewers/server/state_parts.hpp>
#include <cptrace/viewers/terminal/user_domain.hpp>

namespace cptrace::server {

Json VariableWriter::variable(VariableId id, const std::string& name) {
    const UserVariable own = user_variable(catalog_, state_, id, name);
    Json result = json::variable_of(catalog_, own.at);
    result.erase("aliases");
    result["name"] = name;
    result["declared"] = json::values_of(catalog_, id, own.declared.values.ranges());
    result["text"] = terminal::domain_text(catalog_, own);
    result["fixed"] = own.fixed;
    if (own.optional != nullptr) {
        const auto& [optional, now, before] = *own.optional;
        result["presence"] = presence_names.at(number(now));
        result["presence_before"] = presence_names.at(number(before));
        // The variable whose value 0 means that this one is absent.
        if (optional.occurs != VariableId::none || optional.zero_is_absent) {
            result["absent_in"] = optional.occurs != VariableId::none ? occurs_name(name) : name;
        }
    }
    shorten(result);
    add_names(result, catalog_.find(id)->enumeration);
    return result;
}

Json VariableWriter::constant(std::int64_t value, VariableId like) const {
    const Json only = Json::array({Json::array({value, value})});
    const std::string text = catalog_.value_text(like, value);
    return {{"name", text}, {"text", text}, {"domain", only}, {"declared", only}, {"fixed", true}};
}

void VariableWriter::add_names(Json& result, EnumerationId id) {
    constexpr std::size_t most_names_in_place = 64;
    const Enumeration* names = catalog_.find(id);
    if (names == nullptr) {
        return;
    }
    if (names->members.size() <= most_names_in_place) {
        result["names"] = names->members;
        return;
    }
    const std::string key = std::to_string(number(id));
    result["enumeration"] = key;
    if (!enumerations_.contains(key)) {
        enumerations_[key] = names->members;
    }
}

/// A list keeps its first ranges and its last, so that its bounds stay true.
void VariableWriter::shorten(Json& result) {
    constexpr std::size_t ranges_in_an_answer = 50'000;
    const std::size_t most = ranges_written_ < ranges_in_an_answer ? 2000 : 64;
    Json unlisted;
    for (const char* const key : {"domain", "before", "declared", "required", "required_before"}) {
        const auto list = result.find(key);
        if (list == result.end()) {
            continue;
        }
        if (list->size() > most) {
            const Json low = (*list)[most - 1][0];
            const Json high = (*list)[list->size() - 2][1];
            unlisted = unlisted.is_null()
                           ? Json::array({low, high})
                           : Json::array({std::min(low, unlisted[0]), std::max(high, unlisted[1])});
            list->erase(list->begin() + static_cast<std::ptrdiff_t>(most) - 1, list->end() - 1);
        }
        ranges_written_ += list->size();
    }
    if (!unlisted.is_null()) {
        result["unlisted"] = unlisted;
    }
}

} // namespace cptrace::server
