// Chooses the clues of a puzzle, by Szeredi's method: it starts from a random solution with all its
// clues, and takes clues away for as long as the puzzle stays fair.
#pragma once

#include "common/marked_model.hpp"

#include <random>

namespace systems::puzzles {

/// Szeredi rejects a puzzle with more.
inline constexpr std::int64_t most_solutions = 20;

inline constexpr const char* no_solution = "the model has no solution, even with no clues. Does "
                                           "--blank give the value that it takes for no clue?";

struct Wishes {
    /// The value of a clue that is not given.
    std::int64_t blank = 0;
    /// At 0 no clue can be spared. At -k, k clues are put back. Above 1 it is the least number of
    /// solutions.
    std::int64_t grade = 0;
    /// Propagation alone must solve it.
    bool without_search = false;
    std::uint32_t seed = 0;
};

struct Puzzle {
    std::vector<std::int64_t> clues;
    std::uint64_t solutions = 1;
    /// False if it was stopped before it had tried to take each clue away.
    bool finished = true;
};

/// The model's first marked array has the variables whose values the clues give.
class Generator {
public:
    Generator(const MarkedModel& model, Wishes wishes, const std::atomic<bool>& stop)
        : model_(model), wishes_(wishes), stop_(stop), random_(wishes.seed) {}

    /// Throws cptrace::Error if it finds no puzzle with that grade.
    [[nodiscard]] Puzzle generate();

private:
    using Clues = std::vector<std::int64_t>;

    [[nodiscard]] std::optional<Clues> random_solution();
    /// Up to the limit. Nothing if the search ended before that was known.
    [[nodiscard]] std::optional<std::uint64_t> count(const Clues& clues, std::uint64_t limit) const;
    void take_away(Clues& clues, std::span<const std::size_t> positions) const;
    /// Whether the puzzle could be brought from grade 0 to the one that is wished for.
    [[nodiscard]] bool regrade(Puzzle& puzzle, const Clues& all,
                               std::vector<std::size_t> positions);

    const MarkedModel& model_;
    Wishes wishes_;
    const std::atomic<bool>& stop_;
    std::mt19937 random_;
};

} // namespace systems::puzzles
