#include <cptrace/workflows/record/answers.hpp>

namespace cptrace {
namespace {

/// The line with which FlatZinc output ends.
std::string_view last_line(bool has_solution, bool exhausted) {
    if (has_solution) {
        return exhausted ? "==========\n" : "";
    }
    return exhausted ? "=====UNSATISFIABLE=====\n" : "=====UNKNOWN=====\n";
}

} // namespace

Answers::Answers(const flatzinc::Instance& instance, bool each,
                 flatzinc::SolutionPrinter::Print show, std::atomic<bool>& stop)
    : writer_(instance.model), each_(each), show_(std::move(show)),
      printer_(
          instance.handover.get(), [this](std::string_view text) { show_(muted_ ? "" : text); },
          [&stop] { stop = true; }) {}

void Answers::add(const flatzinc::Solution& solution, const Objective& objective) {
    last_ = writer_.text(solution);
    if (each_) {
        print(last_);
    }
    const std::lock_guard lock(mutex_);
    objective_ = objective;
}

Objective Answers::objective() const {
    const std::lock_guard lock(mutex_);
    return objective_;
}

void Answers::print(const std::string& solution) {
    printer_.write(solution + std::string(flatzinc::solution_separator));
    printed_ = true;
}

void Answers::show_held_back() {
    if (!each_ && !last_.empty()) {
        print(last_);
    }
}

flatzinc::SolutionPrinter::Result Answers::finish(const flatzinc::SolveResult& result,
                                                  const CheckedVerdict& verdict) {
    const bool refuted = verdict.checked == Checked::refuted;
    // Given no solution, MiniZinc would say that none is known.
    muted_ = verdict.missed_answer && !printed_;
    if (verdict.missed_flatzinc) {
        print(*verdict.missed_flatzinc);
    } else if (!each_ && result.summary.solutions > 0 && !refuted) {
        print(last_);
    }
    if (!verdict.missed_answer) {
        printer_.write(!result.last_line.empty()
                           ? result.last_line
                           : last_line(printed_, result.exhausted && !refuted));
    }
    flatzinc::SolutionPrinter::Result printed = printer_.finish();
    if (verdict.missed_answer) {
        show_(*verdict.missed_answer + std::string(flatzinc::solution_separator));
    }
    if (printed.failed) {
        printed.answer = verdict.missed_flatzinc.value_or(last_);
    }
    printed.answer = verdict.false_solution ? "" : verdict.missed_answer.value_or(printed.answer);
    return printed;
}

} // namespace cptrace
