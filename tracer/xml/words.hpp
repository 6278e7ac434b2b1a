// The words of OADymPPaC XML that its reader and its writer share.
#pragma once

#include <cptrace/schema/ports.hpp>

namespace cptrace::xml {

[[nodiscard]] inline std::string_view element_name(Port port) {
    return port == Port::entail ? "solved" : name(port);
}

/// The ports that have an element of their own.
inline constexpr PortSet own_ports =
    PortSet::all() - PortSet{Port::restart, Port::nogood, Port::skipped, Port::level};

} // namespace cptrace::xml
