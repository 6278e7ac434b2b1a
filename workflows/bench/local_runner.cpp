#include <cptrace/workflows/bench/runners.hpp>

#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/bench/trial_json.hpp>

#include <future>

namespace cptrace {

bool TrialBatch::collect(const BenchTrial& trial, const std::filesystem::path& file) const {
    const std::filesystem::path result = result_file(file);
    std::error_code ignored;
    if (!std::filesystem::exists(result, ignored)) {
        return false;
    }
    BenchRun run = trial.run;
    try {
        read_result(read_file(result, max_trial_bytes), result, run);
    } catch (const Error& fault) {
        run = trial.run;
        run.error = fault.what();
    }
    on_result(trial, std::move(run));
    std::filesystem::remove(result, ignored);
    std::filesystem::remove(file, ignored);
    return true;
}

void run_locally(const TrialBatch& batch) {
    TemporaryFolder folder;
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    const auto work = [&] {
        try {
            for (std::size_t at = 0; !batch.stop && (at = next++) < batch.trials.size();) {
                const BenchTrial& trial = *batch.trials[at];
                const auto file = folder.write(trial_file("", trial.key), trial_text(trial));
                supervise_trial(batch.program, file, batch.stop);
                const std::lock_guard lock(mutex);
                (void)batch.collect(trial, file);
            }
        } catch (const std::exception&) {
            next = batch.trials.size();
            throw;
        }
    };
    std::vector<std::future<void>> workers;
    while (workers.size() < std::min<std::size_t>(batch.jobs, batch.trials.size())) {
        workers.push_back(std::async(std::launch::async, work));
    }
    for (std::future<void>& worker : workers) {
        worker.get();
    }
}

} // namespace cptrace
