#include <cptrace/viewers/terminal/info_view.hpp>

#include <cptrace/viewers/terminal/wait_view.hpp>

#include <fmt/format.h>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_answer_lines = 12;

std::string verdict(const Summary& summary) {
    std::string text(name(summary.status));
    if (const std::string objective = objective_text(summary.objective); !objective.empty()) {
        text += ", objective " + objective;
    }
    if (summary.stopped_by == "interrupt") {
        text += " (interrupted)";
    } else if (summary.stopped_by == "node-limit" || summary.stopped_by == "time-limit" ||
               summary.stopped_by == "compile-limit" || summary.stopped_by == "compile-only") {
        text += fmt::format(" (stopped by --{})", summary.stopped_by);
    }
    if (summary.checked() == Checked::refuted) {
        text += " (the solver's own verdict was refuted)";
    } else if (summary.depends_on_range()) {
        text += " (within the solver's range; not confirmed)";
    }
    return text;
}

std::string effort(const Summary& summary) {
    return fmt::format("{}, {} and {}{}", counted(summary.nodes, "node"),
                       counted(summary.failures, "failure"), counted(summary.solutions, "solution"),
                       summary.solve_seconds > 0 ? " in " + duration(summary.solve_seconds) : "");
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
    field("Status", verdict(summary));
    field("Checked", name(summary.checked()));
    field("Search", effort(summary));
    if (const std::string wall = wall_time_text(info, {}); !wall.empty()) {
        field("Time", wall);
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
                       style.bold(printable(verdict(info.summary))),
                       info.summary.checked() == Checked::confirmed ? style.faint(" (confirmed)")
                                                                    : "",
                       effort(info.summary));
}

} // namespace cptrace::terminal
