// What the detectors know of a run.
#pragma once

#include <cptrace/analyzers/doctor/nudge_counter.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/analyzers/state/state.hpp>
#include <cptrace/analyzers/symmetry/model_graph.hpp>
#include <cptrace/analyzers/tree/tree_index.hpp>
#include <cptrace/analyzers/why/why.hpp>

namespace cptrace {

/// The results of one pass over the whole trace, and a way back into it.
struct Evidence {
    const Header& header;
    const Summary& summary;
    const Catalog& catalog;
    const TreeIndex& tree;
    const Profiler& profiler;
    const NudgeCounter& nudges;
    PathReader& paths;
    /// May be null.
    const ConstraintArguments* arguments = nullptr;
    /// How many more events a detector may have replayed, which bounds its time.
    std::uint64_t allowance = 0;
    /// Null until `graph` is called.
    std::shared_ptr<const ModelGraph> built_graph = nullptr;

    [[nodiscard]] const ModelGraph& graph();

    /// Each is empty if the trace cannot tell, or the allowance is spent. The domains are by id.
    [[nodiscard]] std::optional<std::vector<Domain>> domains_at(Position node);
    [[nodiscard]] std::optional<Why> why_failed(Position node);

    [[nodiscard]] NodeId id(Position node) const { return tree.nodes().at(node).id; }
    [[nodiscard]] double share_of_nodes(std::uint64_t nodes) const {
        return static_cast<double>(nodes) / static_cast<double>(std::max(tree.size(), nodes + 1));
    }
};

} // namespace cptrace
