#include <cptrace/solvers/gecode/solver.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/run_log.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/poster.hpp>
#include <cptrace/solvers/gecode/search.hpp>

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
        Gecode::Rnd random(options_.seed);
        auto root = std::make_unique<ModelSpace>(random);
        Poster poster(instance_, *root, recorder_);
        poster.declare();
        if (options_.level != Level::none) {
            recorder_.sampler().start(emitter_);
        }
        const ConstraintId failed = poster.post_all(monitor_.stop);
        log_.note_inconsistency(poster.empty_variable(), failed);

        recorder_.sampler().enter(Activity::search);
        Branching branching(instance_, options_, poster.slots(), *root,
                            [this](const std::string& text) { log_.note(text); });
        recorder_.adopt_heuristics(next_propagator_id(*root));
        const Slots slots = keep_only_needed(*root, instance_.model, poster.slots(),
                                             branching.neighbourhood().variables);
        log_.begin_search();

        Search search(instance_, options_, slots, branching, recorder_, monitor_);
        const Search::Ending ending = search.run(std::move(root));
        summarise(search, ending);
        log_.complete(result_.summary);
        recorder_.sampler().stop();
        return std::move(result_);
    }

private:
    void summarise(const Search& search, Search::Ending ending) {
        const Search::Statistics& counts = search.statistics();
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
        summary.objective = search.objective();
        summary.nodes = counts.nodes + counts.uncounted_nodes;
        summary.failures = counts.failures;
        summary.solutions = counts.solutions;
        summary.statistics = {{"nodes", std::to_string(counts.nodes)},
                              {"propagations", std::to_string(recorder_.propagations())},
                              {"restarts", std::to_string(counts.restarts)},
                              {"completion_nodes", std::to_string(counts.completion_nodes)}};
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
    flatzinc::RunLog log_;
    Recorder recorder_;
};

} // namespace

Header make_header(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options) {
    return describe_run(header_at(options.level), instance, options);
}

flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                            const flatzinc::SolveOptions& options, Emitter& emitter,
                            flatzinc::SolveMonitor& monitor) {
    try {
        return Run(instance, options, emitter, monitor).solve();
    } catch (const Gecode::Exception& error) {
        throw Error(
            fmt::format("{}: Gecode stopped with an error ({})", instance.name, error.what()));
    }
}

} // namespace cptrace::gecode
