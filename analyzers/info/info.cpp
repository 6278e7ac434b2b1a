#include <cptrace/analyzers/info/info.hpp>

#include <cptrace/schema/compile_profile.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/outside_solver.hpp>

#include <algorithm>
#include <cmath>

namespace cptrace {
namespace {

/// Without a tree, only the summary has the count, and a damaged trace has none.
bool has_count(const TraceInfo& info, const Property& unknown) {
    return std::ranges::count(info.summary.statistics, unknown) == 0 &&
           (info.complete || node_ports - info.header.ports != node_ports);
}

} // namespace

std::optional<std::uint64_t> TraceInfo::nodes() const {
    return has_count(*this, unknown_nodes) ? std::optional(summary.nodes) : std::nullopt;
}

std::optional<std::uint64_t> TraceInfo::failures() const {
    return has_count(*this, unknown_failures) ? std::optional(summary.failures) : std::nullopt;
}

std::optional<double> TraceInfo::solve_seconds() const {
    const bool is_untimed = summary.solve_seconds == 0 && !header.sampled && summary.nodes > 0;
    return is_untimed ? std::nullopt : std::optional(summary.solve_seconds);
}

Objective TraceInfo::bound() const {
    const auto found = std::ranges::find(summary.statistics, bound_statistic, &Property::name);
    return found != summary.statistics.end() && summary.checked() != Checked::refuted
               ? objective_in(found->value)
               : Objective();
}

std::optional<double> TraceInfo::gap() const {
    const auto best = number_in<double>(objective_text(summary.objective));
    const auto limit = number_in<double>(objective_text(bound()));
    if (!best || !limit) {
        return std::nullopt;
    }
    return *best == *limit ? 0
                           : std::abs(*best - *limit) / std::max(std::abs(*best), std::abs(*limit));
}

bool TraceInfo::is_partly_compiled() const {
    const std::optional<CompileProfile> compilation = CompileProfile::of(header);
    return compilation && !compilation->finished;
}

TraceInfo read_info(Source& source) {
    TraceInfo info = make_info(source.name(), source.header(), read_summary(source));
    info.complete = source.damage().empty();
    return info;
}

TraceInfo make_info(std::string trace, const Header& header, Summary summary) {
    TraceInfo info{std::move(trace), header, std::move(summary)};
    info.header.flatzinc = std::string();
    return info;
}

} // namespace cptrace
