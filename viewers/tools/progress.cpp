#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

records::Row row_for(std::optional<double> seconds, const Objective& objective,
                     const Objective& bound) {
    records::Row row(3);
    if (seconds) {
        row[0] = *seconds;
    }
    std::visit([&row](auto value) { row[1] = value; }, objective);
    std::visit([&row](auto value) { row[2] = value; }, bound);
    return row;
}

void run_progress(const Call& call) {
    if (call.session.header().level == Level::none) {
        call.session.require({Port::solution});
    }
    LoadedTrace& trace = call.session.loaded();
    const auto totals = trace.totals();
    Table table{.columns = {"seconds", "objective", "bound"}};
    for (const Progress& each : totals.progress()) {
        table.rows.push_back(row_for(each.seconds, each.objective, each.bound));
    }
    for (const Milestone& each : totals.any_tree().milestones()) {
        if (totals.progress().empty() && each.objective.index() != 0) {
            table.rows.push_back(
                row_for(trace.header().sampled ? std::optional(each.seconds) : std::nullopt,
                        each.objective, {}));
        }
    }
    call.reply.table(table);
}

} // namespace

Tool progress_tool() {
    return {.name = "progress",
            .group = Group::speed,
            .title = "Show the objective and its bound over time",
            .run = run_progress,
            .details =
                "For one of MiniZinc's solvers the time is by the clock. Otherwise it is the "
                "solver's sampled time, and there is no bound."};
}

} // namespace cptrace::tools
