#include <cptrace/workflows/bench/bench.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/bench/plan.hpp>
#include <cptrace/workflows/bench/store.hpp>

#include <thread>

namespace cptrace {
namespace {

/// Finds out before the runs are made, and not after.
void require_overlap(const BenchRequest& request, std::span<const BenchRun> baseline,
                     std::span<const BenchTrial> trials) {
    std::vector<BenchRun> planned;
    for (const BenchTrial& trial : trials) {
        if (trial.run.seed == 1) {
            planned.push_back(trial.run);
        }
    }
    const std::size_t shared = compare_with_baseline(baseline, planned).size();
    if (shared == 0) {
        throw Error(request.baseline.string() + ": has no run of these models, solvers and data "
                                                "files, so there is nothing to compare with");
    }
    if (shared < planned.size()) {
        request.on_note(request.baseline.string() + " lacks some of these models, solvers or data "
                                                    "files. Their runs are not compared.");
    }
}

void run_batch(const BenchRequest& request, TrialBatch& batch) {
    if (!request.slurm) {
        batch.jobs =
            batch.jobs > 0 ? batch.jobs : std::max(std::thread::hardware_concurrency(), 1U);
        return run_locally(batch);
    }
    SlurmOptions options = *request.slurm;
    if (options.folder.empty()) {
        options.folder = request.store.string() + ".jobs";
    }
    run_on_slurm(batch, options);
}

} // namespace

BenchResult run_bench(const BenchRequest& request) {
    const std::vector<BenchTrial> trials = plan_trials(request);
    std::vector<BenchRun> baseline;
    if (!request.baseline.empty()) {
        baseline = BenchStore::read(request.baseline);
        require_overlap(request, baseline, trials);
    }
    BenchStore store(request.store);
    std::vector<std::optional<BenchRun>> runs = store.begin(trials);
    std::vector<const BenchTrial*> missing;
    for (std::size_t at = 0; at < trials.size(); ++at) {
        if (!runs[at]) {
            missing.push_back(&trials[at]);
        }
    }
    BenchResult result{.planned = trials.size(),
                       .resumed = trials.size() - missing.size(),
                       .store = request.store};
    std::uint64_t made = result.resumed;
    const std::atomic<bool> never = false;
    TrialBatch batch{.trials = missing,
                     .program = request.program,
                     .jobs = request.jobs,
                     .stop = request.stop != nullptr ? *request.stop : never,
                     .on_result =
                         [&](const BenchTrial& trial, BenchRun run) {
                             store.add(trial.key, run);
                             runs[static_cast<std::size_t>(&trial - trials.data())] =
                                 std::move(run);
                             request.on_progress(++made, trials.size());
                         },
                     .on_note = request.on_note};
    request.on_progress(made, trials.size());
    run_batch(request, batch);
    for (std::optional<BenchRun>& run : runs) {
        if (run) {
            result.runs.push_back(std::move(*run));
        }
    }
    result.comparisons = request.baseline.empty() ? compare_with_first(result.runs)
                                                  : compare_with_baseline(baseline, result.runs);
    return result;
}

} // namespace cptrace
