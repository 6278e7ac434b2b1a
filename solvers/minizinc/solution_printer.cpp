#include <cptrace/solvers/minizinc/solution_printer.hpp>

#include <cptrace/solvers/flatzinc/solution.hpp>

namespace cptrace::flatzinc {

SolutionPrinter::SolutionPrinter(Handover* handover, Print print, std::function<void()> on_death)
    : handover_(handover), print_(std::move(print)) {
    if (handover != nullptr) {
        reader_ = std::thread([this, on_death = std::move(on_death)] {
            for (std::string text; !(text = handover_->read_output()).empty();) {
                receive(text);
            }
            died_ = !ending_;
            if (died_) {
                on_death();
            }
        });
    }
}

SolutionPrinter::~SolutionPrinter() {
    if (reader_.joinable()) {
        ending_ = true;
        handover_->end_solutions();
        reader_.join();
    }
}

void SolutionPrinter::write(std::string_view text) {
    if (handover_ != nullptr) {
        handover_->send(text);
    } else {
        receive(text);
    }
}

SolutionPrinter::Result SolutionPrinter::finish() {
    if (handover_ == nullptr) {
        return {answer_};
    }
    ending_ = true;
    handover_->end_solutions();
    reader_.join();
    const int exit_code = handover_->wait();
    return {answer_, handover_->take_messages(), exit_code != 0 || died_, exit_code};
}

void SolutionPrinter::receive(std::string_view text) {
    print_(text);
    // The model's own output may have lines of dashes, but not one that is exactly the separator.
    std::size_t at = unfinished_.size() - std::min(unfinished_.size(), solution_separator.size());
    std::size_t start = 0;
    unfinished_ += text;
    while ((at = unfinished_.find(solution_separator, at)) != std::string::npos) {
        const bool whole_line = at == start || unfinished_[at - 1] == '\n';
        if (whole_line) {
            answer_.assign(unfinished_, start, at - start);
            start = at + solution_separator.size();
        }
        at += solution_separator.size();
    }
    unfinished_.erase(0, start);
}

} // namespace cptrace::flatzinc
