// Compiles and solves edited copies of a model, under one time limit.
#pragma once

#include <cptrace/analyzers/inquiry/inquiry.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/solvers/minizinc/values/shapes.hpp>
#include <cptrace/workflows/deadline.hpp>
#include <cptrace/workflows/solving/flat_model.hpp>

#include <mutex>

namespace cptrace {

struct InquiryRequest {
    flatzinc::ModelRequest model;
    const Backend* backend = &default_backend();
    flatzinc::Toolchain toolchain = flatzinc::Toolchain::locate();
    /// In milliseconds. 0 is no limit.
    std::uint64_t time_limit = 60'000;
    /// Whether a second solver looks for a solution where the first finds none.
    bool checks = true;
    /// A folder that gets a trace of each solve, or empty.
    std::filesystem::path traces;
    /// Setting it gives the result so far.
    const std::atomic<bool>* stop = nullptr;
    std::function<void(const std::string&)> on_progress = [](const std::string& /*doing*/) {};
};

/// An edited model, compiled.
struct Probe {
    flatzinc::ModelRequest request;
    FlatModel flat;
};

struct ProbeAnswer {
    Verdict verdict = Verdict::unknown;
    /// Of a solution: the value of each mark, and the rest as FlatZinc output.
    std::vector<std::int64_t> values;
    std::string output;
};

/// Several threads may compile and solve with it at once.
class Inquiry {
public:
    using Duration = ModelSolver::Duration;
    static constexpr Duration unlimited{1e9};

    /// Throws Error.
    explicit Inquiry(InquiryRequest request);

    /// Its toolchain has the back end's library.
    [[nodiscard]] const InquiryRequest& request() const { return request_; }
    [[nodiscard]] const flatzinc::ModelSource& source() const { return source_; }
    /// The time limit does not end the first call, which runs MiniZinc. Throws Error.
    [[nodiscard]] const std::vector<flatzinc::VariableShape>& shapes();
    [[nodiscard]] const std::atomic<bool>& stop() const { return stop_; }
    [[nodiscard]] bool stopped() const { return stop_; }
    [[nodiscard]] Duration time_left() const;

    /// Appends `marking_items`. Gives nothing if time runs out. Throws Error for a faulty model.
    [[nodiscard]] std::optional<Probe> compile(flatzinc::Draft draft,
                                               Duration patience = unlimited) const;
    /// Throws the Error of a plain compilation, if it has one.
    void require_sound_model() const;
    /// For the solver, with no names or places.
    [[nodiscard]] flatzinc::Instance instance_of(std::string flatzinc) const;
    /// As for FlatModel::text. Throws Error if the solver cannot take it.
    [[nodiscard]] ProbeAnswer solve(const Probe& probe, Duration patience = unlimited,
                                    const std::vector<FlatModel::Bound>& bounds = {},
                                    bool marks_first = false);
    /// For a draft that prints as data. It compiles again, whatever the time. Throws Error.
    [[nodiscard]] flatzinc::SolutionData values_of(const flatzinc::ModelRequest& probed,
                                                   const std::string& output);

    /// Calls `round` with ever more patience, until it returns true or time runs out.
    void in_rounds(const std::function<bool(Duration)>& round) const;
    /// Fills in all but the notes. Unless the work `is_whole`, it says what stopped it.
    void close(InquiryResult& result, bool is_whole) const;

private:
    InquiryRequest request_;
    flatzinc::ModelSource source_;
    std::mutex shapes_mutex_;
    std::optional<std::vector<flatzinc::VariableShape>> shapes_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::atomic<std::uint64_t> solves_ = 0;
    std::atomic<bool> stop_ = false;
    Deadline deadline_;
    Ticker relay_;
};

[[nodiscard]] FoundSolution found_solution(const flatzinc::SolutionData& values);

/// A part of an item of a model, or else all of it, with the name that the user gave to it.
[[nodiscard]] ModelPiece piece_of(const flatzinc::ModelItems& model,
                                  const flatzinc::ModelItem& item,
                                  std::optional<flatzinc::Tokens> part = {});

} // namespace cptrace
