#include <cptrace/workflows/bench/variant_trial.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/solvers/minizinc/source/marked_variables.hpp>
#include <cptrace/tracer/discard.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/workflows/checking/solution_log.hpp>
#include <cptrace/workflows/deadline.hpp>
#include <cptrace/workflows/record/processor_meter.hpp>

namespace cptrace {
namespace {

class VariantTrial {
public:
    explicit VariantTrial(const BenchTrial& trial) : trial_(trial), variant_(*trial.variant) {}

    std::optional<BenchRun> measure() && try {
        const Backend& backend = backend_named(trial_.run.contender.solver);
        flatzinc::Instance instance = load(trial_.model, backend, variant_.flatzinc);
        SolutionLog log(instance.model, backend);
        hide_marks(instance.model);
        search(backend, instance, log);
        run_.solutions = log.count();
        if (log.count() > 0 && variant_.check_limit > 0 && !interrupted_) {
            check(log);
        }
        run_.wall_seconds = seconds_so_far();
        return interrupted_ ? std::nullopt : std::optional(std::move(run_));
    } catch (const Error& fault) {
        if (interrupted_) {
            return std::nullopt;
        }
        if (run_.stopped_by == "compile-limit") {
            return BenchRun{.error = fault.what(), .stopped_by = run_.stopped_by};
        }
        throw;
    }

private:
    [[nodiscard]] double seconds_so_far() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

    /// Nothing here needs source lines, so it takes one compilation, and later seeds take none.
    flatzinc::Instance load(const flatzinc::ModelRequest& model, const Backend& backend,
                            const std::filesystem::path& kept) {
        const flatzinc::Toolchain toolchain = backend.with_library(flatzinc::Toolchain::locate());
        if (std::error_code unknown; std::filesystem::exists(kept, unknown)) {
            return load_bare({.files = {kept}}, toolchain, &interrupted_);
        }
        const double start = seconds_so_far();
        const Deadline deadline(variant_.compile_limit, monitor_.stop);
        try {
            flatzinc::Instance instance = load_bare(model, toolchain, &monitor_.stop);
            write_file(kept, *instance.model.text);
            if (&model == &trial_.model) {
                run_.compile_seconds = seconds_so_far() - start;
            }
            return instance;
        } catch (const Error&) {
            if (deadline.passed()) {
                run_.stopped_by = "compile-limit";
                throw Error("it took too long to compile");
            }
            throw;
        }
    }

    void search(const Backend& backend, const flatzinc::Instance& instance, SolutionLog& log) {
        run_.goal = instance.model.goal;
        monitor_.stop = interrupted_.load();
        const ProcessorMeter meter(backend, 1, trial_.limits.processor, monitor_);
        monitor_.on_solution = [&](const flatzinc::Solution& solution, const Objective& objective) {
            run_.add_improvement({meter.seconds(), objective});
            log.add(solution, objective);
        };
        Discard nowhere;
        const flatzinc::SolveResult result =
            backend.solve_into(nowhere, instance,
                               {.level = Level::none,
                                .solution_limit = run_.goal == Goal::satisfy ? 1U : 0U,
                                .free_search = trial_.free_search,
                                .seed = trial_.run.seed,
                                .time_limit = trial_.limits.processor},
                               monitor_);
        monitor_.on_solution = nullptr;
        if (!result.fault.empty()) {
            throw Error(result.fault);
        }
        run_.cpu_seconds = meter.seconds();
        if (!backend.can.flags) {
            run_.nodes = monitor_.nodes;
        }
        run_.status = result.summary.status;
        run_.objective = result.summary.objective;
        run_.stopped_by = run_.is_solved() ? "" : "cpu-limit";
    }

    void check(const SolutionLog& log) {
        flatzinc::ModelRequest model = trial_.model;
        model.replaced = variant_.original;
        model.flags = variant_.original_flags;
        monitor_.stop = interrupted_.load();
        const flatzinc::Instance original =
            load(model, default_backend(), variant_.original_flatzinc);
        const Deadline deadline(variant_.check_limit, monitor_.stop);
        const SolutionLog::Check found = log.check(original.model, default_backend(), monitor_);
        run_.solutions_accepted = found.accepted;
        run_.checked = found.rejects_any    ? Checked::refuted
                       : found.accepts_last ? Checked::confirmed
                                            : Checked::unchecked;
    }

    const BenchTrial& trial_;
    const TrialVariant& variant_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    BenchRun run_;
    flatzinc::SolveMonitor monitor_;
    /// The limits set the monitor's `stop` too, so it cannot tell an interrupt.
    std::atomic<bool> interrupted_ = false;
    Interrupts interrupts_{interrupted_};
    Ticker relay_{std::chrono::milliseconds(20), std::chrono::milliseconds(20),
                  [this](double /*seconds*/) {
                      if (interrupted_) {
                          monitor_.stop = true;
                      }
                  }};
};

} // namespace

std::optional<BenchRun> measure_variant(const BenchTrial& trial) {
    return VariantTrial(trial).measure();
}

} // namespace cptrace
