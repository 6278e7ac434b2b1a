// These need a cluster, which scripts/test-slurm provides.
#include "support/benches.hpp"
#include "support/catch.hpp"

#include <csignal>

namespace cptrace::test::slurm_test {

/// The ids of the jobs in this state, one on a line.
std::string jobs_that_are(const std::string& state) {
    return Workspace()
        .run({"squeue", "--noheader", "--array", "--format=%i", "--states=" + state})
        .output;
}

TEST_CASE("a bench on Slurm has the answers of a local one, also after a job is cancelled",
          "[.][slurm]") {
    Workspace folder;
    folder.write("$(a) 'ruler'.mzn", random_ruler);
    folder.write("d/5.dzn", "m = 5;");
    folder.write("d/10.dzn", "m = 10;");
    const Arguments command{"bench", "$(a) 'ruler'.mzn", "--data", "d",      "--seeds",
                            "5",     "--node-limit",     "20000",  "--json", "-o"};
    const Json local = Json::parse(folder.text(command + Arguments{"local.sqlite"}));
    const auto process = folder.start(
        Arguments{built("cptrace")} + command +
        Arguments{"a %j; b.sqlite", "--on", "slurm", "--partition", "all", "--account", "us"});
    // The cluster's arrays take four jobs, and it has two cores, so two have to wait.
    std::string waiting;
    wait_until([&] { return !(waiting = jobs_that_are("pending")).empty(); });
    waiting.pop_back();
    const std::string job = waiting.substr(waiting.rfind('\n') + 1);
    const Workspace other;
    CHECK_THAT(other.run({"scontrol", "show", "job", job}).output,
               Contains("Account=us") && Contains("Partition=all"));
    CHECK(other.run({"scancel", job}).exit_code == 0);
    const Outcome outcome = folder.finish(*process);
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.errors, Contains("submitted again"));
    CHECK(answers_in(Json::parse(outcome.output)) == answers_in(local));
    CHECK(local["runs"][0]["stopped_by"] == "node-limit");
    CHECK(!std::filesystem::exists(folder.path("a %j; b.sqlite.jobs")));
}

TEST_CASE("Ctrl-C cancels a bench's jobs, and a refusal has Slurm's words", "[.][slurm]") {
    Workspace folder;
    folder.write("m.mzn", random_ruler);
    const Arguments command{"bench", "m.mzn",       "-D",     "m=14", "--on",
                            "slurm", "--cpu-limit", "600000", "-o",   "r.sqlite"};
    const auto process = folder.start(Arguments{built("cptrace")} + command);
    wait_until([] { return !jobs_that_are("running").empty(); });
    ::kill(process->id(), SIGINT);
    CHECK_THAT(folder.finish(*process).output, Contains("interrupted after 0 of 3 runs"));
    CHECK(jobs_that_are("pending,running").empty());
    const Outcome refused = folder.cptrace(command + Arguments{"--partition", "nonesuch"});
    CHECK(refused.exit_code == 2);
    CHECK_THAT(refused.errors, Contains("invalid partition"));
}

TEST_CASE("tune makes its runs on Slurm", "[.][slurm]") {
    const Workspace folder;
    const Outcome outcome =
        folder.cptrace({"tune", source("tests/workflows/tunable/table.mzn"), "--only", "table",
                        "--cpu-limit", "300", "--on", "slurm", "-o", "out.mzn"});
    CHECK_THAT(outcome.errors, Contains("Submitted the Slurm job array"));
    CHECK_THAT(outcome.output, Contains("Use a table on line 6"));
    CHECK(!std::filesystem::exists(folder.path("out.mzn.jobs")));
}

} // namespace cptrace::test::slurm_test
