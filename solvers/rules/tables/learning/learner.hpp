// Learns cheap rules that imitate bounds consistency on a table, after Lallouet, Dao, Legtchenko
// and Ed-Dbali.
#pragma once

#include <cptrace/solvers/rules/tables/learning/bounds_rules.hpp>

#include <functional>

namespace cptrace::rules {

struct LearningOptions {
    /// Each bound gets the one of these that fits it best.
    std::vector<Template> templates{Template::linear, Template::rational, Template::steps};
    std::uint64_t seed = 0;
    /// Domains from a real search, or none for random ones. Every third is kept out of the
    /// training, to measure the result.
    std::vector<Box> boxes;
    /// Told how many bounds are done, and of how many.
    std::function<void(std::size_t, std::size_t)> on_progress = [](std::size_t /*done*/,
                                                                   std::size_t /*all*/) {};
};

struct LearnedRules {
    /// A bound has none if no term helps it.
    BoundsRules rules;
    std::size_t lost_tuples = 0;
    std::size_t training_boxes = 0;
    std::size_t test_boxes = 0;
    /// Of the values that bounds consistency removes from the test boxes, the share that the rules
    /// remove. Nothing if it removes none.
    std::optional<double> pruning_share;
};

[[nodiscard]] LearnedRules learn_rules(const NumberTable& table, const LearningOptions& options);

} // namespace cptrace::rules
