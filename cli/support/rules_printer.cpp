#include <cptrace/cli/support/rules_printer.hpp>

#include <cptrace/viewers/json/results.hpp>

#include <fmt/format.h>

namespace cptrace::cli {

void RulesPrinter::output(std::string_view text) {
    if (!options_.json) {
        console_.print(terminal::printable(text, true));
        mid_line_ = text.empty() ? mid_line_ : !text.ends_with('\n');
    } else if (output_.append(text).size() > options_.max_memory) {
        throw rules::Stopped{"memory-limit"};
    }
}

void RulesPrinter::answer(const rules::Answer& answer) {
    if (!options_.json) {
        output(fmt::format("{}{}{}", mid_line_ ? "\n" : "", printed_++ > 0 ? "\n" : "",
                           answer_text(answer)));
        return;
    }
    json::Json bindings = json::Json::object();
    for (const Property& binding : answer.bindings) {
        bindings[binding.name] = binding.value;
    }
    answers_.push_back({{"bindings", std::move(bindings)}, {"store", answer.store}});
}

void RulesPrinter::finish(const rules::RunResult& result) {
    const Summary& summary = result.summary;
    if (!options_.json) {
        output(fmt::format("{}{}", mid_line_ ? "\n" : "",
                           summary.status == Status::unsatisfiable ? "false.\n" : ""));
        console_.flush();
    }
    explain_stop(result);
    for (const std::string& note : summary.notes) {
        console_.message("cptrace: " + note);
    }
    if (!options_.json) {
        return;
    }
    json::Json looping = json::Json::array();
    for (const rules::BusyPart& part : result.busy) {
        looping.push_back({{"kind", part.is_rule ? "rule" : "predicate"},
                           {"name", json::known(!part.name.empty(), part.name)},
                           {"file", part.file},
                           {"line", part.line},
                           {"count", part.count}});
    }
    json::Json whole{{"status", name(summary.status)},
                     {"answers", std::move(answers_)},
                     {"output", output_},
                     {"looping", looping},
                     {"notes", summary.notes},
                     {"firings", result.firings},
                     {"steps", result.steps},
                     {"solve_seconds", summary.solve_seconds}};
    whole.update(json::standing_of({summary.stopped_by.empty(), summary.stopped_by}));
    console_.print(json::json_text(whole) + "\n");
}

void RulesPrinter::explain_stop(const rules::RunResult& result) {
    constexpr std::size_t most_shown = 8;
    const std::string& by = result.summary.stopped_by;
    if (by == "solution-limit" && !options_.chose_answer_limit) {
        console_.message(fmt::format("cptrace: stopped after {}. -a gives them all.",
                                     terminal::counted(result.answers, "answer")));
    }
    if (by.empty() || by == "solution-limit") {
        return;
    }
    std::string text = fmt::format(
        "cptrace: stopped after {}, {}.", terminal::counted(result.steps, "step", terminal::brief),
        by == "step-limit" ? "the limit of --max-steps"
        : by == "memory-limit" && result.most_bytes < options_.max_memory
            ? "at the " + terminal::size_text(result.most_bytes) +
                  " that the system's memory limit (ulimit) leaves"
        : by == "memory-limit"
            ? "at the " + terminal::size_text(options_.max_memory) + " of --max-memory"
        : by == "time-limit" ? "at the time limit"
                             : "as it was interrupted");
    text += result.busy.empty() ? "" : " These were still at work, and may be looping:";
    for (const rules::BusyPart& part :
         std::span(result.busy).first(std::min(result.busy.size(), most_shown))) {
        text += fmt::format(
            "\n  {}:{}: {}{}, {}", part.file, part.line,
            !part.is_rule       ? ""
            : part.name.empty() ? "the rule"
                                : "rule ",
            part.name,
            terminal::counted(part.count, part.is_rule ? "firing" : "call", terminal::brief));
    }
    console_.message(text);
}

} // namespace cptrace::cli
