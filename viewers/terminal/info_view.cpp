#include <cptrace/viewers/terminal/info_view.hpp>

#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/wait_view.hpp>

#include <fmt/format.h>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_answer_lines = 12;

std::string verdict(const TraceInfo& info) {
    const Summary& summary = info.summary;
    std::string text(name(summary.status));
    if (const std::string objective = objective_text(summary.objective); !objective.empty()) {
        text += ", objective " + objective;
    }
    if (const std::string bound = objective_text(info.bound());
        !bound.empty() && summary.status != Status::optimal) {
        const std::optional<double> gap = info.gap();
        text += ", bound " + bound + (gap ? ", gap " + percent(*gap) : "");
    }
    if (summary.stopped_by == "interrupt") {
        text += " (interrupted)";
    } else if (summary.stopped_by == stopped_by_failure) {
        text += " (cut short: the solver failed)";
    } else if (summary.stopped_by == stopped_by_disconnect) {
        text += " (cut short: the solver left in the middle of its search)";
    } else if (summary.stopped_by == "solution-limit" && info.header.goal != Goal::satisfy) {
        text += " (stopped by -n)";
    } else if (summary.stopped_by == stopped_by_solver) {
        text += " (the solver stopped before its search was complete)";
    } else if (summary.stopped_by == "node-limit" || summary.stopped_by == "cpu-limit" ||
               summary.stopped_by == "time-limit" || summary.stopped_by == "compile-limit" ||
               summary.stopped_by == "compile-only") {
        text += fmt::format(" (stopped by --{})", summary.stopped_by);
    }
    if (summary.checked() == Checked::refuted) {
        text += " (the solver's own verdict was refuted)";
    } else if (summary.depends_on_range()) {
        text += " (within the solver's range; not confirmed)";
    }
    return text;
}

std::string effort(const TraceInfo& info) {
    std::vector<std::string> known;
    std::vector<std::string> unknown;
    for (const auto& [count, noun] :
         {std::pair(info.nodes(), "node"), std::pair(info.failures(), "failure")}) {
        (count ? known : unknown)
            .push_back(count ? counted(*count, noun) : std::string(noun) + "s");
    }
    known.push_back(counted(info.summary.solutions, "solution"));
    const double seconds = info.summary.solve_seconds;
    return listed(known) + (seconds > 0 ? " in " + duration(seconds) : "") +
           (unknown.empty() ? "" : " (no count of " + listed(unknown) + " from the solver)");
}

std::string or_unnamed(const std::string& name) {
    return name.empty() ? "unnamed" : name;
}

} // namespace

std::string render_info(const TraceInfo& info, const Style& style) {
    const Summary& summary = info.summary;
    std::string text;
    const auto field = [&](std::string_view label, std::string_view value) {
        text += style.faint(fmt::format("{:<9}", label)) + printable(value) + "\n";
    };
    field("Trace", info.trace + (info.complete ? "" : " (not whole)"));
    field("Model",
          fmt::format("{} ({}): {}", or_unnamed(info.header.model), name(info.header.goal),
                      info.is_partly_compiled() ? "not compiled to the end"
                                                : counted(summary.variables, "variable") + ", " +
                                                      counted(summary.constraints, "constraint")));
    field("Solver", or_unnamed(info.header.solver) + " " + info.header.solver_version);
    for (const Property& option : info.header.options) {
        if (option.name == "minizinc") {
            field("MiniZinc", option.value);
        }
    }
    field("Status", verdict(info));
    field("Checked", name(summary.checked()));
    field("Search", effort(info));
    if (const std::string wall = wall_time_text(info, {}); !wall.empty()) {
        field("Time", wall);
    }
    if (const std::string lack = unreported(info.header); !lack.empty()) {
        field("Unknown", lack);
    }
    field("Level", name(info.header.level));
    field("Events", grouped(summary.events()));
    for (const Port port : PortSet::all().members()) {
        if (const std::uint64_t count = summary.ports[number(port)]; count > 0) {
            field("", fmt::format("{:<15}{:>14}", name(port), grouped(count)));
        }
    }
    for (const std::string& note : summary.notes) {
        field("Note", note);
    }
    const auto answer = split_lines(summary.answer);
    for (std::size_t i = 0; i < std::min(answer.size(), most_answer_lines); ++i) {
        field(i == 0 ? "Answer" : "", fitted(answer[i], style.width - 9));
    }
    if (answer.size() > most_answer_lines) {
        field("", "… --json has all " + counted(answer.size(), "line"));
    }
    return text;
}

std::string render_outcome(const TraceInfo& info, const Style& style) {
    return fmt::format("{}: {}{}\n{}\n", printable(or_unnamed(info.header.model)),
                       style.bold(printable(verdict(info))),
                       info.summary.checked() == Checked::confirmed ? style.faint(" (confirmed)")
                                                                    : "",
                       effort(info));
}

} // namespace cptrace::terminal
