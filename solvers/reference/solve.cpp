#include <cptrace/solvers/reference/solve.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/solvers/minizinc/run_log.hpp>
#include <cptrace/solvers/reference/constraints/constraints.hpp>
#include <cptrace/solvers/reference/flatzinc/annotations.hpp>
#include <cptrace/solvers/reference/flatzinc/loader.hpp>
#include <cptrace/solvers/reference/search/strategies.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

namespace cptrace::reference {
namespace {

class StoreSolution final : public flatzinc::Solution {
public:
    explicit StoreSolution(const Translation& translation) : translation_(translation) {}

    [[nodiscard]] std::int64_t integer(flatzinc::VariableIndex index) const override {
        return translation_.solver.store().value(translation_.variables[index]);
    }
    /// Only constants have these two types.
    [[nodiscard]] double real(flatzinc::VariableIndex index) const override {
        return decode_real(set(index).min());
    }
    [[nodiscard]] RangeSet set(flatzinc::VariableIndex index) const override {
        return translation_.model.variables[index].domain.values;
    }

private:
    const Translation& translation_;
};

void post_model(const flatzinc::Instance& instance, Solver& solver, flatzinc::RunLog& log) {
    const flatzinc::Description& description = instance.description;
    for (std::uint32_t id = 0; id < description.catalog.variables.size(); ++id) {
        const VariableDeclaration& variable = description.catalog.variables[id];
        if (instance.model.variables[description.variable_indices[id]].bounded &&
            !variable.domain.values.overlaps({&any_value, 1})) {
            log.note_inconsistency(VariableId{id}, ConstraintId::none);
            return solver.post(solver.declare(any_of({}), {.text = variable.name + " has a value",
                                                           .origin = Origin::solver,
                                                           .path = variable.path}));
        }
    }
    for (std::uint32_t i = 0; i < description.catalog.constraints.size() && !solver.stopped();
         ++i) {
        solver.post(Constraint{i});
        if (solver.failed()) {
            return log.note_inconsistency(VariableId::none, ConstraintId{i});
        }
    }
}

void post_bound(Solver& solver, const SearchPlan& plan, Value bound) {
    const Value sign = plan.goal == Goal::minimize ? 1 : -1;
    if (!solver.failed()) {
        solver.post(linear({{sign, plan.objective}}, Comparison::less_equal, sign * bound - 1),
                    "a better objective");
    }
}

Range hull_of(const Translation& translation) {
    Range hull{0, 0};
    for (const Var x : translation.variables) {
        hull = {std::min(hull.low, translation.solver.store().min(x)),
                std::max(hull.high, translation.solver.store().max(x))};
    }
    return hull;
}

Objective bound_in(const Solver& solver, const SearchPlan& plan) {
    if (plan.goal == Goal::satisfy || solver.failed()) {
        return {};
    }
    const std::int64_t bound = plan.goal == Goal::minimize ? solver.store().min(plan.objective)
                                                           : solver.store().max(plan.objective);
    return bound > any_value.low / 2 && bound < any_value.high / 2 ? Objective(bound) : Objective();
}

void copy_values(const flatzinc::Model& model, const flatzinc::Solution& solution,
                 flatzinc::Assignment& copy) {
    copy.values.resize(model.variables.size());
    for (flatzinc::VariableIndex index = 0; index < model.variables.size(); ++index) {
        const VariableType type = model.variables[index].type;
        if (type == VariableType::set) {
            copy.sets[index] = solution.set(index);
        } else {
            copy.values[index] = type == VariableType::real ? encode_real(solution.real(index))
                                                            : solution.integer(index);
        }
    }
}

SearchPlan make_plan(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
                     Translation& translation, flatzinc::RunLog& log) {
    try {
        SearchPlan plan = read_plan(translation, options.free_search,
                                    [&](const std::string& text) { log.note(text); });
        plan.seed = options.seed;
        plan.solution_limit = options.solution_limit;
        plan.node_limit = options.node_limit;
        return plan;
    } catch (const Error& error) {
        throw Error(instance.name + ": in the solve item: " + error.what());
    }
}

} // namespace

Header make_header(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
                   const Options& own) {
    const bool queues = own.strategy.empty();
    Header header = flatzinc::describe_run(queues ? make_header(own.profile, options.level)
                                                  : make_strategy_header(options.level),
                                           instance, options);
    header.options.push_back(queues ? Property{"schedule", own.schedule}
                                    : Property{"strategy", own.strategy});
    header.options.push_back({"shave", std::to_string(own.shave_every)});
    return header;
}

flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                            const flatzinc::SolveOptions& options, Emitter& emitter,
                            flatzinc::SolveMonitor& monitor, const Options& own) {
    flatzinc::RunLog log(instance, monitor);
    const Watchdog watchdog(monitor.stop);
    if (options.level != Level::none) {
        emitter.add_sources(instance.description.catalog);
    }
    Settings settings{own.profile, make_schedule(own.schedule, options.seed)};
    settings.recording = {&emitter, options.level, options.max_size, [&] { log.note_drop(); }};
    settings.stop = &monitor.stop;
    if (!own.strategy.empty()) {
        settings.strategy = make_strategy(own.strategy);
    }
    Solver solver(std::move(settings));
    Translation translation = declare_model(instance, solver);
    SearchPlan plan = make_plan(instance, options, translation, log);
    plan.shave_every = own.shave_every;
    plan.on_node = [&](const SearchCounts& counts) {
        monitor.nodes.store(counts.nodes, std::memory_order_relaxed);
        monitor.failures.store(counts.failures, std::memory_order_relaxed);
        monitor.solutions.store(counts.solutions, std::memory_order_relaxed);
    };
    std::shared_ptr<flatzinc::Assignment> last;
    plan.on_solution = [&](const Store& store) {
        const StoreSolution solution(translation);
        if (options.keeps_solution) {
            last = last ? last : std::make_shared<flatzinc::Assignment>();
            copy_values(instance.model, solution, *last);
        }
        if (monitor.on_solution) {
            monitor.on_solution(solution, plan.goal == Goal::satisfy ? Objective()
                                                                     : store.value(plan.objective));
        }
    };
    post_model(instance, solver, log);
    if (options.better_than && plan.goal != Goal::satisfy) {
        post_bound(solver, plan, *options.better_than);
    }
    if (monitor.on_root && !solver.failed() && solver.propagate() == Propagation::stable) {
        monitor.on_root(hull_of(translation));
    }
    const Objective bound = bound_in(solver, plan);
    log.begin_search();
    const SearchResult result = search(solver, plan);
    if (result.ending == Ending::incomplete) {
        log.note("reduce_to_the_opt tries only schedules in which no task waits, and these tasks "
                 "have room to wait. So the search has not covered every solution.");
    }
    log.note_cut_off(watchdog.cut_off());
    Summary summary = result.summary();
    summary.statistics.push_back({"propagations", std::to_string(solver.propagations())});
    add_root_bound(summary, bound);
    log.complete(summary);
    return {std::move(summary), result.ending == Ending::exhausted, std::move(last)};
}

} // namespace cptrace::reference
