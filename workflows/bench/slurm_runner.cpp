#include <cptrace/workflows/bench/runners.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/words.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/bench/slurm.hpp>
#include <cptrace/workflows/bench/trial_json.hpp>

#include <fmt/format.h>
#include <xxhash.h>

#include <map>
#include <thread>

namespace cptrace {
namespace {

constexpr int most_attempts = 3;
constexpr std::uint64_t most_jobs = 1000;
/// The processor time that one job's trials may add up to, if it has several.
constexpr std::uint64_t job_milliseconds = 1'800'000;

/// The paths come as arguments, so that the shell never reads them.
constexpr std::string_view job_script = "#!/bin/sh\n"
                                        "exec \"$1\" trial \"$2\" --job \"$SLURM_ARRAY_TASK_ID\"\n";

/// Slurm expands `%` in the whole path of a log, and has no way to keep a backslash.
std::string log_pattern(const std::filesystem::path& folder) {
    std::string pattern;
    for (const char letter : folder.native()) {
        pattern.append(letter == '%' ? 2 : 1, letter);
    }
    return pattern.find('\\') == std::string::npos ? pattern + "/%A_%a.log" : "/dev/null";
}

/// Submits one array at a time, until each trial has a result.
class SlurmRunner {
public:
    SlurmRunner(const TrialBatch& batch, const SlurmOptions& options)
        : batch_(batch), options_(options), folder_(std::filesystem::absolute(options.folder)),
          slurm_(fmt::format("cptrace-{:016x}",
                             XXH3_64bits(folder_.c_str(), folder_.native().size()))),
          most_in_array_(std::min(most_jobs, slurm_.array_limit())) {
        for (const BenchTrial* const trial : batch.trials) {
            waiting_.emplace(trial->key, Waiting{trial});
        }
    }

    void run() {
        std::filesystem::create_directories(folder_);
        write_file(folder_ / "job.sh", job_script);
        for (collect(); !waiting_.empty() && !batch_.stop;) {
            const std::vector<std::string> keys = submit();
            await_jobs();
            if (!batch_.stop) {
                count_losses(keys);
            }
        }
        // After an interrupt, the jobs may yet leave results that the next call can take.
        if (std::error_code ignored; !batch_.stop && !has_lost_any_) {
            std::filesystem::remove_all(folder_, ignored);
        }
    }

private:
    struct Waiting {
        const BenchTrial* trial = nullptr;
        int attempts = 0;
    };

    /// Returns the keys of the trials in the array. It is empty if the array was too large.
    std::vector<std::string> submit() {
        const TrialLimits& limits = batch_.trials.front()->limits;
        const std::uint64_t jobs = std::min<std::uint64_t>(waiting_.size(), most_in_array_);
        const std::uint64_t each = std::clamp<std::uint64_t>(
            limits.processor == 0 ? 1 : job_milliseconds / limits.processor, 1,
            (waiting_.size() + jobs - 1) / jobs);
        std::vector<std::string> keys;
        std::string list;
        for (const BenchTrial* const trial : batch_.trials) {
            if (keys.size() < jobs * each && waiting_.contains(trial->key)) {
                write_file(trial_file(folder_, trial->key), trial_text(*trial));
                keys.push_back(trial->key);
                list += trial->key + (keys.size() % each == 0 ? "\n" : " ");
            }
        }
        write_file(folder_ / "jobs", list);
        const std::uint64_t count = (keys.size() + each - 1) / each;
        if (const std::optional<std::string> id = slurm_.submit(arguments_for(count, each))) {
            batch_.on_note(
                fmt::format("Submitted the Slurm job array {}, for {} runs.", *id, keys.size()));
            return keys;
        }
        if (count == 1) {
            throw Error("--on slurm: the cluster refused the jobs: " + slurm_.complaint);
        }
        most_in_array_ = count / 2;
        return {};
    }

    [[nodiscard]] std::vector<std::string> arguments_for(std::uint64_t jobs,
                                                         std::uint64_t each) const {
        constexpr std::uint64_t spare_minutes = 10;
        const TrialLimits& limits = batch_.trials.front()->limits;
        std::vector<std::string> arguments{
            fmt::format("--array=0-{}{}", jobs - 1,
                        batch_.jobs > 0 ? fmt::format("%{}", batch_.jobs) : ""),
            "--chdir=" + folder_.string(), "--output=" + log_pattern(folder_), "--ntasks=1",
            "--no-requeue"};
        if (limits.processor > 0) {
            arguments.push_back(fmt::format(
                "--time={}", spare_minutes + each * (limits.processor / 1000 + 5) / 30));
        }
        if (options_.reserves_memory && limits.memory > 0) {
            arguments.push_back(fmt::format("--mem={}M", (limits.memory >> 20U) + 1));
        }
        for (const auto& [option, value] : {std::pair("--partition=", options_.partition),
                                            std::pair("--account=", options_.account)}) {
            if (!value.empty()) {
                arguments.push_back(option + value);
            }
        }
        arguments.insert(arguments.end(), {folder_ / "job.sh", batch_.program, folder_ / "jobs"});
        return arguments;
    }

    /// It asks less often as time goes on, since the controller serves all of the cluster's users.
    void await_jobs() {
        using namespace std::chrono_literals;
        using Clock = std::chrono::steady_clock;
        constexpr int most_silences = 20;
        const Clock::time_point start = Clock::now();
        for (int silences = 0; !batch_.stop && !waiting_.empty();) {
            const auto pause = std::clamp<Clock::duration>((Clock::now() - start) / 20, 500ms, 30s);
            for (const auto end = Clock::now() + pause; !batch_.stop && Clock::now() < end;) {
                std::this_thread::sleep_for(20ms);
            }
            const std::optional<bool> has_jobs = slurm_.has_jobs();
            collect();
            silences = has_jobs ? 0 : silences + 1;
            if (silences == most_silences) {
                throw Error("--on slurm: the cluster does not answer: " + slurm_.complaint);
            }
            if (has_jobs == false) {
                return;
            }
        }
    }

    /// One listing of the folder is much cheaper on a shared file system than a look for each file.
    void collect() {
        std::vector<std::string> keys;
        for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
            if (entry.path() == result_file(entry.path())) {
                keys.push_back(entry.path().stem());
            }
        }
        for (const std::string& key : keys) {
            if (const auto found = waiting_.find(key);
                found != waiting_.end() &&
                batch_.collect(*found->second.trial, trial_file(folder_, key))) {
                waiting_.erase(found);
            }
        }
    }

    void count_losses(const std::vector<std::string>& keys) {
        std::size_t again = 0;
        for (const std::string& key : keys) {
            const auto found = waiting_.find(key);
            if (found != waiting_.end() && ++found->second.attempts < most_attempts) {
                ++again;
            } else if (found != waiting_.end()) {
                BenchRun run = found->second.trial->run;
                run.error =
                    fmt::format("its Slurm job was lost {} times. The logs are in {}, which "
                                "the cluster's nodes must see, as they must {}.",
                                most_attempts, folder_.string(), batch_.program.string());
                batch_.on_result(*found->second.trial, std::move(run));
                waiting_.erase(found);
                has_lost_any_ = true;
            }
        }
        if (again > 0) {
            batch_.on_note(fmt::format(
                "Lost jobs left {} of the runs unmade, so those are submitted again.", again));
        }
    }

    const TrialBatch& batch_;
    const SlurmOptions& options_;
    std::filesystem::path folder_;
    Slurm slurm_;
    std::uint64_t most_in_array_;
    std::map<std::string, Waiting> waiting_;
    bool has_lost_any_ = false;
};

} // namespace

void run_on_slurm(const TrialBatch& batch, const SlurmOptions& options) try {
    if (!batch.trials.empty()) {
        SlurmRunner(batch, options).run();
    }
} catch (const std::filesystem::filesystem_error& fault) {
    throw Error(fmt::format("{}: {}", options.folder.string(), fault.code().message()));
}

void run_job(const std::filesystem::path& program, const std::filesystem::path& list,
             std::uint64_t job) {
    std::atomic<bool> stop = false;
    const Interrupts interrupts(stop);
    const std::string text = read_file(list, max_trial_bytes);
    std::string_view lines = text;
    for (std::uint64_t at = 0; at < job && !lines.empty(); ++at) {
        take_until(lines, '\n');
    }
    for (std::string_view keys = take_until(lines, '\n'); !keys.empty() && !stop;) {
        supervise_trial(program, trial_file(list.parent_path(), std::string(take_until(keys, ' '))),
                        stop);
    }
}

} // namespace cptrace
