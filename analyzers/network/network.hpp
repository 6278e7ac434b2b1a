// Which constraints drive which, and which variables tie them together.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace {

enum class Grain : std::uint8_t { line, constraint };

inline constexpr std::array<std::string_view, 2> grain_names{"line", "constraint"};

/// What an edge counts.
enum class Link : std::uint8_t {
    /// How often a reduction by one node woke the other.
    wakeups,
    /// How often both stood in one explanation. `from` is not above `to`, and the edge from a node
    /// to itself counts all its explanations.
    explanations,
    /// From constraints to a variable of their scopes: how often they reduced it.
    scopes,
};

inline constexpr std::array<std::string_view, 3> link_names{"wakeups", "explanations", "scopes"};

struct NetworkNode {
    enum class Kind : std::uint8_t { search, constraint, variable };

    Kind kind = Kind::constraint;
    /// A constraint's text, a line's first line of text, or the name of a variable or an array.
    std::string name;
    /// Its place in the user's files, if it has one.
    FileId file = FileId::none;
    std::uint32_t line = 0;
    /// At the grain of constraints.
    ConstraintId constraint = ConstraintId::none;
    /// The constraints or variables that it stands for.
    std::uint64_t members = 0;
    /// The counts of its edges, together.
    std::uint64_t weight = 0;
};

inline constexpr std::array<std::string_view, 3> node_kind_names{"search", "constraint",
                                                                 "variable"};

struct NetworkEdge {
    /// Positions among the nodes.
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    std::uint64_t count = 0;

    bool operator==(const NetworkEdge&) const = default;
};

struct Network {
    Grain grain = Grain::line;
    Link link = Link::wakeups;
    /// The search, then the constraints in the order of the model, then any variables. Only those
    /// that have an edge are listed.
    std::vector<NetworkNode> nodes;
    /// The largest count first.
    std::vector<NetworkEdge> edges;

    /// The wake-ups or explanations that the edges count, out of all that there were. The rest are
    /// wake-ups that no reduction caused, or explanations that were not sampled.
    std::uint64_t counted = 0;
    std::uint64_t seen = 0;
    /// Whether the causes of wake-ups, or the explanations, are the solver's own.
    bool from_solver = false;
};

/// The `most` heaviest nodes, and the edges among them.
[[nodiscard]] Network heaviest_part(const Network& network, std::uint64_t most);

} // namespace cptrace
