// The search as spans of time, one for each subtree, nested as the tree is.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>

namespace cptrace {

struct Timeline {
    struct Span {
        NodeId node = NodeId::none;
        Port kind = Port::choice_point;
        /// How the node was reached.
        std::optional<Decision> decision;
        std::string label;
        Objective objective;
        /// In the subtree.
        std::uint64_t nodes = 0;
        std::uint64_t failures = 0;
        /// Its first event, and the one after its last.
        EventNumber first = 0;
        EventNumber end = 0;
        /// Those events' times, in microseconds of the solver's own. They are whole numbers, so
        /// that no viewer's rounding can push a span out of its parent.
        std::uint64_t start = 0;
        std::uint64_t finish = 0;
    };

    /// The largest subtrees, in order of visit.
    std::vector<Span> subtrees;
    /// The first solutions, and the last.
    std::vector<Span> solutions;
    std::uint64_t nodes = 0;
    /// Without samples, each event counts as a microsecond.
    bool sampled = false;
};

/// Memory is linear in the limit, the depth of the tree and the number of samples.
class TimelineBuilder final : public Analyzer {
public:
    /// `limit` is for the subtrees, and for the solutions.
    explicit TimelineBuilder(std::uint64_t limit) : limit_(limit) {}

    [[nodiscard]] PortSet needs() const override { return {Port::choice_point}; }
    void consume(const EventBatch& batch) override;
    [[nodiscard]] Timeline result() &&;

private:
    void open(const EventBatch& batch, const Event& event, EventNumber number);
    void close();
    void set_times();

    std::uint64_t limit_;
    Timeline timeline_;
    std::vector<Timeline::Span> path_;
    std::optional<Decision> decision_;
    EventNumber since_ = 0;
    std::vector<Sample> samples_;
};

} // namespace cptrace
