#include <cptrace/workflows/solving/first_solution.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/discard.hpp>

#include <future>
#include <list>

namespace cptrace {
namespace {

using namespace std::chrono_literals;

constexpr std::uint64_t largest_probe_trace = 16U << 20U;

/// A search for one solution, on a thread of its own.
class Attempt {
public:
    /// With no sink it records nothing.
    Attempt(const Backend& backend, const flatzinc::Instance& instance, bool free_search,
            Sink* sink)
        : backend_(backend),
          result_(std::async(std::launch::async, [&instance, free_search, sink, this] {
              return search(instance, free_search, sink);
          })) {}
    Attempt(const Attempt&) = delete;
    Attempt& operator=(const Attempt&) = delete;
    ~Attempt() { monitor_.stop = true; }

    [[nodiscard]] bool ends_within(std::chrono::milliseconds time) const {
        return result_.wait_for(time) == std::future_status::ready;
    }

    /// Ends it.
    FirstSolution finish() {
        monitor_.stop = true;
        return result_.get();
    }

private:
    FirstSolution search(const flatzinc::Instance& instance, bool free_search, Sink* sink) {
        const flatzinc::SolveOptions options{.level = sink != nullptr ? Level::full : Level::none,
                                             .solution_limit = 1,
                                             .free_search = free_search,
                                             .max_size = largest_probe_trace};
        std::string text;
        monitor_.on_solution = [&](const flatzinc::Solution& solution, const Objective&) {
            text = flatzinc::SolutionWriter(instance.model).text(solution);
        };
        Discard nowhere;
        const flatzinc::SolveResult result =
            backend_.solve_into(sink != nullptr ? *sink : nowhere, instance, options, monitor_);
        if (!result.fault.empty()) {
            throw Error(instance.name + ": " + result.fault);
        }
        const Summary& summary = result.summary;
        return {summary.solutions > 0                     ? Verdict::satisfiable
                : summary.status == Status::unsatisfiable ? Verdict::unsatisfiable
                                                          : Verdict::unknown,
                text};
    }

    const Backend& backend_;
    flatzinc::SolveMonitor monitor_;
    std::future<FirstSolution> result_;
};

} // namespace

FirstSolution first_solution(const Backend& backend, const flatzinc::Instance& instance,
                             ModelSolver::Duration patience, const std::atomic<bool>& stop,
                             Sink* sink) {
    const auto start = std::chrono::steady_clock::now();
    std::list<Attempt> attempts;
    attempts.emplace_back(backend, instance, false, sink);
    for (;;) {
        const auto spent = std::chrono::steady_clock::now() - start;
        for (Attempt& attempt : attempts) {
            if (attempt.ends_within(2ms) || stop || spent > patience) {
                return attempt.finish();
            }
        }
        if (attempts.size() == 1 && spent > 50ms && sink == nullptr) {
            attempts.emplace_back(backend, instance, true, nullptr);
        }
    }
}

} // namespace cptrace
