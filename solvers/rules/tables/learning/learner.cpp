#include <cptrace/solvers/rules/tables/learning/learner.hpp>

#include <cptrace/solvers/rules/tables/learning/rule_fit.hpp>

#include <algorithm>

namespace cptrace::rules {
namespace {

constexpr std::size_t random_boxes = 450;

/// As a search leaves them: each column is whole, fixed as in some row, or a part of its range.
Box random_box(const NumberTable& table, std::mt19937_64& random) {
    Box box = table.hull();
    const Tuple row = table.row(random() % table.size());
    for (std::size_t i = 0; i < box.size(); ++i) {
        const std::uint64_t values = count_values({&box[i], 1});
        const std::int64_t a = box[i].low + static_cast<std::int64_t>(random() % values);
        const std::int64_t b = box[i].low + static_cast<std::int64_t>(random() % values);
        const std::array choices{box[i], Range{row[i], row[i]},
                                 Range{std::min(a, b), std::max(a, b)}};
        box[i] = choices.at(random() % choices.size());
    }
    return box;
}

/// The propagator keeps each variable within its column's range, and needs no rule for that.
std::vector<Box> within_hull(std::vector<Box> boxes, const Box& hull) {
    std::erase_if(boxes, [&](Box& box) {
        box.resize(hull.size(), all_values);
        for (std::size_t i = 0; i < box.size(); ++i) {
            box[i] = {std::max(box[i].low, hull[i].low), std::min(box[i].high, hull[i].high)};
        }
        return std::ranges::any_of(box, [](Range range) { return range.low > range.high; });
    });
    return boxes;
}

double values_in(const Box& box) {
    double values = 0;
    for (const Range range : box) {
        values += static_cast<double>(range.high - range.low + 1);
    }
    return values;
}

std::optional<double> pruning_share(const BoundsRules& rules, std::span<const Example> examples) {
    double wanted = 0;
    double removed = 0;
    for (const Example& example : examples) {
        Box box = example.box;
        const bool holds = narrow(rules, box);
        wanted += values_in(example.box) - (example.wanted ? values_in(*example.wanted) : 0);
        removed += values_in(example.box) - (holds ? values_in(box) : 0);
    }
    return wanted > 0 ? std::optional(removed / wanted) : std::nullopt;
}

} // namespace

LearnedRules learn_rules(const NumberTable& table, const LearningOptions& options) {
    std::mt19937_64 random(options.seed);
    std::vector<Box> boxes = within_hull(options.boxes, table.hull());
    while (options.boxes.empty() && boxes.size() < random_boxes) {
        boxes.push_back(random_box(table, random));
    }
    std::vector<Example> training;
    std::vector<Example> test;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        (i % 3 == 2 ? test : training).push_back({boxes[i], table.hull_within(boxes[i])});
    }
    LearnedRules learned{.training_boxes = training.size(), .test_boxes = test.size()};
    for (std::size_t bound = 0; bound < 2 * table.arity(); ++bound) {
        options.on_progress(bound, 2 * table.arity());
        FittedRule best{.error = INT64_MAX};
        for (const Template form : options.templates) {
            FittedRule fitted =
                fit_rule(table, training, bound / 2, static_cast<End>(bound % 2), form, random);
            if (fitted.error < best.error) {
                best = std::move(fitted);
            }
        }
        if (!best.rule.terms.empty()) {
            learned.rules.push_back(std::move(best.rule));
        }
    }
    learned.lost_tuples = lost_tuples(learned.rules, table);
    learned.pruning_share = pruning_share(learned.rules, test);
    return learned;
}

} // namespace cptrace::rules
