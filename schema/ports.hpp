// The kinds of event, and sets of them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cptrace {

/// The numbers are those of the trace format.
enum class Port : std::uint8_t {
    new_variable,
    new_constraint,
    post,
    choice_point,
    back_to,
    solution,
    failure,
    remove,
    restore,
    reduce,
    suspend,
    entail,
    reject,
    awake,
    schedule,
    restart,
    nogood,
    skipped,
    annotation,
    level,
};

inline constexpr std::size_t port_count = static_cast<std::size_t>(Port::level) + 1;

using PortCounts = std::array<std::uint64_t, port_count>;

/// The name that people read and type, such as `choice-point`.
[[nodiscard]] std::string_view name(Port port);
[[nodiscard]] std::optional<Port> port_named(std::string_view text);

class PortSet {
public:
    constexpr PortSet() = default;
    constexpr PortSet(std::initializer_list<Port> ports) {
        for (const Port port : ports) {
            insert(port);
        }
    }

    [[nodiscard]] static constexpr PortSet all() { return PortSet((1U << port_count) - 1); }

    constexpr void insert(Port port) { bits_ |= bit(port); }
    [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
    [[nodiscard]] constexpr bool contains(Port port) const { return (bits_ & bit(port)) != 0; }
    [[nodiscard]] constexpr bool contains(PortSet other) const { return (other - *this).empty(); }

    [[nodiscard]] constexpr PortSet operator|(PortSet other) const {
        return PortSet(bits_ | other.bits_);
    }
    [[nodiscard]] constexpr PortSet operator-(PortSet other) const {
        return PortSet(bits_ & ~other.bits_);
    }
    [[nodiscard]] constexpr bool operator==(const PortSet&) const = default;

    [[nodiscard]] std::vector<Port> members() const;
    /// The members' names, with commas between them.
    [[nodiscard]] std::string names() const;

private:
    constexpr explicit PortSet(std::uint32_t bits) : bits_(bits) {}
    static constexpr std::uint32_t bit(Port port) { return 1U << static_cast<unsigned>(port); }

    std::uint32_t bits_ = 0;
};

/// The ports that create a node.
inline constexpr PortSet node_ports{Port::choice_point, Port::solution, Port::failure,
                                    Port::skipped};

/// The ports whose events name a constraint.
inline constexpr PortSet constraint_ports{Port::new_constraint, Port::post,    Port::remove,
                                          Port::reduce,         Port::suspend, Port::entail,
                                          Port::reject,         Port::awake,   Port::schedule};

/// The ports that the full level has and the search level lacks.
inline constexpr PortSet propagation_ports{Port::restore, Port::reduce, Port::suspend, Port::entail,
                                           Port::reject,  Port::awake,  Port::schedule};

} // namespace cptrace
