// A line that MiniZinc takes long to compile, beside the time that the solver takes.
#include <cptrace/analyzers/doctor/detectors.hpp>
#include <cptrace/analyzers/info/wall_time.hpp>
#include <cptrace/analyzers/profile/line_costs.hpp>

namespace cptrace::doctor {
namespace {

std::string compile_evidence(const CompileProfile& compilation, const CompiledLine& line,
                             const ProfileRow& row) {
    const std::string loop = line.loop_instances > 1 ? fmt::format(" Its loop has {} instances.",
                                                                   figure(line.loop_instances))
                                                     : "";
    if (!compilation.finished) {
        return fmt::format("MiniZinc had spent {:.1f} s on this line when the run was stopped.{}",
                           row.compile_seconds, loop);
    }
    const auto counted = [](std::uint64_t count, std::string_view noun) {
        return fmt::format("{} {}{}", figure(count), noun, count == 1 ? "" : "s");
    };
    std::string made =
        row.constraints > 0 ? ", which makes " + counted(row.constraints, "constraint") : "";
    if (row.variables > 0) {
        made += (made.empty() ? ", which makes " : " and ") + counted(row.variables, "variable");
    }
    return fmt::format(
        "MiniZinc took {:.1f} s to compile this line{}.{}{}", row.compile_seconds, made, loop,
        compilation.cached ? " This run used the cache, but any change compiles it again." : "");
}

std::string general_compile_advice(const ProfileRow& row) {
    // MiniZinc makes some tens of thousands of constraints a second.
    constexpr double busy_rate = 5000;
    return static_cast<double>(row.constraints + row.variables) >= busy_rate * row.compile_seconds
               ? "Make it smaller: state it with a global constraint, skip the instances that the "
                 "data rules out with a where clause, or narrow the domains that it ranges over."
               : "Look in it, and in the functions that it calls, for a loop over more than it "
                 "needs, or for a value that is computed many times.";
}

} // namespace

Findings slow_compile(Evidence& evidence) {
    constexpr double least_share = 0.25;
    constexpr double least_seconds_with_no_advice = 1;
    const std::optional<CompileProfile> compilation = CompileProfile::of(evidence.header);
    if (!compilation || compilation->lines.empty() ||
        compilation->lines[0].seconds < CompileProfile::slow_seconds) {
        return {};
    }
    const Profile profile = evidence.profiler.result(Grouping::line);
    const WallTime wall = WallTime::of(evidence.summary).value_or(WallTime());
    // A trace that was cut short has only its samples.
    const double whole = compilation->minizinc_seconds +
                         std::max(wall.posting + wall.searching, profile.solver_seconds());
    Findings findings;
    for (const ProfileRow* const row : lines_by_compiling(profile)) {
        const double share = row->compile_seconds / std::max(whole, row->compile_seconds);
        if (!row->compiled_line || !(share >= least_share)) {
            break;
        }
        const CompiledLine& line = compilation->lines[*row->compiled_line];
        if (line.advice.empty() && compilation->finished &&
            row->compile_seconds < least_seconds_with_no_advice) {
            continue;
        }
        Finding& finding = findings.emplace_back(
            Finding{.share = share,
                    .share_of = "time to compile and solve",
                    .message = compile_evidence(*compilation, line, *row),
                    .advice = line.advice.empty() ? general_compile_advice(*row) : line.advice,
                    .figures = {{"milliseconds", std::llround(row->compile_seconds * 1000)}},
                    .places = {{row->file, row->line}}});
        if (compilation->finished) {
            finding.figures.insert(
                {{"constraints", row->constraints}, {"variables", row->variables}});
        }
        if (line.loop_instances > 0) {
            finding.figures.emplace("loop_instances", line.loop_instances);
        }
        const bool is_inside = line.advice_file == line.file && line.advice_line >= line.line &&
                               line.advice_line <= line.last_line;
        if (!is_inside && evidence.catalog.find(line.advice_file) != nullptr) {
            finding.places.emplace(line.advice_file, line.advice_line);
        }
    }
    return findings;
}

} // namespace cptrace::doctor
