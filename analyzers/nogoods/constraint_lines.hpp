// What the readers of conflict analyses share.
#pragma once

#include <cptrace/schema/event.hpp>
#include <cptrace/schema/nogoods.hpp>

namespace cptrace {

/// Nothing unless the event is such an annotation.
[[nodiscard]] std::optional<ConflictAnalysis> analysis_in(const EventBatch& batch,
                                                          const Event& event);

/// A line of the user's files. Its file is none for the constraints that have no line.
struct ModelLine {
    FileId file = FileId::none;
    std::uint32_t line = 0;

    auto operator<=>(const ModelLine&) const = default;
};

struct LineSteps {
    ModelLine line;
    double steps = 0;
};

/// Remembers the line that each constraint is charged to.
class ConstraintLines {
public:
    /// The catalog must outlive it.
    explicit ConstraintLines(const Catalog& catalog) : catalog_(catalog) {}

    [[nodiscard]] ModelLine of(ConstraintId constraint);
    /// The lines that took part in an analysis, with the most steps first.
    [[nodiscard]] std::vector<LineSteps> of(const ConflictAnalysis& analysis);

private:
    const Catalog& catalog_;
    std::vector<std::optional<ModelLine>> lines_;
};

} // namespace cptrace
