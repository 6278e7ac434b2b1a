#include "common/marked_model.hpp"
#include "common/run.hpp"
#include "key_frames.hpp"
#include "model_text.hpp"

#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/workflows/record/recording.hpp>

#include <fmt/format.h>

#include <iostream>

namespace systems::gestures {
namespace {

std::string shell_word(const std::string& name) {
    std::string word;
    for (const char c : name) {
        word += std::string_view(" !\"#$&'()*;<>?[\\]^`{|}~").find(c) == std::string_view::npos
                    ? ""
                    : "\\";
        word += c;
    }
    return word;
}

cptrace::Summary solve(const std::string& model, const std::string& trace,
                       const Arguments& arguments) {
    cptrace::Recording recording(
        {.model = {{model}},
         .toolchain = toolchain(),
         .options = {.level = arguments.has("trace") ? cptrace::Level::full : cptrace::Level::none},
         .time_limit = time_limit_of(arguments)});
    const cptrace::Interrupts interrupts(recording.stop());
    return recording.record(recording.load(), trace).info.summary;
}

int schedule_script(const Arguments& arguments) {
    const std::string& file = arguments.files.front();
    const auto clash = static_cast<Clash>(
        arguments.choice("clash", {"none", "latest", "importance", "hands", "shrink"}));
    const Script script = read_script(read_text(file, most_bytes), file);
    const std::string kept = arguments.output("model");
    const std::string trace = arguments.output("trace");
    cptrace::TemporaryFolder folder;
    const std::string text = model_text(script, clash);
    if (!kept.empty()) {
        cptrace::write_file(kept, text);
    }
    const cptrace::Summary summary =
        solve(kept.ends_with(".mzn") ? kept : folder.write("script.mzn", text).string(),
              trace.empty() ? (folder.path() / "t.cptrace").string() : trace, arguments);
    if (summary.status == cptrace::Status::unknown) {
        std::cerr << "The search was stopped, so it is not known whether there is a schedule.\n";
        return 1;
    }
    if (summary.status == cptrace::Status::unsatisfiable) {
        std::cerr << fmt::format("{0} is overbooked. --clash lets a request give way. Or{1} ask "
                                 "why, and what must give:\n"
                                 "  cptrace conflict {2}\n  cptrace relax {2} --soft 1..{3}\n",
                                 file, kept.empty() ? " add `--model script.mzn`, and" : "",
                                 kept.empty() ? "script.mzn" : shell_word(kept),
                                 last_timed_line(script));
        return 1;
    }
    const Schedule schedule = read_schedule(script, summary.answer);
    for (const auto& [line, change] : schedule.changes) {
        std::cerr << fmt::format("{}:{}: {}\n", file, line, change);
    }
    std::cout << key_frames(schedule);
    return 0;
}

} // namespace
} // namespace systems::gestures

int main(int argc, char** argv) {
    using namespace systems;
    return run_command(
        argc, argv,
        {"gestures",
         "SCRIPT",
         "Schedules the gestures of a script, and prints their key frames as CSV.",
         {{"clash", "WAY",
           "To settle a clash: none (default), latest, importance, hands or shrink"},
          {"model", "FILE", "Keep the MiniZinc model, for `cptrace conflict` and `relax`"},
          trace_option,
          time_limit_option}},
        gestures::schedule_script);
}
