// One run of a solver, from the user's files to a finished trace.
#pragma once

#include <cptrace/solvers/backends.hpp>
#include <cptrace/solvers/minizinc/model_loader.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>
#include <cptrace/tracer/driver/steering.hpp>
#include <cptrace/workflows/scripts/script.hpp>
#include <cptrace/workflows/written_trace.hpp>

#include <chrono>

namespace cptrace {

class Answers;
struct CheckedVerdict;

struct RecordRequest {
    flatzinc::ModelRequest model;
    const Backend* backend = &default_backend();
    flatzinc::Toolchain toolchain = flatzinc::Toolchain::locate();
    /// Its `solution_limit`, `keeps_solution` and `time_limit` are set from the fields below.
    flatzinc::SolveOptions options;

    /// By default a satisfaction problem stops at one solution. 0 is no limit.
    std::optional<std::uint64_t> solution_limit;
    /// Whether an optimisation shows each better solution, or only the best at the end.
    bool intermediate = false;
    /// Whether only the last solution is printed, whatever the goal.
    bool only_last = false;
    /// Whether to check the verdict, at the levels above `none`.
    bool checks = true;
    /// Of the search, in milliseconds. 0 is no limit.
    std::uint64_t time_limit = 0;
    /// The `HOST:PORT` of a `cptrace listen` that gets the trace too, or empty.
    std::string connect;
    /// In milliseconds. 0 is no limit.
    std::uint64_t compile_limit = 0;
    /// Whether the trace has only the compiled model, which is not solved.
    bool compile_only = false;
    /// The most bytes in the user's cache of compiled models. With 0 it is not used.
    std::uint64_t cache_size = 0;
    /// Of the solver's processor time, in milliseconds. 0 is no limit.
    std::uint64_t cpu_limit = 0;
    /// A `.dzn` or `.json` file that gets the last solution, or empty.
    std::filesystem::path solution_file;
    /// If it is set, its model is translated and solved in place of `model`.
    std::optional<ScriptRequest> script;
};

struct RecordProgress {
    enum class Stage : std::uint8_t { compiling, solving, checking };

    Stage stage = Stage::compiling;
    double seconds = 0;
    /// The rest is known while solving.
    std::uint64_t nodes = 0;
    std::uint64_t solutions = 0;
    Objective objective;
    EventNumber events = 0;
    std::uint64_t bytes = 0;
    /// While compiling: such as `compiling model.mzn:12`.
    std::string doing;
};

/// Any of them may be called on another thread.
struct RecordListener {
    /// Solutions, as MiniZinc prints them.
    std::function<void(std::string_view)> on_output = [](std::string_view /*text*/) {};
    /// MiniZinc's own warnings.
    std::function<void(const std::string&)> on_message = [](const std::string& /*text*/) {};
    std::function<void(const std::string&)> on_note = [](const std::string& /*text*/) {};
    std::function<void(const RecordProgress&)> on_progress = [](const RecordProgress& /*now*/) {};
    /// Told the trace's name, once it has its header.
    std::function<void(const std::string&)> on_begin = [](const std::string& /*trace*/) {};
    /// Told each solution's objective, and the solver's processor time until then.
    std::function<void(const Objective&, double)> on_solution = [](const Objective& /*objective*/,
                                                                   double /*seconds*/) {};
};

/// The functions throw Error.
class Recording {
public:
    explicit Recording(RecordRequest request, RecordListener told = {});

    /// Compiles or reads the model. If a limit ends that, `record` writes how far it came.
    [[nodiscard]] flatzinc::Instance load();
    /// Reads FlatZinc that the MiniZinc which started this program has compiled.
    [[nodiscard]] flatzinc::Instance load_from_parent(const std::string& flatzinc);

    /// Solves it, and checks the verdict. With `connect` there need be no `trace`. If the disk or
    /// the memory runs out, what was recorded is kept, and the Error says where.
    WrittenTrace record(const flatzinc::Instance& instance, const std::string& trace,
                        Steering* steering = nullptr);

    /// The same, as the model's `default_trace`. An earlier trace of that name is kept under a
    /// numbered one. If that trace is still being written, it is the new one that gets a number.
    WrittenTrace record_by_default_name(const flatzinc::Instance& instance,
                                        Steering* steering = nullptr);

    /// Setting it ends the search, and leaves a whole trace.
    [[nodiscard]] std::atomic<bool>& stop() { return monitor_.stop; }

    RecordListener listener;
    /// Whether the trace is worth keeping if it cannot be finished. A temporary one is not.
    bool keeps_unfinished = true;

private:
    /// Whether that is the limit which a solver that stops by itself is told.
    [[nodiscard]] bool is_cpu_limit_first() const;
    [[nodiscard]] flatzinc::SolveOptions options_for(Goal goal) const;
    /// The last one feeds the others.
    [[nodiscard]] std::vector<std::unique_ptr<Sink>> sinks_for(const std::string& trace,
                                                               Steering* steering);
    void add_times(Summary& summary) const;
    void save(const std::optional<flatzinc::SolutionData>& solution) const;
    [[nodiscard]] TraceInfo record_unsolved(Sink& sink, const flatzinc::Instance& instance,
                                            const Header& header, const std::string& trace);
    [[nodiscard]] TraceInfo record_into(Sink& sink, const flatzinc::Instance& instance,
                                        const Header& header, const std::string& trace,
                                        bool is_steered);
    [[nodiscard]] flatzinc::SolveResult search(const flatzinc::Instance& instance, Emitter& emitter,
                                               Answers& answers, bool is_steered);
    [[nodiscard]] CheckedVerdict check(const flatzinc::Instance& instance,
                                       const flatzinc::SolveResult& result, const Answers& answers);

    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    RecordRequest request_;
    bool from_parent_ = false;
    std::vector<Property> load_times_;
    /// As LoadedModel has it.
    std::function<void(const flatzinc::Instance&)> keep_;
    /// The note that the model fails as it is posted, which waits for the check.
    std::string inconsistency_;
    flatzinc::SolveMonitor monitor_;
};

/// Throws Error unless a trace of this name can be read while it is being written.
void require_followable(const std::string& trace);

/// The model's name with `.cptrace`, in the current folder or, if that cannot be written, in
/// TMPDIR.
[[nodiscard]] std::string default_trace(const std::string& model);

} // namespace cptrace
