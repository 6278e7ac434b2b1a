#include "worlds.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace systems::modal {

using namespace cptrace;
using namespace cptrace::reference;

Summary Worlds::decide(Formula formula, const SourceFile& source, const Recording& recording) {
    emitter_ = recording.emitter;
    if (emitter_ != nullptr) {
        file_ = emitter_->add_file(source);
        values_ = emitter_->add_enumeration({"Truth", {"false", "true", "unneeded"}});
    }
    Summary summary = open(formula, recording).summary();
    if (summary.status == Status::satisfiable) {
        summary.answer = model_text(formula);
    }
    return summary;
}

FrameId Worlds::path_of(Formula formula) {
    if (emitter_ == nullptr) {
        return FrameId::none;
    }
    const auto [entry, is_new] = paths_.try_emplace(formula.node);
    if (const auto [line, column] = formulas_[formula].place; is_new) {
        entry->second = emitter_->add_frame({.span = {file_, line, column, line, column}});
    }
    return entry->second;
}

SearchResult Worlds::open(Formula formula, Recording recording) {
    Solver solver({.recording = std::move(recording), .stop = &stop_});
    solver.recorder().annotation("world", Stage::mark, static_cast<std::int64_t>(opened_));
    const Labels labels{fmt::format("world {}: ", opened_++), values_,
                        [this](Formula part) { return path_of(part); }};
    Encoding encoding = encode(formula, formulas_, options_, labels, solver);

    // The boxes are decided first, each as `unneeded` if it can be. The propositions then get the
    // first values that work, since others would lead to the same successors.
    std::ranges::stable_sort(encoding.boxes, {}, [&](const auto& box) {
        return std::pair(!box.first.positive, formulas_[box.first].depth);
    });
    SearchPlan plan{.phases = {{.value_order = ValueOrder::max}}, .solution_limit = 1};
    for (const auto& [literal, x] : encoding.boxes) {
        plan.phases[0].variables.push_back(x);
    }
    World world;
    plan.nested = [&](const Store& /*store*/) { return has_successors(encoding, solver, world); };
    plan.on_solution = [&](const Store& store) {
        for (const auto& [proposition, x] : encoding.propositions) {
            if (formulas_[proposition].kind == Node::Kind::proposition && store.value(x) == yes) {
                world.truths.push_back(formulas_[proposition].name);
            }
        }
        decided_[formula] = world;
    };
    const SearchResult result = search(solver, plan);
    if (result.ending == Ending::exhausted) {
        decided_[formula] = std::nullopt;
    }
    return result;
}

bool Worlds::has_successors(const Encoding& encoding, Solver& solver, World& world) {
    std::vector<Formula> everywhere;
    world.successors.clear();
    for (const auto& [literal, x] : encoding.boxes) {
        if (solver.store().value(x) == yes) {
            everywhere.push_back(formulas_[literal].parts.front());
        }
    }
    for (const auto& [literal, x] : encoding.boxes) {
        if (solver.store().value(x) != no) {
            continue;
        }
        everywhere.push_back(!formulas_[literal].parts.front());
        const Formula successor = formulas_.all(everywhere, formulas_[literal].place);
        everywhere.pop_back();
        if (const auto known = decided_.find(successor); known == decided_.end()) {
            if (open(successor, solver.recorder().nested()).counts.solutions == 0) {
                return false;
            }
        } else if (!known->second) {
            solver.recorder().skipped();
            return false;
        }
        if (std::ranges::count(world.successors, successor) == 0) {
            world.successors.push_back(successor);
        }
    }
    return true;
}

std::string Worlds::model_text(Formula formula) const {
    std::vector<Formula> order{formula};
    std::map<Formula, std::size_t> numbers{{formula, 0}};
    std::string text;
    for (std::size_t i = 0; i < order.size(); ++i) {
        const World world = decided_.at(order[i]).value_or(World());
        text += fmt::format("  w{}: {{{}}}{}", i, fmt::join(world.truths, ", "),
                            world.successors.empty() ? "" : " ->");
        for (const Formula successor : world.successors) {
            const auto [entry, is_new] = numbers.try_emplace(successor, order.size());
            if (is_new) {
                order.push_back(successor);
            }
            text += fmt::format(" w{}", entry->second);
        }
        text += "\n";
    }
    return text;
}

} // namespace systems::modal
