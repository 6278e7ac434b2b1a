#include <cptrace/solvers/reference/search/strategies.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::reference {
namespace {

using coordination::Pattern;
using coordination::Positions;

class Coordinated final : public Strategy {
public:
    explicit Coordinated(Wiring wiring) : wiring_(std::move(wiring)) {}

    void run(Solver& solver) override {
        if (network_.rules() == 0) {
            wiring_(solver)(network_, in_, out_);
        }
        const std::span<const Constraint> posted = solver.posted();
        for (const Constraint constraint : posted.subspan(std::exchange(known_, posted.size()))) {
            problem_.push_back({constraint});
        }
        network_.send(in_, problem_);
        coordination::Report report;
        std::uint64_t reductions = 0;
        do {
            reductions = solver.store().reductions();
            report = network_.run(out_, 1'000'000 + 1000 * posted.size());
        } while (report.ending == coordination::Report::Ending::unfinished &&
                 solver.store().reductions() != reductions);
        if (report.ending != coordination::Report::Ending::finished) {
            throw Error("the strategy of propagation gives no result. " + report.text());
        }
        while (std::optional<Subproblems> result = network_.receive(out_)) {
            problem_ = std::move(*result);
        }
    }

private:
    Wiring wiring_;
    coordination::Network network_;
    coordination::Port<Subproblems> in_ = network_.port<Subproblems>("in");
    coordination::Port<Subproblems> out_ = network_.port<Subproblems>("out");
    Subproblems problem_;
    /// So many of the solver's constraints have been put in the problem.
    std::size_t known_ = 0;
};

Pattern<Subproblems> fixpoint_of(Solver& solver, const std::string& name,
                                 Pattern<Subproblems> step) {
    return coordination::fixpoint(staged(solver, name, std::move(step)));
}

Pattern<Subproblems> one_change_at_a_time(Solver& solver, bool only_due, bool in_fixed_order) {
    const auto filter = [&solver, only_due](const Subproblems& problem) {
        Positions worth_trying;
        for (std::size_t i = 0; i < problem.size() && !solver.failed() && !solver.stopped(); ++i) {
            if (!only_due || solver.is_due(problem[i].constraint)) {
                worth_trying.push_back(i);
            }
        }
        return worth_trying;
    };
    const auto selector = [in_fixed_order](const Subproblems& problem, Positions& order) {
        if (in_fixed_order) {
            std::ranges::sort(order, {}, [&](std::size_t i) { return problem[i].constraint; });
        }
    };
    return fixpoint_of(solver, "bestApply",
                       coordination::best_apply<Subproblem>(filter, selector, narrowing(solver)));
}

Pattern<Subproblems> sweeps(Solver& solver) {
    const auto sweep = [&solver](Subproblems problem) {
        for (Subproblem& part : problem) {
            part.changes += solver.narrow(part.constraint) ? 1 : 0;
        }
        return problem;
    };
    return fixpoint_of(solver, "sweep", coordination::applying<Subproblems>("sweep", sweep));
}

} // namespace

Pattern<Subproblem> narrowing(Solver& solver) {
    return coordination::applying<Subproblem>("narrow", [&solver](Subproblem part) {
        part.changes += solver.narrow(part.constraint) ? 1 : 0;
        return part;
    });
}

Pattern<Subproblems> staged(Solver& solver, const std::string& name, Pattern<Subproblems> pattern) {
    const auto mark = [&](Stage stage) {
        return coordination::applying<Subproblems>(name, [&solver, name, stage](Subproblems all) {
            if (solver.recorder().full()) {
                solver.recorder().annotation(name, stage);
            }
            return all;
        });
    };
    return coordination::sequence<Subproblems>(
        {mark(Stage::begin), std::move(pattern), mark(Stage::end)});
}

std::unique_ptr<Strategy> coordinated(Wiring wiring) {
    return std::make_unique<Coordinated>(std::move(wiring));
}

std::unique_ptr<Strategy> make_strategy(std::string_view name) {
    if (std::ranges::count(strategy_names, name) == 0) {
        throw Error("there is no strategy named " + std::string(name));
    }
    return coordinated([name = std::string(name)](Solver& solver) {
        return name == "sweep" ? sweeps(solver)
                               : one_change_at_a_time(solver, name == "woken", name == "fixed");
    });
}

} // namespace cptrace::reference
