// Prints solutions as MiniZinc does, through the model's own output item.
#pragma once

#include <cptrace/solvers/minizinc/handover.hpp>

#include <functional>
#include <thread>

namespace cptrace::flatzinc {

/// Feeds FlatZinc output to MiniZinc. With no handover the text passes through as it is.
class SolutionPrinter {
public:
    /// Called with each piece of the printed text, possibly on another thread.
    using Print = std::function<void(std::string_view)>;

    struct Result {
        /// The last solution printed, without its separator.
        std::string answer;
        /// What MiniZinc had to say, such as an error in the output item.
        std::string messages;
        bool failed = false;
        /// As `Process::wait` gives it.
        int exit_code = 0;
    };

    /// The handover must outlive it.
    SolutionPrinter(Handover* handover, Print print)
        : SolutionPrinter(handover, std::move(print), [] {}) {}
    /// `on_death` is called, on another thread, if MiniZinc ends before the solutions do.
    SolutionPrinter(Handover* handover, Print print, std::function<void()> on_death);
    SolutionPrinter(const SolutionPrinter&) = delete;
    SolutionPrinter& operator=(const SolutionPrinter&) = delete;
    ~SolutionPrinter();

    /// Takes whole lines of FlatZinc output.
    void write(std::string_view text);
    /// Waits until all is printed.
    [[nodiscard]] Result finish();

private:
    void receive(std::string_view text);

    Handover* handover_;
    Print print_;
    std::atomic<bool> ending_ = false;
    bool died_ = false;
    std::thread reader_;
    std::string unfinished_;
    std::string answer_;
};

} // namespace cptrace::flatzinc
