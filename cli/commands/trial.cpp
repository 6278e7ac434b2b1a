#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/workflows/bench/runners.hpp>

namespace cptrace::cli {
namespace {

struct TrialArguments {
    std::string file;
    std::optional<std::uint64_t> job;
};

Exit trial(const TrialArguments& arguments, Console& /*console*/) {
    if (arguments.job) {
        run_job(platform::own_program(), arguments.file, *arguments.job);
    } else {
        make_trial(arguments.file);
    }
    return Exit::done;
}

} // namespace

void add_trial(CommandLine& line) {
    auto [command, arguments] =
        line.add({"trial", Group::setup, "Make one run for bench, which calls this",
                  "cptrace trial runs.sqlite.jobs/jobs --job 0"},
                 trial);
    command.text("file", arguments.file, "FILE", "A file that bench has written");
    command.count("--job", arguments.job, "N",
                  "The file is a list of jobs. Make the runs of this one.");
}

} // namespace cptrace::cli
