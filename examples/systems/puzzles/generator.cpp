#include "generator.hpp"

#include "common/command.hpp"

#include <fmt/format.h>

#include <numeric>

namespace systems::puzzles {

using namespace cptrace::reference;

namespace {

constexpr int most_attempts = 500;

/// Unlike std::shuffle, it gives the same order with every standard library.
void shuffle(std::vector<std::size_t>& positions, std::mt19937& random) {
    for (std::size_t i = positions.size(); i > 1; --i) {
        std::swap(positions[i - 1], positions[random() % i]);
    }
}

} // namespace

Puzzle Generator::generate() {
    int attempts = 0;
    bool some_were_fair = false;
    for (; attempts < most_attempts; ++attempts) {
        const std::optional<Clues> all = random_solution();
        if (!all) {
            break;
        }
        if (count(*all, 2) != 1U) {
            continue;
        }
        some_were_fair = true;
        std::vector<std::size_t> positions(all->size());
        std::iota(positions.begin(), positions.end(), 0);
        std::erase_if(positions, [&](std::size_t i) { return (*all)[i] == wishes_.blank; });
        shuffle(positions, random_);
        Puzzle puzzle{*all};
        take_away(puzzle.clues, positions);
        puzzle.finished = !stop_;
        if (regrade(puzzle, *all, positions)) {
            return puzzle;
        }
    }
    throw NoResult(fmt::format("{}none of {} random solutions {}. Another --seed tries others.",
                               stop_ ? "the search was stopped, and " : "", attempts,
                               some_were_fair ? "gave a puzzle of that grade"
                               : wishes_.without_search
                                   ? "follows by propagation, even from all its clues"
                                   : "is the only solution, even with all its clues"));
}

std::optional<Generator::Clues> Generator::random_solution() {
    Solver solver({.stop = &stop_});
    MarkedModel::Posted posted = model_.post(solver);
    SearchPlan& plan = posted.plan;
    if (plan.goal != cptrace::Goal::satisfy) {
        throw cptrace::Error("a puzzle's model must end with `solve satisfy`");
    }
    for (Phase& phase : plan.phases) {
        phase.value_order = ValueOrder::random;
    }
    plan.restarts = {Restarts::Growth::geometric, 100, 1.2};
    plan.seed = random_();
    plan.solution_limit = 1;
    std::optional<Clues> clues;
    plan.on_solution = [&](const Store& store) {
        std::ranges::transform(posted.arrays[0], std::back_inserter(clues.emplace()),
                               [&](Var x) { return store.value(x); });
    };
    if (search(solver, plan).ending == Ending::exhausted) {
        throw NoResult(no_solution);
    }
    return clues;
}

std::optional<std::uint64_t> Generator::count(const Clues& clues, std::uint64_t limit) const {
    Solver solver({.stop = &stop_});
    MarkedModel::Posted posted = model_.post(solver);
    for (std::size_t i = 0; i < clues.size(); ++i) {
        if (clues[i] != wishes_.blank) {
            solver.post(member(posted.arrays[0][i], {{clues[i], clues[i]}}));
        }
    }
    if (wishes_.without_search) {
        const auto is_fixed = [&](const Phase& phase) {
            return std::ranges::all_of(phase.variables,
                                       [&](Var x) { return solver.store().fixed(x); });
        };
        if (solver.propagate() != Propagation::stable ||
            !std::ranges::all_of(posted.plan.phases, is_fixed)) {
            return std::nullopt;
        }
    }
    posted.plan.solution_limit = limit;
    const SearchResult result = search(solver, posted.plan);
    return result.ending == Ending::exhausted || result.ending == Ending::solution_limit
               ? std::optional(result.counts.solutions)
               : std::nullopt;
}

/// All of them at once if it can, and otherwise each half in turn.
void Generator::take_away(Clues& clues, std::span<const std::size_t> positions) const {
    if (stop_) {
        return;
    }
    Clues fewer = clues;
    for (const std::size_t position : positions) {
        fewer[position] = wishes_.blank;
    }
    if (count(fewer, 2) == 1U) {
        clues = std::move(fewer);
    } else if (positions.size() > 1) {
        take_away(clues, positions.first(positions.size() / 2));
        take_away(clues, positions.subspan(positions.size() / 2));
    }
}

bool Generator::regrade(Puzzle& puzzle, const Clues& all, std::vector<std::size_t> positions) {
    shuffle(positions, random_);
    std::int64_t to_put_back = -wishes_.grade;
    const auto has_enough = [&] { return std::cmp_greater_equal(puzzle.solutions, wishes_.grade); };
    for (const std::size_t i : positions) {
        if (puzzle.clues[i] == wishes_.blank && to_put_back > 0) {
            puzzle.clues[i] = all[i];
            --to_put_back;
        } else if (puzzle.clues[i] != wishes_.blank && !has_enough()) {
            puzzle.clues[i] = wishes_.blank;
            const std::optional<std::uint64_t> found = count(puzzle.clues, most_solutions + 1);
            if (found && *found <= most_solutions) {
                puzzle.solutions = *found;
            } else {
                puzzle.clues[i] = all[i];
            }
        }
    }
    return has_enough();
}

} // namespace systems::puzzles
