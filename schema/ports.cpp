#include <cptrace/schema/ports.hpp>

namespace cptrace {
namespace {

constexpr std::array<std::string_view, port_count> port_names{
    "new-variable", "new-constraint", "post",   "choice-point", "back-to",    "solution", "failure",
    "remove",       "restore",        "reduce", "suspend",      "entail",     "reject",   "awake",
    "schedule",     "restart",        "nogood", "skipped",      "annotation", "level"};

} // namespace

std::string_view name(Port port) {
    return port_names.at(static_cast<std::size_t>(port));
}

std::optional<Port> port_named(std::string_view text) {
    for (std::size_t i = 0; i < port_count; ++i) {
        if (port_names[i] == text) {
            return static_cast<Port>(i);
        }
    }
    return std::nullopt;
}

std::vector<Port> PortSet::members() const {
    std::vector<Port> ports;
    for (std::size_t i = 0; i < port_count; ++i) {
        if (contains(static_cast<Port>(i))) {
            ports.push_back(static_cast<Port>(i));
        }
    }
    return ports;
}

std::string PortSet::names() const {
    std::string text;
    for (const Port port : members()) {
        text += text.empty() ? "" : ", ";
        text += name(port);
    }
    return text;
}

} // namespace cptrace
