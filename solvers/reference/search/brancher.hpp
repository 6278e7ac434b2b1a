// Chooses what to branch on.
#pragma once

#include <cptrace/solvers/reference/search/search.hpp>

#include <random>

namespace cptrace::reference {

/// The branches below a choice point.
class Choice {
public:
    /// A branch and its negation.
    explicit Choice(const Branch& first) : next_(first) {}
    /// The variable takes each of its values.
    Choice(Var x, const Store& store, Reason reason);
    /// One of the variables takes the value.
    Choice(std::vector<Var> variables, Value value, Reason reason);

    [[nodiscard]] std::uint64_t left() const { return left_; }
    /// The store must be as it was at the choice point.
    Branch take(const Store& store);

    /// Whether it only completes a solution, which one branch is then enough for.
    bool completes = false;

private:
    enum class Kind : std::uint8_t { two_ways, each_value, each_variable };

    Kind kind_ = Kind::two_ways;
    Branch next_;
    std::uint64_t left_ = 2;
    std::vector<Var> variables_;
};

class Brancher {
public:
    /// Both must outlive it.
    Brancher(Solver& solver, const SearchPlan& plan);
    Brancher(const Brancher&) = delete;
    Brancher& operator=(const Brancher&) = delete;
    ~Brancher() { solver_.end_search(); }

    /// Nothing, if all the variables are fixed.
    [[nodiscard]] std::optional<Choice> choose();
    /// Adds to the weights of the variables of the solver's rejected constraint.
    void note_failure();
    /// Whether the branches, from the present domains on, cover every solution.
    [[nodiscard]] bool is_complete() const;

private:
    /// Lower comes first.
    [[nodiscard]] double rank(Var x, VariableOrder order);
    [[nodiscard]] Var pick(std::span<const Var> variables, VariableOrder order);
    [[nodiscard]] Choice split(Var x, const Phase& phase);
    [[nodiscard]] Choice earliest_start(const Phase& phase) const;
    [[nodiscard]] Value nth_value(Var x, std::uint64_t position) const;

    Solver& solver_;
    const Store& store_;
    std::vector<Phase> phases_;
    /// The position of the first phase that only completes a solution.
    std::size_t completion_;
    /// Cells: the phase under way, and for each phase how many at its front are fixed.
    std::uint64_t phase_ = 0;
    std::vector<std::uint64_t> done_;
    std::vector<double> weights_;
    /// What a failure adds. It grows, so that old failures count for less.
    double increment_ = 1;
    std::mt19937_64 random_;
};

} // namespace cptrace::reference
