#include <cptrace/workflows/tune/arena.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/workflows/bench/plan.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::tuning {
namespace {

/// What a cluster is taken to run at once, unless the user says.
constexpr std::size_t cluster_lanes = 16;

std::size_t lanes_for(const TuneRequest& request) {
    return request.jobs > 0 ? request.jobs
           : request.slurm  ? cluster_lanes
                            : std::max(std::thread::hardware_concurrency(), 1U);
}

} // namespace

Arena::Arena(const TuneRequest& request, const ModelText& text)
    : request_(request), text_(text),
      own_solver_(request.solver.empty() ? default_backend().name : request.solver),
      lanes_(lanes_for(request)),
      watch_(std::chrono::milliseconds(0), std::chrono::milliseconds(20), [this](double seconds) {
          if ((request_.stop != nullptr && *request_.stop) ||
              (!request_.slurm && seconds >= static_cast<double>(request_.budget_seconds))) {
              stop_ = true;
          }
      }) {
    if (!request.slurm) {
        folder_ = temporary_.emplace().path();
        return;
    }
    // What an earlier call has left may be of other files.
    folder_ = std::filesystem::absolute(request.output.string() + ".jobs") / "compiled";
    std::error_code fault;
    std::filesystem::remove_all(folder_, fault);
    if (std::filesystem::create_directories(folder_, fault); fault) {
        throw Error(folder_.string() + ": " + fault.message());
    }
}

Arena::~Arena() {
    if (std::error_code ignored; request_.slurm) {
        std::filesystem::remove_all(folder_, ignored);
        // It stays if it has the logs of lost jobs.
        std::filesystem::remove(folder_.parent_path(), ignored);
    }
}

double Arena::seconds_spent() const {
    return std::chrono::duration<double>(Clock::now() - start_).count() - waited_;
}

double Arena::seconds_left() const {
    return stop_ ? 0 : static_cast<double>(request_.budget_seconds) - seconds_spent();
}

std::uint64_t Arena::longest_compilation() const {
    return std::max<std::uint64_t>(5000, 1000 * request_.budget_seconds / 8);
}

void Arena::expect_compiling(double seconds) {
    load_seconds_ = std::max(load_seconds_, seconds);
}

bool Arena::has_tried(const Candidate& candidate) const {
    return std::ranges::count(attempts_, candidate.description(), &TuneAttempt::description) > 0;
}

std::string Arena::fault_of(const Candidate& candidate) const {
    const auto found =
        std::ranges::find(attempts_, candidate.description(), &TuneAttempt::description);
    return found != attempts_.end() ? found->fault : "";
}

std::filesystem::path Arena::flatzinc_of(const BenchTrial& trial) const {
    std::string all =
        trial.model.replaced.at(text_.name()) + trial.run.data + trial.run.contender.solver;
    for (const std::string& flag : trial.model.flags) {
        all += flag;
    }
    return folder_ / (digest_of(all) + ".fzn");
}

std::vector<BenchTrial> Arena::trials_of(const Candidate& candidate, const Round& round) const {
    const std::optional<std::vector<Edit>> edits = text_.edits_of(candidate);
    if (!edits) {
        return {};
    }
    const std::string original = with_marked(text_.whole(), marked_);
    const std::string changed = with_marked(edited(text_.whole(), *edits), marked_);
    const bool is_original = candidate.changes.empty();
    std::vector<BenchTrial> trials;
    for (const std::string& data : round.data) {
        BenchTrial trial{.run = {{text_.name(), default_backend().name}, data},
                         .model = request_.common,
                         .folder = std::filesystem::current_path(),
                         .limits = {round.limit, 0, request_.memory_limit}};
        trial.model.files = {text_.name()};
        trial.model.files.insert(trial.model.files.end(), data.empty() ? 0 : 1, data);
        trial.model.replaced[text_.name()] = original;
        const double load = 1000 * load_seconds_;
        const bool is_thorough = round.is_thorough || !candidate.is_only_search();
        TrialVariant variant{
            .original = trial.model.replaced,
            .original_flags = trial.model.flags,
            .original_flatzinc = flatzinc_of(trial),
            .compile_limit = load_seconds_ == 0 ? longest_compilation()
                                                : static_cast<std::uint64_t>(5000 + 3 * load),
            .check_limit =
                is_original ? 0 : static_cast<std::uint64_t>(is_thorough ? 3000 + load : 500)};
        trial.model.replaced[text_.name()] = changed;
        trial.run.contender.solver = own_solver_;
        for (const Change& change : candidate.changes) {
            std::ranges::copy(change.compiler_flags, std::back_inserter(trial.model.flags));
            trial.free_search = trial.free_search || change.free_search;
            trial.run.contender.solver =
                change.solver.empty() ? trial.run.contender.solver : change.solver;
        }
        variant.flatzinc = flatzinc_of(trial);
        trial.variant = variant;
        const auto first = first_runs_.find(data);
        const bool is_repeat = is_original && is_search_fixed_ && first != first_runs_.end() &&
                               !first->second.has_solution() && !first->second.is_solved();
        for (const std::uint32_t seed : round.seeds) {
            trial.run.seed = seed;
            trial.key = digest_of(fmt::format("{} {} {} {} {}", variant.flatzinc.string(),
                                              trial.free_search, is_repeat ? 0 : seed, round.limit,
                                              start_.time_since_epoch().count()));
            trials.push_back(trial);
        }
    }
    return trials;
}

double Arena::expected_search(const BenchTrial& trial) const {
    const double limit = static_cast<double>(trial.limits.processor) / 1000;
    const auto first = first_runs_.find(trial.run.data);
    return first != first_runs_.end() && first->second.is_solved()
               ? std::min(limit, limit / 4 + 2 * first->second.cpu_seconds)
               : limit;
}

double Arena::cost(const std::vector<Candidate>& candidates, const Round& round) const {
    double total = 0;
    std::set<std::string> keys;
    for (const Candidate& candidate : candidates) {
        for (const BenchTrial& trial : trials_of(candidate, round)) {
            if (results_.contains(trial.key) || !keys.insert(trial.key).second) {
                continue;
            }
            const auto known = compile_seconds_.find(trial.run.data);
            std::error_code unknown;
            const bool compiles = trial.run.seed == round.seeds[0] &&
                                  !std::filesystem::exists(trial.variant->flatzinc, unknown);
            total += expected_search(trial) + overhead_ +
                     (!compiles                         ? 0
                      : known != compile_seconds_.end() ? known->second
                                                        : load_seconds_);
        }
    }
    const std::size_t count = keys.size();
    const std::size_t waves = (count + lanes_ - 1) / lanes_;
    return count == 0 ? 0 : total / static_cast<double>(count) * static_cast<double>(waves);
}

double Arena::cost_of_change(const Candidate& base, const Round& round) const {
    Change any{{}, "~ any"};
    any.free_search = true;
    return cost({base.with({{std::move(any)}})}, round);
}

void Arena::learn_costs(const std::vector<const BenchTrial*>& trials, double seconds) {
    constexpr double to_start = 0.03;
    constexpr double weight = 0.2;
    double working = 0;
    for (const BenchTrial* const trial : trials) {
        const auto found = results_.find(trial->key);
        if (found == results_.end() || !found->second.error.empty()) {
            continue;
        }
        const BenchRun& run = found->second;
        working += run.wall_seconds;
        if (run.compile_seconds) {
            own_compile_seconds_.try_emplace(trial->variant->flatzinc, *run.compile_seconds);
        }
        overhead_ += weight * (to_start + run.wall_seconds - run.cpu_seconds -
                               run.compile_seconds.value_or(0) - overhead_);
        if (run.compile_seconds &&
            compile_seconds_.try_emplace(run.data, *run.compile_seconds).second) {
            expect_compiling(*run.compile_seconds);
        }
    }
    if (request_.slurm) {
        waited_ +=
            std::max(0.0, seconds - working / static_cast<double>(std::min(lanes_, trials.size())));
    }
}

void Arena::make(const std::vector<const BenchTrial*>& trials, const std::string& stage) {
    const Clock::time_point start = Clock::now();
    std::size_t made = 0;
    const auto show_progress = [&] {
        request_.on_progress(fmt::format("{}: {} of {} runs, {:.0f} s of the budget left", stage,
                                         made, trials.size(), std::max(0.0, seconds_left())));
    };
    const TrialBatch batch{
        .trials = trials,
        .program = request_.program,
        .jobs = request_.slurm ? request_.jobs : static_cast<std::uint32_t>(lanes_),
        .stop = stop_,
        .on_result =
            [&](const BenchTrial& trial, BenchRun run) {
                const BenchRun& kept = results_[trial.key] = std::move(run);
                if (kept.error.empty() &&
                    (trial.variant->check_limit == 0 || kept.checked == Checked::confirmed)) {
                    trusted_[kept.data].push_back(&kept);
                }
                if (kept.error.empty() && trial.variant->check_limit == 0) {
                    first_runs_.try_emplace(kept.data, kept);
                }
                ++made;
                show_progress();
            },
        .on_note = request_.on_note};
    show_progress();
    if (request_.slurm) {
        SlurmOptions options = *request_.slurm;
        options.folder = folder_.parent_path() / "runs";
        run_on_slurm(batch, options);
    } else {
        run_locally(batch);
    }
    learn_costs(trials, std::chrono::duration<double>(Clock::now() - start).count());
}

BenchRun Arena::charged(const BenchTrial& trial, BenchRun run) const {
    constexpr double noise = 1.5;
    const auto own = own_compile_seconds_.find(trial.variant->flatzinc);
    const auto original = compile_seconds_.find(run.data);
    if (own != own_compile_seconds_.end() && original != compile_seconds_.end()) {
        const double extra = std::max(0.0, own->second - noise * original->second - 0.1);
        run.cpu_seconds += run.is_solved() ? extra : 0;
        for (BenchRun::Improvement& each : run.improvements) {
            each.seconds += extra;
        }
    }
    return run;
}

void Arena::judge(const Candidate& candidate, const std::vector<BenchRun>& runs) {
    if (!has_tried(candidate)) {
        attempts_.push_back({candidate.description(), runs[0]});
    }
    TuneAttempt& attempt =
        *std::ranges::find(attempts_, candidate.description(), &TuneAttempt::description);
    for (const BenchRun& run : runs) {
        if (!run.error.empty()) {
            attempt.fault = run.error;
            return;
        }
        if (run.checked == Checked::refuted) {
            attempt.fault = "the original rejects one of its solutions";
            attempt.is_wrong = true;
            return;
        }
        const std::array own{&run};
        if (std::string why = disagreement(trusted_[run.data], own); !why.empty()) {
            attempt.fault = std::move(why);
            attempt.is_wrong = true;
            return;
        }
        if (run.has_solution() && run.checked != Checked::confirmed &&
            !candidate.is_only_search()) {
            attempt.fault = "its best solution could not be checked against the original in time";
        }
    }
}

std::vector<std::vector<BenchRun>> Arena::run(const std::vector<Candidate>& candidates,
                                              const Round& round, const std::string& stage) {
    std::vector<std::vector<BenchTrial>> all;
    all.reserve(candidates.size());
    for (const Candidate& candidate : candidates) {
        all.push_back(trials_of(candidate, round));
    }
    // The runs that are compared come next to each other, so that they meet the same load.
    std::vector<const BenchTrial*> missing;
    std::set<std::string> keys;
    for (std::size_t seed = 0; seed < round.seeds.size(); ++seed) {
        for (std::size_t data = 0; data < round.data.size(); ++data) {
            for (const std::vector<BenchTrial>& own : all) {
                const BenchTrial* const trial =
                    own.empty() ? nullptr : &own[data * round.seeds.size() + seed];
                if (trial != nullptr && !results_.contains(trial->key) &&
                    keys.insert(trial->key).second) {
                    missing.push_back(trial);
                }
            }
        }
    }
    if (!missing.empty() && !stop_) {
        make(missing, stage);
    }
    std::vector<std::vector<BenchRun>> runs(candidates.size());
    for (std::size_t at = 0; at < candidates.size(); ++at) {
        for (const BenchTrial& trial : all[at]) {
            if (const auto found = results_.find(trial.key); found != results_.end()) {
                runs[at].push_back(candidates[at].is_only_search() ? found->second
                                                                   : charged(trial, found->second));
                runs[at].back().seed = trial.run.seed;
            }
        }
        if (!candidates[at].changes.empty() && !runs[at].empty()) {
            judge(candidates[at], runs[at]);
        }
        if (runs[at].size() < all[at].size() || !fault_of(candidates[at]).empty()) {
            runs[at].clear();
        }
    }
    return runs;
}

} // namespace cptrace::tuning
