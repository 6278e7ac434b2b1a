// How an analyzer has a solver take a recorded search again, to see what the trace left out.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace {

/// How a search keeps the state of a choice point. Any but `copy` is told by an annotation before
/// the choice point, whose number is that of the enumerator.
enum class Saving : std::uint8_t {
    copy,
    /// The state itself is kept, for this node and those below it to be recomputed from.
    origin,
    recomputed,
};

inline constexpr std::string_view saving_annotation = "recomputation";

/// A node of the recorded tree, and how the search came to it.
struct RecordedNode {
    NodeId id = NodeId::none;
    /// A port of `node_ports`.
    Port kind = Port::choice_point;
    /// The choice point whose state it starts from, which after a restart is not its parent.
    NodeId from = NodeId::none;
    bool restarts = false;
    std::vector<Decision> decisions;
    std::uint32_t alternatives = 0;
    Objective objective;
    /// If a nested search with no events settled it: the nodes that this took.
    std::optional<std::int64_t> completion;
    Saving saving = Saving::copy;
};

/// It takes the recorded decisions, and so needs neither the heuristics nor their random numbers.
class Replayer {
public:
    Replayer() = default;
    Replayer(const Replayer&) = delete;
    Replayer& operator=(const Replayer&) = delete;
    virtual ~Replayer() = default;

    /// Nodes come depth first, from a root. Throws Error if one does not come out as recorded.
    virtual void visit(const RecordedNode& node) = 0;
    /// Ends the trace of the replay, and returns its summary.
    virtual Summary finish(Summary summary) = 0;
};

} // namespace cptrace
