#include <cptrace/solvers/reference/search/explorer.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::reference {
namespace {

/// A variable with more values is not shaved.
constexpr std::uint64_t most_values_shaved = 1024;

} // namespace

SearchResult search(Solver& solver, const SearchPlan& plan) {
    if (plan.goal != Goal::satisfy && plan.objective == Var::none) {
        throw Error("a search for the best solution needs an objective");
    }
    for (const Phase& phase : plan.phases) {
        if (!phase.durations.empty() && phase.durations.size() != phase.variables.size()) {
            throw Error("Reduce-To-The-Opt needs one duration for each start");
        }
    }
    const bool inner = solver.recorder().is_nested();
    if ((inner || plan.nested || plan.cut) && solver.profile() == Family::explaining) {
        throw Error("the explaining profile cannot nest searches, or cut them");
    }
    if (inner && plan.solution_limit != 1) {
        throw Error("a nested search must stop at its first solution");
    }
    solver.begin_search();
    return (solver.profile() == Family::explaining ? path_repair : tree_search)(solver, plan)
        ->run();
}

Summary SearchResult::summary() const {
    Summary summary;
    const bool exhausted = ending == Ending::exhausted;
    if (counts.solutions == 0) {
        summary.status = exhausted ? Status::unsatisfiable : Status::unknown;
    } else {
        summary.status =
            exhausted && objective.index() != 0 ? Status::optimal : Status::satisfiable;
    }
    constexpr std::array reasons{"", "solution-limit", "node-limit", "request", ""};
    summary.stopped_by = reasons.at(number(ending));
    summary.objective = objective;
    summary.nodes = counts.nodes;
    summary.failures = counts.failures;
    summary.solutions = counts.solutions;
    summary.statistics = {{"nodes", std::to_string(counts.nodes)},
                          {"restarts", std::to_string(counts.restarts)},
                          {"probes", std::to_string(counts.probes)},
                          {"shaved", std::to_string(counts.shaved)}};
    return summary;
}

Explorer::Explorer(Solver& solver, const SearchPlan& plan)
    : solver_(solver), recorder_(solver.recorder()), plan_(plan), brancher_(solver, plan) {}

SearchResult Explorer::run() {
    // Path repair takes only the first branch of a choice, and its negation covers the rest.
    const bool complete = solver_.propagate() != Propagation::stable ||
                          solver_.profile() == Family::explaining || brancher_.is_complete();
    std::optional<Ending> ending;
    while (!ending) {
        ending = plan_.node_limit != 0 && result_.counts.nodes > plan_.node_limit
                     ? Ending::node_limit
                     : visit();
    }
    result_.ending =
        *ending == Ending::exhausted && (!complete || has_cut_) ? Ending::incomplete : *ending;
    return result_;
}

std::optional<Ending> Explorer::visit() {
    Propagation propagation = solver_.propagate();
    std::optional<Choice> choice;
    if (propagation == Propagation::stable) {
        choice = brancher_.choose();
    }
    if (choice && !choice->completes && plan_.shave_every != 0 &&
        decisions_++ % plan_.shave_every == 0) {
        propagation = shave();
        choice = propagation == Propagation::stable ? brancher_.choose() : std::nullopt;
    }
    if (propagation == Propagation::interrupted) {
        return Ending::stopped;
    }
    if (propagation == Propagation::failed) {
        recorder_.failure();
        ++result_.counts.failures;
        count_node();
        brancher_.note_failure();
        return after_failure() ? std::nullopt : std::optional(Ending::exhausted);
    }
    if (!choice) {
        return accept();
    }
    if (plan_.cut && !choice->completes && plan_.cut(solver_.store())) {
        recorder_.skipped();
        has_cut_ = true;
        return after_solution() ? std::nullopt : std::optional(Ending::exhausted);
    }
    descend(std::move(*choice));
    return std::nullopt;
}

std::optional<Ending> Explorer::accept() {
    if (plan_.nested || recorder_.is_nested()) {
        (void)choice_point(1);
    }
    if (plan_.nested && !plan_.nested(solver_.store())) {
        return solver_.stopped()  ? std::optional(Ending::stopped)
               : after_solution() ? std::nullopt
                                  : std::optional(Ending::exhausted);
    }
    if (plan_.goal != Goal::satisfy) {
        result_.objective = solver_.store().value(plan_.objective);
    }
    ++result_.counts.solutions;
    if (!recorder_.is_nested()) {
        recorder_.solution(result_.objective);
        count_node();
    }
    if (plan_.on_solution) {
        plan_.on_solution(solver_.store());
    }
    if (result_.counts.solutions == plan_.solution_limit) {
        return Ending::solution_limit;
    }
    // A constant has no better value, and the trace has no variable to put a bound on.
    if (plan_.goal != Goal::satisfy && recorder_.id(plan_.objective) == VariableId::none) {
        return Ending::exhausted;
    }
    return after_solution() ? std::nullopt : std::optional(Ending::exhausted);
}

Propagation Explorer::shave() {
    Propagation propagation = Propagation::stable;
    const std::uint64_t before = result_.counts.shaved;
    recorder_.annotation("shaving", Stage::begin);
    while (propagation == Propagation::stable && shave_once() > 0) {
        propagation = solver_.propagate();
    }
    recorder_.annotation("shaving", Stage::end,
                         static_cast<std::int64_t>(result_.counts.shaved - before));
    return solver_.propagate();
}

/// Returns the number of values removed.
std::uint64_t Explorer::shave_once() {
    const Store& store = solver_.store();
    std::vector<Branch> probes;
    for (const Phase& phase : plan_.phases) {
        for (const Var x : phase.variables) {
            if (store.fixed(x) || store.size(x) > most_values_shaved) {
                continue;
            }
            for (const Value value : store.values(x)) {
                probes.push_back({x, Relation::equal, value, phase.reason});
            }
        }
    }
    if (probes.empty()) {
        return 0;
    }
    begin_probes();
    std::uint64_t failed = 0;
    for (std::size_t i = 0; i < probes.size() && !solver_.stopped(); ++i) {
        ++result_.counts.probes;
        failed += probe(probes[i]) ? 1 : 0;
    }
    end_probes();
    result_.counts.shaved += failed;
    return failed;
}

NodeId Explorer::choice_point(std::uint64_t alternatives) {
    const NodeId node = recorder_.choice_point(alternatives);
    count_node();
    return node;
}

void Explorer::count_node() {
    ++result_.counts.nodes;
    if (plan_.on_node) {
        plan_.on_node(result_.counts);
    }
}

Branch Explorer::bound() const {
    return {plan_.objective, plan_.goal == Goal::minimize ? Relation::less : Relation::greater,
            std::get<Value>(result_.objective), Reason::bound};
}

} // namespace cptrace::reference
