// Reads the values of a trace's solutions.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/solutions/boxes.hpp>
#include <cptrace/schema/state.hpp>

#include <map>

namespace cptrace {

/// About half a gigabyte. Later solutions are not read.
inline constexpr std::size_t most_solution_values = std::size_t{1} << 25U;

struct SolutionAxis {
    std::string name;
    VariableId id = VariableId::none;
    /// Whether some solution has left an integer more than one value.
    bool is_open = false;
    /// Whether it has one value in them all. Only a SolutionSpace says so.
    bool is_common = false;
};

/// An axis for each of the user's variables that was declared before the first solution. A set's
/// values are numbered in the order in which they come.
struct ReadSolutions {
    std::vector<SolutionAxis> axes;
    Boxes boxes;
    /// As `cluster_boxes` takes them.
    std::vector<std::uint32_t> forks;
    /// The domains in the first solution.
    std::vector<Domain> first;
    /// Whether it stopped at the limit, or where the recording dropped to the search level.
    bool is_full = false;
    bool has_dropped = false;
};

class SolutionReader final : public Analyzer {
public:
    /// `wanted` has names of variables and arrays. With none, all the user's variables are read.
    SolutionReader(const Source& source, std::vector<std::string> wanted);

    [[nodiscard]] PortSet needs() const override { return {Port::reduce, Port::solution}; }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] bool satisfied() const override { return read_.is_full || read_.has_dropped; }

    [[nodiscard]] ReadSolutions result() && { return std::move(read_); }

private:
    void choose_axes();
    void add_solution();

    const Catalog& catalog_;
    std::vector<std::string> wanted_;
    ObservedState state_;
    ReadSolutions read_;
    std::vector<NodeId> path_;
    /// The least length of the path since the last solution.
    std::size_t fork_ = 0;
    std::vector<Range> box_;
    std::map<std::vector<std::int64_t>, std::int64_t> set_numbers_;
};

/// Whether the name is this one, or that of an element of this array.
[[nodiscard]] bool is_named(std::string_view name, std::string_view wanted);

} // namespace cptrace
