#include <cptrace/solvers/gecode/solver.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/poster.hpp>
#include <cptrace/solvers/gecode/search.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::gecode {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t largest_stored_flatzinc = std::size_t{240} << 20U;

double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

class Run {
public:
    Run(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options, Emitter& emitter,
        flatzinc::SolveMonitor& monitor)
        : instance_(instance), options_(options), emitter_(emitter), monitor_(monitor),
          recorder_(emitter, options.level, options.max_size, [this] { note_drop(); }) {}

    flatzinc::SolveResult solve() && {
        const auto start = Clock::now();
        Gecode::Rnd random(options_.seed);
        auto root = std::make_unique<ModelSpace>(random);
        Poster poster(instance_, *root, recorder_);
        poster.declare();
        if (options_.level != Level::none) {
            recorder_.sampler().start(emitter_);
        }
        const ConstraintId failed = poster.post_all(monitor_.stop);
        note_inconsistency(poster.empty_variable(), failed);

        recorder_.sampler().enter(Activity::search);
        Branching branching(instance_, options_, poster.slots(), *root,
                            [this](const std::string& text) { note(text); });
        recorder_.adopt_heuristics(next_propagator_id(*root));
        const Slots slots = keep_only_needed(*root, instance_.model, poster.slots(),
                                             branching.neighbourhood().variables);
        const double setup_seconds = seconds_since(start);

        Search search(instance_, options_, slots, branching, recorder_, monitor_);
        const Search::Ending ending = search.run(std::move(root));
        result_.summary.solve_seconds = seconds_since(start) - setup_seconds;
        recorder_.sampler().stop();
        summarise(search, ending, setup_seconds);
        return std::move(result_);
    }

private:
    void note(const std::string& text) {
        auto& notes = result_.summary.notes;
        if (std::find(notes.begin(), notes.end(), text) == notes.end()) {
            notes.push_back(text);
            if (monitor_.on_note) {
                monitor_.on_note(text);
            }
        }
    }

    void note_drop() {
        note(fmt::format("The trace passed --max-size after {} nodes, so the rest of it is at the "
                         "search level, with no propagation events.",
                         monitor_.nodes.load()));
    }

    void note_inconsistency(VariableId variable, ConstraintId constraint) {
        const Catalog& catalog = instance_.description.catalog;
        if (const VariableDeclaration* empty = catalog.find(variable)) {
            note(fmt::format("{}: there is no solution, since {} has an empty domain.",
                             instance_.place(empty->path), empty->name));
        } else if (const ConstraintDeclaration* failed = catalog.find(constraint)) {
            const std::string indices = catalog.loop_indices(failed->path);
            note(fmt::format("{}: there is no solution, since {}{}.", instance_.place(failed->path),
                             failed->scope.empty()
                                 ? "MiniZinc found the model inconsistent while compiling it"
                                 : failed->text + " fails as soon as it is posted",
                             indices.empty() ? "" : " (" + indices + ")"));
        }
    }

    void summarise(const Search& search, Search::Ending ending, double setup_seconds) {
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
        summary.variables = instance_.description.catalog.variables.size();
        summary.constraints = instance_.description.catalog.constraints.size();
        summary.nodes = counts.nodes + counts.uncounted_nodes;
        summary.failures = counts.failures;
        summary.solutions = counts.solutions;
        summary.statistics = {{"nodes", std::to_string(counts.nodes)},
                              {"propagations", std::to_string(recorder_.propagations())},
                              {"restarts", std::to_string(counts.restarts)},
                              {"completion_nodes", std::to_string(counts.completion_nodes)},
                              {"setup_seconds", fmt::format("{:.6f}", setup_seconds)}};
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
    Recorder recorder_;
};

} // namespace

Header make_header(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options) {
    Header header = header_at(options.level);
    header.goal = instance.model.goal;
    header.model = instance.name;
    header.options = {{"solution-limit", std::to_string(options.solution_limit)},
                      {"node-limit", std::to_string(options.node_limit)},
                      {"free-search", options.free_search ? "true" : "false"},
                      {"seed", std::to_string(options.seed)},
                      {"max-size", std::to_string(options.max_size)}};
    if (std::string text = flatzinc::without_paths(*instance.model.text);
        text.size() <= largest_stored_flatzinc) {
        header.flatzinc = std::move(text);
    }
    return header;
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
