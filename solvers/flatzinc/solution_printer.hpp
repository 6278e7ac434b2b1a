// Prints solutions as MiniZinc does, through the model's own output item.
#pragma once

#include <cptrace/solvers/flatzinc/minizinc.hpp>

#include <functional>
#include <optional>
#include <thread>

namespace cptrace::flatzinc {

/// Feeds FlatZinc output to one MiniZinc process for the whole run. With no output model the text
/// passes through as it is. The caller must ignore SIGPIPE.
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
    };

    SolutionPrinter(const std::string& output_model, const Toolchain& toolchain, Print print);
    SolutionPrinter(const SolutionPrinter&) = delete;
    SolutionPrinter& operator=(const SolutionPrinter&) = delete;
    ~SolutionPrinter();

    /// Takes whole lines of FlatZinc output.
    void write(std::string_view text);
    /// Waits until all is printed.
    [[nodiscard]] Result finish();

private:
    void receive(std::string_view text);
    void read_all();

    Print print_;
    std::optional<TemporaryFolder> folder_;
    Descriptor to_child_;
    Descriptor from_child_;
    std::unique_ptr<Process> child_;
    std::thread reader_;
    std::string unfinished_;
    std::string answer_;
};

} // namespace cptrace::flatzinc
