#include <cptrace/analyzers/nogoods/constraint_lines.hpp>

#include <cptrace/schema/naming.hpp>

#include <algorithm>
#include <map>

namespace cptrace {

std::optional<ConflictAnalysis> analysis_in(const EventBatch& batch, const Event& event) {
    const Extra* const extra = event.port == Port::annotation ? batch.extra(event) : nullptr;
    return extra != nullptr ? ConflictAnalysis::read(extra->text) : std::nullopt;
}

ModelLine ConstraintLines::of(ConstraintId constraint) {
    const ConstraintDeclaration* const declared = catalog_.find(constraint);
    if (declared == nullptr) {
        return {};
    }
    lines_.resize(catalog_.constraints.size());
    std::optional<ModelLine>& line = lines_[number(constraint)];
    if (!line) {
        const SourceSpan span = item_span(catalog_, declared->path).value_or(SourceSpan{});
        line = {span.file, span.line};
    }
    return *line;
}

std::vector<LineSteps> ConstraintLines::of(const ConflictAnalysis& analysis) {
    std::map<ModelLine, double> sums;
    for (const auto& [constraints, steps] : analysis.causes) {
        for (const ConstraintId id : constraints) {
            sums[of(id)] += static_cast<double>(steps) / static_cast<double>(constraints.size());
        }
    }
    std::vector<LineSteps> lines;
    for (const auto& [line, steps] : sums) {
        if (line.file != FileId::none) {
            lines.push_back({line, steps});
        }
    }
    std::ranges::stable_sort(lines, std::greater(), &LineSteps::steps);
    return lines;
}

} // namespace cptrace
