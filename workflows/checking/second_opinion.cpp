#include <cptrace/workflows/checking/second_opinion.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/discard.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/platform/ticker.hpp>
#include <cptrace/workflows/checking/solution_check.hpp>

#include <algorithm>

namespace cptrace {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

constexpr Seconds least_patience = 500ms;
constexpr Seconds least_patience_for_range = 2s;
/// About what a checker needs to take in a constraint, which it cannot break off.
constexpr Seconds time_to_declare = 2us;

/// One of the user's own if there is one.
VariableId unbounded_variable(const flatzinc::Instance& instance) {
    const flatzinc::Description& description = instance.description;
    VariableId found = VariableId::none;
    for (std::uint32_t id = 0; id < description.variable_indices.size(); ++id) {
        const flatzinc::Variable& variable =
            instance.model.variables[description.variable_indices[id]];
        if (variable.type == VariableType::integer && !variable.bounded) {
            if (!description.catalog.variables[id].introduced) {
                return VariableId{id};
            }
            found = std::min(found, VariableId{id});
        }
    }
    return found;
}

/// Whether the solver library had no say in the FlatZinc beyond naming its globals.
bool is_neutral(const Denial& denial) {
    const flatzinc::Instance& instance = denial.instance;
    const auto& constraints = instance.description.catalog.constraints;
    return denial.toolchain.has_own_library() && instance.model.departures.empty() &&
           std::ranges::none_of(constraints, [](const auto& each) { return each.scope.empty(); });
}

class Consultation {
public:
    Consultation(const Denial& denial, const Backend& checker, const std::atomic<bool>& stop)
        : denial_(denial), checker_(checker), stop_(stop) {
        opinion_.held = unbounded_variable(denial.instance);
        patience_ = opinion_.held == VariableId::none
                        ? std::max(least_patience, denial.effort / 10)
                        : std::max(least_patience_for_range, denial.effort / 10);
    }

    SecondOpinion run() && {
        const auto& files = denial_.request.files;
        const bool compiled = std::ranges::any_of(
            files, [](const std::filesystem::path& file) { return extension_of(file) == ".mzn"; });
        const bool always = opinion_.held != VariableId::none;
        if (!always && time_to_declare * denial_.instance.model.constraints.size() > patience_) {
            return std::move(opinion_);
        }
        allow(patience_);
        const Ticker timer(5ms, 5ms, [this](double /*seconds*/) {
            monitor_.stop = stop_ || Clock::now() > deadline_.load();
        });
        const bool directly = (!compiled || is_neutral(denial_)) && solve(denial_.instance);
        if (!directly && compiled) {
            solve_recompiled(always);
        }
        if (opinion_.checked != Checked::unchecked) {
            opinion_.held = VariableId::none;
        }
        return std::move(opinion_);
    }

private:
    using Clock = std::chrono::steady_clock;

    void allow(Seconds patience) {
        deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(patience);
    }

    void solve_recompiled(bool always) try {
        const flatzinc::Toolchain toolchain = checker_.with_library(denial_.toolchain);
        if (always) {
            // There is time to compile, however long that took before.
            allow(patience_ + 2 * denial_.effort);
        }
        const flatzinc::Instance bare = load_bare(denial_.request, toolchain, &monitor_.stop);
        if (always) {
            allow(patience_);
        }
        if (solve(bare) && opinion_.checked == Checked::refuted) {
            // To show the counter-example takes names, and a MiniZinc that prints it.
            opinion_.checked = Checked::unchecked;
            deadline_ = Clock::time_point::max();
            opinion_.recompiled = std::make_unique<flatzinc::Instance>(
                load_instance(denial_.request, toolchain, &stop_));
            allow(10 * patience_);
            solve(*opinion_.recompiled);
        }
    } catch (const Error&) {
        // The checker's library cannot take the model, or time ran out.
    }

    /// Returns false if the checker cannot take the instance.
    bool solve(const flatzinc::Instance& instance) try {
        const flatzinc::SolveOptions options{.level = Level::none,
                                             .solution_limit = 1,
                                             .keeps_solution = true,
                                             .better_than = denial_.better_than};
        monitor_.on_root = [this](Range hull) {
            const Range range = denial_.backend.can.integers;
            if (hull.low >= range.low && hull.high <= range.high) {
                opinion_.held = VariableId::none;
            }
        };
        Discard nowhere;
        const flatzinc::SolveResult result =
            checker_.solve_into(nowhere, instance, options, monitor_);
        if (result.last_solution &&
            !check_solution(instance.model, *result.last_solution).violated) {
            opinion_.checked = Checked::refuted;
            opinion_.solution = result.last_solution;
            opinion_.objective = result.summary.objective;
        } else if (!result.last_solution && result.exhausted) {
            opinion_.checked = Checked::confirmed;
        }
        return true;
    } catch (const Error&) {
        return false;
    }

    const Denial& denial_;
    const Backend& checker_;
    const std::atomic<bool>& stop_;
    SecondOpinion opinion_;
    Seconds patience_{0};
    std::atomic<Clock::time_point> deadline_ = Clock::time_point::max();
    flatzinc::SolveMonitor monitor_;
};

} // namespace

SecondOpinion ask_second_solver(const Denial& denial, const std::atomic<bool>& stop) {
    const Backend* const checker = checker_of(denial.backend);
    return checker != nullptr ? Consultation(denial, *checker, stop).run() : SecondOpinion();
}

} // namespace cptrace
