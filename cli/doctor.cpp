#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/viewing.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/terminal/doctor_view.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>

namespace cptrace::cli {
namespace {

Exit doctor(const TraceArguments& arguments, Console& console) {
    const auto trace = load_whole(arguments.trace, console);
    const TraceInfo info = trace->info();
    const Diagnosis& diagnosis = trace->diagnosis();
    console.print(
        arguments.json
            ? json::render_diagnosis(diagnosis, trace->catalog(), info.complete) + "\n"
            : terminal::render_outcome(info, console.style()) +
                  terminal::render_diagnosis(diagnosis, trace->catalog(), console.style()));
    return report_damage(info.trace, trace->damage(), console);
}

} // namespace

void add_doctor(CommandLine& line) {
    auto [command, arguments] =
        line.add("doctor", "Say what is wrong with a model, and what to change",
                 "cptrace doctor run.cptrace", doctor);
    arguments.add_to(command);
}

} // namespace cptrace::cli
