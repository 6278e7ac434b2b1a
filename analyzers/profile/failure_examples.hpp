// Remembers the first nodes at which each constraint failed.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>

namespace cptrace {

/// Memory is linear in the number of constraints.
class FailureExamples final : public Analyzer {
public:
    static constexpr std::size_t most = 8;

    explicit FailureExamples(const Catalog& catalog) : catalog_(catalog) {}

    [[nodiscard]] PortSet needs() const override { return {}; }
    void consume(const EventBatch& batch) override;

    /// The first `most` nodes at which one of these failed.
    [[nodiscard]] std::vector<NodeId> of(std::span<const ConstraintId> constraints) const;

private:
    const Catalog& catalog_;
    /// By constraint id.
    std::vector<std::vector<NodeId>> nodes_;
    ConstraintId rejected_ = ConstraintId::none;
};

} // namespace cptrace
