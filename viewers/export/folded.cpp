#include <cptrace/viewers/export/folded.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/file_names.hpp>
#include <cptrace/schema/naming.hpp>
#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace cptrace::exports {
namespace {

constexpr std::size_t longest_frame = 160;

std::string frame(std::string_view text) {
    std::string result = terminal::fitted(text, longest_frame);
    std::replace(result.begin(), result.end(), ';', ',');
    return result;
}

std::string stack_of(const ProfileRow& row, const Catalog& catalog) {
    const ConstraintDeclaration& constraint = *catalog.find(row.constraint);
    const SourceFile* file = catalog.find(row.file);
    std::string line = file != nullptr
                           ? fmt::format("{}:{}", file_label(catalog, row.file), row.line)
                           : "(no line in the model)";
    if (const std::string name = constraint.name.substr(0, constraint.name.find(": "));
        !name.empty()) {
        line += " " + name;
    }
    std::vector<std::string> frames{frame(line)};
    for (const Frame* step : catalog.stack(constraint.path)) {
        const SourceFile* in = catalog.find(step->span.file);
        if (step->kind == FrameKind::call && in != nullptr && !in->library &&
            step->name != "forall") {
            frames.push_back(frame(step->name));
        }
    }
    if (const std::optional<SourceSpan> inner = inner_span(catalog, constraint.path);
        inner &&
        (inner->file != row.file || inner->line < row.line || inner->line > row.last_line)) {
        frames.push_back(
            frame(fmt::format("{}:{}", file_label(catalog, inner->file), inner->line)));
    }
    if (!constraint.kind.empty() && frames.back() != constraint.kind) {
        frames.push_back(frame(constraint.kind));
    }
    const std::string indices = catalog.loop_indices(constraint.path);
    frames.push_back(frame(indices.empty() ? row.name : indices + ": " + row.name));
    return fmt::format("{}", fmt::join(frames, ";"));
}

} // namespace

std::string folded_stacks(const Profile& profile, const Catalog& catalog) {
    constexpr double microseconds = 1e6;
    if (!profile.unreported.empty() && !profile.has_conflicts()) {
        throw Error("the trace has nothing to weigh a flame graph by. " + profile.unreported);
    }
    std::map<std::string, double> weights{{"(copying)", profile.copying_seconds * microseconds},
                                          {"(search)", profile.search_seconds * microseconds}};
    for (const ProfileRow& row : profile.rows) {
        const double weight = profile.has_time
                                  ? row.cost.seconds * microseconds
                                  : static_cast<double>(row.cost.wakeups + row.cost.reductions) +
                                        row.cost.conflict_steps;
        if (weight > 0) {
            weights[stack_of(row, catalog)] += weight;
        }
    }
    std::string text;
    for (const auto& [stack, weight] : weights) {
        text += weight > 0 ? fmt::format("{} {:.0f}\n", stack, weight) : "";
    }
    return text;
}

} // namespace cptrace::exports
