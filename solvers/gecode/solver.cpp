#include <cptrace/solvers/gecode/solver.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/parallel.hpp>
#include <cptrace/solvers/gecode/rounding.hpp>
#include <cptrace/solvers/gecode/whole_solution.hpp>
#include <cptrace/solvers/minizinc/run_log.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

#include <fmt/format.h>

namespace cptrace::gecode {
namespace {

class Run {
public:
    Run(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options, Emitter& emitter,
        flatzinc::SolveMonitor& monitor)
        : instance_(instance), options_(options), emitter_(emitter), monitor_(monitor),
          log_(instance, monitor),
          recorder_(emitter, options.level, options.max_size, [this] { log_.note_drop(); }) {}

    flatzinc::SolveResult solve() && {
        PostedModel model(instance_, options_, recorder_,
                          options_.level != Level::none ? &emitter_ : nullptr, monitor_.stop,
                          [this](const std::string& text) { log_.note(text); });
        log_.note_inconsistency(model.poster.empty_variable(), model.failed);
        const bool parallel = options_.threads > 1 && !model.branching.restarts();
        if (options_.threads > 1 && !parallel) {
            log_.note("A search with restarts runs on one thread.");
        }
        log_.begin_search();
        const SearchOutcome outcome =
            parallel ? search_in_parallel(model, recorder_, emitter_, options_, monitor_)
                     : search_alone(model);
        summarise(outcome);
        if (parallel && model.root) {
            root_bound_ = objective_bound(*model.root, instance_.model, model.slots);
        }
        add_root_bound(result_.summary, root_bound_);
        const ConstraintId cut_off =
            outcome.cut_off != ConstraintId::none ? outcome.cut_off : watchdog_.cut_off();
        log_.note_cut_off(cut_off);
        log_.note_departures(model.poster.departures());
        log_.complete(result_.summary);
        recorder_.sampler().stop();
        // Nothing watches the search for the whole solution, which might run that constraint again.
        if (options_.keeps_solution && outcome.counts.solutions > 0 &&
            cut_off == ConstraintId::none) {
            constexpr double least_seconds = 2;
            const std::chrono::duration<double> patience(
                std::max(least_seconds, result_.summary.solve_seconds));
            result_.last_solution = whole_solution(
                model, std::move(model.root), outcome.solution_path, outcome.objective, patience);
        }
        return std::move(result_);
    }

private:
    /// With `keeps_solution` it leaves the model a root that has all its arrays, as a team does.
    SearchOutcome search_alone(PostedModel& model) {
        std::unique_ptr<ModelSpace> root = std::move(model.root);
        if (options_.keeps_solution &&
            propagate(*root, recorder_, monitor_.stop) == Propagation::stable && !monitor_.stop) {
            (void)root->status();
            model.root = timed_copy(*root, recorder_.sampler());
        }
        const Slots slots = keep_only_needed(*root, instance_.model, model.slots,
                                             model.branching.neighbourhood().variables);
        Search search(instance_, options_, slots, model.branching, recorder_, monitor_);
        const Search::Ending ending = search.run(std::move(root));
        root_bound_ = search.root_bound();
        return {ending, search.statistics(), search.objective(), recorder_.propagations(),
                search.solution_path()};
    }

    void summarise(const SearchOutcome& outcome) {
        const auto& [ending, counts, objective, propagations, path, cut_off] = outcome;
        Summary& summary = result_.summary;
        result_.exhausted = ending == Search::Ending::exhausted;
        if (counts.solutions == 0) {
            summary.status = result_.exhausted ? Status::unsatisfiable : Status::unknown;
        } else {
            const bool proved = result_.exhausted && instance_.model.goal != Goal::satisfy;
            summary.status = proved ? Status::optimal : Status::satisfiable;
        }
        constexpr std::array reasons{"", "solution-limit", "node-limit", "request"};
        summary.stopped_by = reasons.at(number(ending));
        summary.objective = objective;
        summary.nodes = counts.nodes + counts.uncounted_nodes;
        summary.failures = counts.failures;
        summary.solutions = counts.solutions;
        summary.statistics = {{"nodes", std::to_string(counts.nodes)},
                              {"propagations", std::to_string(propagations)},
                              {"restarts", std::to_string(counts.restarts)},
                              {"completion_nodes", std::to_string(counts.completion_nodes)},
                              {"uncopied_nodes", std::to_string(counts.uncopied)},
                              {"recomputations", std::to_string(counts.recomputations)}};
        if (counts.uncopied > 0) {
            summary.notes.push_back(fmt::format(
                "To save time and memory, the search kept no copy of {} of its choice points, and "
                "recomputed {} states. --copy-distance 1 turns that off.",
                fmt::group_digits(counts.uncopied), fmt::group_digits(counts.recomputations)));
        }
        if (counts.inexact) {
            log_.note("A recomputed state may not be the one that was recorded, so the rest of the "
                      "trace has no propagation events. Record it again with --copy-distance 1.");
        }
        if (counts.uncounted_nodes > 0 && counts.nodes == 0) {
            summary.notes.emplace_back(
                "The model fails before any search. The trace has that failure "
                "as its one node, where Gecode counts none.");
        } else if (counts.uncounted_nodes > 0) {
            summary.notes.push_back(fmt::format(
                "Gecode counts {} nodes. The trace has {} more, where a bound on the objective was "
                "propagated before a decision.",
                counts.nodes, counts.uncounted_nodes));
        }
    }

    const flatzinc::Instance& instance_;
    const flatzinc::SolveOptions& options_;
    Emitter& emitter_;
    flatzinc::SolveMonitor& monitor_;
    flatzinc::SolveResult result_;
    Objective root_bound_;
    flatzinc::RunLog log_;
    Recorder recorder_;
    Watchdog watchdog_{monitor_.stop, kernel_library};
};

} // namespace

Header make_header(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options) {
    Header header = describe_run(header_at(options.level), instance, options);
    header.options.push_back(copying_by_constraint);
    for (const auto& [name, value] : options.settings) {
        header.options.push_back({name, value});
    }
    if (options.threads > 1) {
        if (options.level == Level::full) {
            throw Error("a search on several threads is recorded at the search level, and zoom "
                        "gives the rest");
        }
        // The workers take turns in the trace, which the gecode profile does not allow.
        header.depth_first = false;
        header.profile.clear();
        header.options.push_back({"threads", std::to_string(options.threads)});
    }
    return header;
}

flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                            const flatzinc::SolveOptions& options, Emitter& emitter,
                            flatzinc::SolveMonitor& monitor) {
    try {
        const RoundingScope rounding;
        return Run(instance, options, emitter, monitor).solve();
    } catch (const Gecode::MemoryExhausted&) {
        throw std::bad_alloc();
    } catch (const Gecode::Exception& error) {
        throw Error(
            fmt::format("{}: Gecode stopped with an error ({})", instance.name, error.what()));
    }
}

} // namespace cptrace::gecode
