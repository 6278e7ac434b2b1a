#include <cptrace/solvers/flatzinc/optionals.hpp>

#include <cptrace/solvers/flatzinc/model.hpp>

#include <map>

namespace cptrace::flatzinc {
namespace {

/// Takes the text up to a separator off the front, with the separator.
std::string_view take_until(std::string_view& text, std::string_view separator) {
    const std::string_view taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(taken.size() + separator.size(), text.size()));
    return taken;
}

} // namespace

// The lines are `opt int: p = reverse_map_var_opt_int(B,X);` and
// `array [1..2] of opt int: o = [P,Q];`, in any order.
std::vector<OptionalVariable> find_optionals(std::string_view output_model) {
    std::map<std::string_view, OptionalVariable> scalars;
    std::vector<std::pair<std::string_view, std::string_view>> arrays;
    while (!output_model.empty()) {
        std::string_view line = take_until(output_model, "\n");
        const std::string_view type = take_until(line, ": ");
        const std::string_view name = take_until(line, " = ");
        if (type.starts_with("opt ") && take_until(line, "(").starts_with("reverse_map_var_opt")) {
            scalars[name] = {std::string(name), -1, std::string(take_until(line, ",")),
                             std::string(take_until(line, ")"))};
        } else if (type.starts_with("array ") && type.find(" of opt ") != std::string_view::npos) {
            take_until(line, "[");
            arrays.emplace_back(name, take_until(line, "]"));
        }
    }
    std::vector<OptionalVariable> found;
    for (const auto& [name, scalar] : scalars) {
        if (!is_generated(name)) {
            found.push_back(scalar);
        }
    }
    for (auto [name, elements] : arrays) {
        for (std::int64_t position = 0; !elements.empty() && !is_generated(name); ++position) {
            if (const auto element = scalars.find(take_until(elements, ","));
                element != scalars.end()) {
                found.push_back(
                    {std::string(name), position, element->second.occurs, element->second.value});
            }
        }
    }
    return found;
}

} // namespace cptrace::flatzinc
