// The options and the output that `conflict`, `verify`, `relax` and `repair` share.
#pragma once

#include <cptrace/cli/support/solve_arguments.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/viewers/terminal/document.hpp>
#include <cptrace/workflows/scripts/script_model.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

namespace cptrace::cli {

struct InquiryArguments : SolveArguments {
    std::string report;
    std::string traces;
    /// Only a command that calls `add_format_to` has one.
    std::string format;

    /// The model, the solver, the time limit, the report and the traces.
    void add_to(Command& command);
    void add_format_to(Command& command);
    [[nodiscard]] bool wants_remarks() const { return !format.empty() && format != "text"; }
};

/// While it lasts, Ctrl-C ends the work and leaves the result so far.
class ConsoleInquiry {
public:
    /// Throws Error for options that do not go together, and for an output that cannot be written.
    ConsoleInquiry(const InquiryArguments& arguments, Console& console);

    [[nodiscard]] const InquiryRequest& request() const { return request_; }
    /// Runs the script, if the model is one. Otherwise null. Throws Error.
    [[nodiscard]] ScriptModel* script(ScriptModel::Choice choice);
    /// Writes any report, and prints the document unless the options ask for something else.
    void show(const terminal::Document& document, std::string_view title) const;
    /// If the options ask for that.
    void save(const FoundSolution& solution) const;

private:
    const InquiryArguments& arguments_;
    Console& console_;
    std::atomic<bool> stop_ = false;
    Interrupts interrupts_{stop_};
    InquiryRequest request_;
    std::optional<ScriptModel> script_;
};

} // namespace cptrace::cli
