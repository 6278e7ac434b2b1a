#include <cptrace/solvers/gecode/parallel.hpp>

#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

#include <future>

namespace cptrace::gecode {
namespace {

/// All but the first have a recorder and a model of their own.
struct Worker {
    Worker(Team& team, std::uint32_t number) : log(team, number) {}

    flatzinc::SolveMonitor monitor;
    WorkerLog log;
    std::optional<Recorder> recorder;
    std::optional<PostedModel> model;
    std::future<SearchOutcome> outcome;
};

SearchOutcome work(Worker& worker, PostedModel& model, Recorder& recorder, Team& team,
                   flatzinc::SolveOptions options) try {
    options.node_limit = 0;
    recorder.divert(worker.log);
    if (team.emitter != nullptr) {
        recorder.sampler().start(*team.emitter);
    }
    const Watchdog watchdog(worker.monitor.stop, kernel_library);
    Slots slots;
    Search search(model.instance, options, slots, model.branching, recorder, worker.monitor);
    const Search::Ending ending =
        search.run_in_team({team, worker.log, model, slots, !worker.model});
    recorder.sampler().stop();
    return {ending, search.statistics(), {}, recorder.propagations(), {}, watchdog.cut_off()};
} catch (...) {
    recorder.sampler().stop();
    team.end();
    throw;
}

/// Passes on the counts and the limits until the search is over. Returns which limit ended it.
Search::Ending watch_over(std::deque<Worker>& workers, Team& team, std::uint64_t node_limit,
                          flatzinc::SolveMonitor& monitor) {
    using namespace std::chrono_literals;
    Search::Ending ending = Search::Ending::solution_limit;
    while (!team.has_ended()) {
        team.wait(node_limit != 0 ? 1ms : 20ms);
        std::uint64_t nodes = 0;
        std::uint64_t failures = 0;
        for (const Worker& worker : workers) {
            nodes += worker.monitor.nodes;
            failures += worker.monitor.failures;
        }
        monitor.nodes = nodes;
        monitor.failures = failures;
        monitor.solutions = team.solutions.load();
        if (const Team::Turn turn = team.turn();
            !team.has_ended() && (monitor.stop || (node_limit != 0 && nodes > node_limit))) {
            ending = monitor.stop ? Search::Ending::stopped : Search::Ending::node_limit;
            team.end();
        }
    }
    for (Worker& worker : workers) {
        worker.monitor.stop = true;
    }
    return team.is_exhausted() ? Search::Ending::exhausted : ending;
}

} // namespace

SearchOutcome search_in_parallel(PostedModel& first, Recorder& recorder, Emitter& emitter,
                                 const flatzinc::SolveOptions& options,
                                 flatzinc::SolveMonitor& monitor) {
    recorder.sampler().stop();
    Team team(options.level == Level::none ? nullptr : &emitter, options.threads);
    std::deque<Worker> workers;
    for (std::uint32_t number = 0; number < options.threads; ++number) {
        Worker& worker = workers.emplace_back(team, number);
        worker.monitor.on_solution = monitor.on_solution;
        if (number > 0) {
            flatzinc::SolveOptions own = options;
            own.seed += number;
            worker.model.emplace(first.instance, own,
                                 worker.recorder.emplace(emitter, Level::none, UINT64_MAX, nullptr),
                                 nullptr, monitor.stop, [](const std::string& /*note*/) {});
        }
    }
    // A model that was stopped while it was being posted lacks constraints.
    if (monitor.stop) {
        monitor.stopped_while_posting = true;
        return {Search::Ending::stopped};
    }
    try {
        for (Worker& worker : workers) {
            worker.outcome = std::async(std::launch::async, work, std::ref(worker),
                                        std::ref(worker.model ? *worker.model : first),
                                        std::ref(worker.recorder ? *worker.recorder : recorder),
                                        std::ref(team), options);
        }
    } catch (const std::system_error&) {
        team.end();
        (void)watch_over(workers, team, 0, monitor);
        throw;
    }
    SearchOutcome total{watch_over(workers, team, options.node_limit, monitor)};
    for (Worker& worker : workers) {
        const SearchOutcome own = worker.outcome.get();
        total.counts.nodes += own.counts.nodes;
        total.counts.failures += own.counts.failures;
        total.counts.uncounted_nodes += own.counts.uncounted_nodes;
        total.counts.completion_nodes += own.counts.completion_nodes;
        total.counts.uncopied += own.counts.uncopied;
        total.counts.recomputations += own.counts.recomputations;
        total.propagations += own.propagations;
        total.cut_off = own.cut_off != ConstraintId::none ? own.cut_off : total.cut_off;
    }
    total.counts.solutions = team.solutions;
    total.objective = team.objective;
    total.solution_path = std::move(team.solution_path);
    return total;
}

} // namespace cptrace::gecode
