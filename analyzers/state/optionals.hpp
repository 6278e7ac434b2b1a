// Finds a model's optional variables, which a solver has as a value and a Boolean.
#pragma once

#include <cptrace/schema/catalog.hpp>

#include <array>
#include <map>

namespace cptrace {

/// `open` is not decided yet, and `unknown` is not in the trace.
enum class Presence : std::uint8_t { present, absent, open, unknown };
inline constexpr std::array<std::string_view, 4> presence_names{"present", "absent", "open",
                                                                "unknown"};

struct Optional {
    VariableId value = VariableId::none;
    /// None if the compiler fixed it, or left it out.
    VariableId occurs = VariableId::none;
    /// What the compiler fixed it to.
    Presence fixed = Presence::unknown;
    /// Whether 0 stands for absent, and is not one of the user's values.
    bool zero_is_absent = false;
    /// Whether the value is 0 when it is absent. Otherwise it is arbitrary then.
    bool absent_is_zero = false;

    /// From the domains of its two variables. The second is null if there is no `occurs`.
    [[nodiscard]] Presence presence(const RangeSet& values, const RangeSet* occurs_values) const;
};

/// By the user's name for each.
[[nodiscard]] std::map<std::string, Optional, std::less<>> optionals_of(const Catalog& catalog);

} // namespace cptrace
