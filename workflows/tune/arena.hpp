// Runs candidates within the budget, and throws out those that fail or give wrong answers.
#pragma once

#include <cptrace/solvers/minizinc/source/marked_variables.hpp>
#include <cptrace/tracer/platform/ticker.hpp>
#include <cptrace/workflows/changes/model_text.hpp>
#include <cptrace/workflows/tune/tune.hpp>

#include <chrono>

namespace cptrace::tuning {

/// The runs that each candidate gets.
struct Round {
    /// An empty name stands for no data.
    std::vector<std::string> data;
    std::vector<std::uint32_t> seeds;
    /// In milliseconds.
    std::uint64_t limit = 0;
    /// Whether a change to the search alone gets the full time for checking its solutions too.
    bool is_thorough = false;
};

/// The functions throw Error.
class Arena {
public:
    /// Both must outlive it. The budget starts now.
    Arena(const TuneRequest& request, const ModelText& text);
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;
    ~Arena();

    /// For each candidate, its runs by data file and then by seed. There are none for one that is
    /// thrown out, or that the end of the budget has cut short. No run is made twice.
    [[nodiscard]] std::vector<std::vector<BenchRun>>
    run(const std::vector<Candidate>& candidates, const Round& round, const std::string& stage);
    /// An estimate of the seconds that it takes, if runs that the original does not finish last to
    /// their limit.
    [[nodiscard]] double cost(const std::vector<Candidate>& candidates, const Round& round) const;
    /// The same for some change to the search of `base`.
    [[nodiscard]] double cost_of_change(const Candidate& base, const Round& round) const;

    /// Has the check of a solution compare these too, beside what the model prints.
    void compare_too(std::vector<flatzinc::VariableList> lists) { marked_ = std::move(lists); }
    /// Says that the original's search is the same for every seed. On a file where it has found no
    /// solution, one run then stands for all those with the same limit.
    void expect_fixed_search() { is_search_fixed_ = true; }
    /// Says how long the model took to load, from which the limit on compiling follows.
    void expect_compiling(double seconds);
    /// In milliseconds. A slower instance would leave no time to try anything.
    [[nodiscard]] std::uint64_t longest_compilation() const;
    [[nodiscard]] bool has_tried(const Candidate& candidate) const;
    /// Empty unless it has been thrown out.
    [[nodiscard]] std::string fault_of(const Candidate& candidate) const;

    [[nodiscard]] const std::string& own_solver() const { return own_solver_; }
    /// How many runs are made at once.
    [[nodiscard]] std::size_t lanes() const { return lanes_; }
    [[nodiscard]] double seconds_spent() const;
    [[nodiscard]] double seconds_left() const;
    /// Set by an interrupt, or when the budget is spent.
    [[nodiscard]] const std::atomic<bool>& stop() const { return stop_; }
    [[nodiscard]] const std::vector<TuneAttempt>& attempts() const { return attempts_; }
    [[nodiscard]] std::uint64_t run_count() const { return results_.size(); }

private:
    using Clock = std::chrono::steady_clock;

    /// Empty if its edits overlap.
    [[nodiscard]] std::vector<BenchTrial> trials_of(const Candidate& candidate,
                                                    const Round& round) const;
    [[nodiscard]] std::filesystem::path flatzinc_of(const BenchTrial& trial) const;
    /// In seconds. A file that the original has solved is taken to be solved again.
    [[nodiscard]] double expected_search(const BenchTrial& trial) const;
    void make(const std::vector<const BenchTrial*>& trials, const std::string& stage);
    void learn_costs(const std::vector<const BenchTrial*>& trials, double seconds);
    /// With the time added by which the candidate compiles more slowly than the original.
    [[nodiscard]] BenchRun charged(const BenchTrial& trial, BenchRun run) const;
    void judge(const Candidate& candidate, const std::vector<BenchRun>& runs);

    const TuneRequest& request_;
    const ModelText& text_;
    std::string own_solver_;
    std::size_t lanes_;
    Clock::time_point start_ = Clock::now();
    /// The part of the time since then that was spent in a cluster's queue.
    double waited_ = 0;
    std::optional<TemporaryFolder> temporary_;
    /// For the compiled models.
    std::filesystem::path folder_;
    std::vector<flatzinc::VariableList> marked_;

    bool is_search_fixed_ = false;
    /// By data file: the original's first run.
    std::map<std::string, BenchRun> first_runs_;
    double load_seconds_ = 0;
    /// What a run takes beyond its search, and what it takes more if it is the first of its model.
    double overhead_ = 0.1;
    /// By data file, and by FlatZinc file.
    std::map<std::string, double> compile_seconds_;
    std::map<std::filesystem::path, double> own_compile_seconds_;

    /// By the trial's key.
    std::map<std::string, BenchRun> results_;
    /// By data file: the runs of the original, and those whose last solution it accepts.
    std::map<std::string, std::vector<const BenchRun*>> trusted_;
    std::vector<TuneAttempt> attempts_;
    std::atomic<bool> stop_ = false;
    Ticker watch_;
};

} // namespace cptrace::tuning
