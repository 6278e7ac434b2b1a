// What a trace says of itself before its first event, and after its last.
#pragma once

#include <cptrace/schema/ports.hpp>

#include <string>
#include <variant>
#include <vector>

namespace cptrace {

enum class Level : std::uint8_t { none, search, full };
enum class Goal : std::uint8_t { satisfy, minimize, maximize };
enum class Status : std::uint8_t { unknown, satisfiable, optimal, unsatisfiable };

[[nodiscard]] std::string_view name(Level level);
[[nodiscard]] std::string_view name(Goal goal);
[[nodiscard]] std::string_view name(Status status);

/// Whether a second method bore out the solver's verdict. A summary never holds a refuted status.
enum class Checked : std::uint8_t { unchecked, confirmed, refuted };

[[nodiscard]] std::string_view name(Checked checked);

struct Property {
    std::string name;
    std::string value;

    bool operator==(const Property&) const = default;
};

struct Header {
    std::string solver;
    std::string solver_version;
    /// The SolverProfile whose rules the trace keeps, by name, or empty.
    std::string profile;
    Level level = Level::full;
    /// The ports that the solver reports, whether or not this run came to use them.
    PortSet ports;
    /// A promise that back-to and restart only name nodes on the current path, which lets a reader
    /// forget the rest of the tree.
    bool depth_first = false;
    /// Whether time was sampled.
    bool sampled = false;
    Goal goal = Goal::satisfy;
    /// A name for people, such as the model's file.
    std::string model;
    std::vector<Property> options;
    /// The solver's input, if it was FlatZinc.
    std::string flatzinc;
    /// The program that wrote the trace.
    std::string producer;

    bool operator==(const Header&) const = default;
};

/// An option of a header, which says that the samples of copying name constraints. One that names
/// none is then for the variables that are searched or printed.
inline const Property copying_by_constraint{"copying", "by-constraint"};

/// The ports of which the trace has every event. A filter at the source thins out the others.
[[nodiscard]] PortSet whole_ports(const Header& header);

/// Empty for a satisfaction problem, or before the first solution.
using Objective = std::variant<std::monostate, std::int64_t, double>;

[[nodiscard]] std::string objective_text(const Objective& objective);

struct Summary {
    Status status = Status::unknown;
    /// Of the best solution.
    Objective objective;
    double solve_seconds = 0;
    /// What ended the search early, such as `time-limit`. Empty if nothing did.
    std::string stopped_by;
    /// The last solution, as it was printed.
    std::string answer;
    /// Things that a reader of the results should know.
    std::vector<std::string> notes;
    /// The solver's own figures.
    std::vector<Property> statistics;

    PortCounts ports{};
    std::uint64_t variables = 0;
    /// Without the decisions.
    std::uint64_t constraints = 0;
    /// Choice points, solutions and failures.
    std::uint64_t nodes = 0;
    std::uint64_t failures = 0;
    std::uint64_t solutions = 0;

    [[nodiscard]] std::uint64_t events() const;
    /// These two are kept among the statistics, as `checked` and `depends_on_range`.
    [[nodiscard]] Checked checked() const;
    /// Whether an unconfirmed status may hold only within the solver's range of numbers.
    [[nodiscard]] bool depends_on_range() const;

    bool operator==(const Summary&) const = default;
};

} // namespace cptrace
