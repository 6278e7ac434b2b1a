#include <cptrace/viewers/terminal/user_domain.hpp>

#include <cptrace/viewers/terminal/phrases.hpp>

namespace cptrace::terminal {

std::string domain_text(const Catalog& catalog, const UserVariable& variable) {
    const VariableAt& at = variable.at;
    std::string text = domain_text(catalog, at.id, at.domain);
    if (catalog.find(at.id)->type == VariableType::real && is_tight(at.domain.values)) {
        const std::string low = catalog.value_text(at.id, at.domain.values.min());
        const std::string high = catalog.value_text(at.id, at.domain.values.max());
        text = high.size() < low.size() ? high : low;
    }
    switch (variable.optional != nullptr ? variable.optional->now : Presence::present) {
    case Presence::absent:
        return "absent";
    case Presence::open:
        return text + " or absent";
    case Presence::unknown:
        return text + (variable.optional->optional.absent_is_zero ? " (0 may mean absent)"
                                                                  : ", if it occurs");
    default:
        return text;
    }
}

} // namespace cptrace::terminal
