#include "common/run.hpp"
#include "worlds.hpp"

#include <cptrace/schema/error.hpp>

#include <iostream>

namespace systems::modal {
namespace {

int decide_all(const Arguments& arguments) {
    const std::string& file = arguments.files.front();
    const cptrace::SourceFile source{file, read_text(file, most_bytes)};
    Formulas formulas;
    const std::vector<Formula> all = parse(source.text, file, formulas);
    const std::string trace = arguments.output("trace");
    if (!trace.empty() && all.size() > 1) {
        throw cptrace::Error("a trace holds one formula, and " + file + " has " +
                             std::to_string(all.size()));
    }
    const bool proves = arguments.has("valid");
    const Deadline deadline(arguments);
    int code = 0;
    for (const Formula formula : all) {
        Worlds worlds(formulas, {!arguments.has("basic"), !arguments.has("no-factoring")},
                      deadline.stop);
        cptrace::Summary summary;
        with_trace(trace, file, cptrace::Goal::satisfy, [&](const auto& recording) {
            return summary = worlds.decide(proves ? !formula : formula, source, recording);
        });
        if (summary.status == cptrace::Status::unknown) {
            std::cout << "unknown: the search was stopped\n";
            code = 1;
        } else if (summary.status == cptrace::Status::unsatisfiable) {
            std::cout << (proves ? "valid\n" : "unsatisfiable\n");
        } else {
            std::cout << (proves ? "not valid\n" : "satisfiable\n") << summary.answer;
        }
    }
    return code;
}

} // namespace
} // namespace systems::modal

int main(int argc, char** argv) {
    using namespace systems;
    return run_command(
        argc, argv,
        {"modal",
         "FILE",
         "Decides formulas of the modal logic K, and prints a model of each that has one.",
         {{"valid", "", "Decide whether each is valid, and print a counter-model if not"},
          {"basic", "", "Leave out the constraints that minimise the needed boxes"},
          {"no-factoring", "", "Let the occurrences of one box disagree"},
          trace_option,
          time_limit_option}},
        modal::decide_all);
}
