#include <cptrace/workflows/bench/trial.hpp>

#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/source_lines.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/bench/trial_json.hpp>
#include <cptrace/workflows/bench/variant_trial.hpp>
#include <cptrace/workflows/record/recording.hpp>

#include <fmt/format.h>

#include <sys/resource.h>

#include <csignal>

namespace cptrace {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr std::size_t most_lines = 30;
constexpr std::uint64_t cache_bytes = std::uint64_t{1} << 30U;
/// Keeps the arithmetic on limits in range. It is over a year.
constexpr std::uint64_t longest_limit = 40'000'000'000;

void add_profile(const fs::path& trace, BenchRun& run) {
    constexpr std::size_t longest_text = 160;
    const std::unique_ptr<Source> source = open_trace(trace);
    Profiler profiler(*source, Grouping::line);
    analyze(*source, profiler);
    const Profile profile = profiler.result();
    const SourceLines lines(source->catalog());
    run.sampled_seconds = profile.solver_seconds();
    for (const ProfileRow& row : profile.rows) {
        const SourceFile* const file = source->catalog().find(row.file);
        if (file != nullptr && row.cost.seconds > 0 && run.lines.size() < most_lines) {
            run.lines.push_back(
                {file->name, row.line,
                 lines.joined(row.file, row.line, row.last_line).substr(0, longest_text),
                 row.cost.seconds});
        }
    }
}

RecordRequest request_for(const BenchTrial& trial) {
    const Backend& backend = backend_named(trial.run.contender.solver);
    // Recording would slow down a solver that is a program of its own, and gives no time by line.
    const bool records = !backend.can.flags || trial.limits.nodes > 0;
    return {
        .model = trial.model,
        .backend = &backend,
        .options = {.level = records ? Level::search : Level::none,
                    .node_limit = trial.limits.nodes,
                    .free_search = trial.free_search,
                    .seed = trial.run.seed,
                    .flags = backend.can.flags ? trial.solver_flags : std::vector<std::string>()},
        .only_last = true,
        .checks = trial.checks,
        .time_limit = trial.limits.solving(),
        .compile_limit = trial.limits.compiling(),
        .cache_size = cache_bytes,
        .cpu_limit = trial.limits.processor};
}

/// Nothing if it was interrupted.
std::optional<BenchRun> measured(const BenchTrial& trial) {
    const TemporaryFolder folder;
    const fs::path trace = folder.path() / "trial.cptrace";
    BenchRun run;
    Recording recording(request_for(trial));
    recording.keeps_unfinished = false;
    recording.listener.on_solution = [&run](const Objective& objective, double seconds) {
        run.add_improvement({seconds, objective});
    };
    const Interrupts interrupts(recording.stop());
    std::optional<flatzinc::Instance> instance;
    try {
        instance = recording.load();
    } catch (const Error&) {
        if (recording.stop()) {
            return std::nullopt;
        }
        throw;
    }
    const TraceInfo info = recording.record(*instance, trace).info;
    const Summary& summary = info.summary;
    if (summary.stopped_by == "interrupt") {
        return std::nullopt;
    }
    if (info.is_partly_compiled() || summary.checked() == Checked::refuted) {
        throw Error(summary.notes.at(0));
    }
    if (summary.stopped_by == "time-limit") {
        throw Error(fmt::format("the solver had not used its processor time after {} s",
                                trial.limits.solving() / 1000));
    }
    const auto seconds = std::ranges::find(summary.statistics, "cpu_seconds", &Property::name);
    run.goal = info.header.goal;
    run.status = summary.status;
    run.objective = summary.objective;
    run.stopped_by = summary.stopped_by;
    run.checked = summary.checked();
    run.nodes = info.nodes();
    run.failures = info.failures();
    run.cpu_seconds = number_in<double>(seconds->value).value_or(0);
    if (instance->compilation) {
        run.compile_seconds = instance->compilation->minizinc_seconds;
    }
    if (info.header.sampled) {
        add_profile(trace, run);
    }
    return run;
}

void limit_memory(std::uint64_t bytes) {
    if (rlimit limit{}; bytes > 0 && ::getrlimit(RLIMIT_AS, &limit) == 0) {
        limit.rlim_cur = std::min<rlim_t>(bytes, limit.rlim_max);
        ::setrlimit(RLIMIT_AS, &limit);
    }
}

} // namespace

std::uint64_t TrialLimits::compiling() const {
    constexpr std::uint64_t least = 600'000;
    return std::max(least, std::min(processor, longest_limit));
}

std::uint64_t TrialLimits::solving() const {
    constexpr std::uint64_t spare = 60'000;
    return processor == 0 ? 0 : spare + 10 * std::min(processor, longest_limit);
}

std::uint64_t BenchTrial::longest_milliseconds() const {
    constexpr std::uint64_t spare = 5000;
    if (variant) {
        return spare + 2 * variant->compile_limit + 5 * limits.processor + variant->check_limit;
    }
    return limits.processor == 0 ? 0 : 2 * (limits.compiling() + limits.solving());
}

fs::path trial_file(const fs::path& folder, const std::string& key) {
    return folder / (key + ".trial");
}

fs::path result_file(const fs::path& trial) {
    return fs::path(trial).replace_extension(".result");
}

void make_trial(const fs::path& file) {
    const fs::path result = result_file(fs::absolute(file));
    const BenchTrial trial = read_trial(file);
    std::optional<BenchRun> run;
    try {
        fs::current_path(trial.folder);
        limit_memory(trial.limits.memory);
        run = trial.variant ? measure_variant(trial) : measured(trial);
    } catch (const std::bad_alloc&) {
        run = {.error = "it ran out of memory. --memory-limit gives it more."};
    } catch (const std::exception& fault) {
        run = {.error = fault.what()};
    }
    if (run) {
        write_file(result, result_text(*run));
    }
}

void supervise_trial(const fs::path& program, const fs::path& file, const std::atomic<bool>& stop) {
    using Clock = std::chrono::steady_clock;
    const std::uint64_t longest = read_trial(file).longest_milliseconds();
    // The trial keeps to its limits by itself, so this is only for one that is stuck.
    const auto deadline =
        longest == 0 ? Clock::time_point::max() : Clock::now() + std::chrono::milliseconds(longest);
    Process process({program, "trial", file}, {.own_group = true, .tied = true});
    auto pause = 500us;
    while (!process.has_ended() && !stop && Clock::now() < deadline) {
        std::this_thread::sleep_for(pause);
        pause = std::min<std::chrono::microseconds>(pause + 100us, 20ms);
    }
    const bool is_stuck = !process.has_ended();
    // An interrupt lets it remove its temporary files.
    process.signal_group(SIGINT);
    for (const auto end = Clock::now() + 3s; !process.has_ended() && Clock::now() < end;) {
        std::this_thread::sleep_for(5ms);
    }
    process.signal_group(SIGKILL);
    const int exit_code = process.wait();
    if (std::error_code unknown; !stop && !fs::exists(result_file(file), unknown)) {
        const std::string killing = killing_of(exit_code);
        write_file(
            result_file(file),
            result_text(
                {.error = is_stuck ? "it did not keep to its limits, and was stopped"
                          : killing.empty()
                              ? fmt::format("it ended with exit code {}, and no result", exit_code)
                              : "it " + killing + ", perhaps for lack of memory"}));
    }
}

} // namespace cptrace
