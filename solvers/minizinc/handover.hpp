// One MiniZinc process that compiles a model, hands over the FlatZinc, and prints the solutions.
#pragma once

#include <cptrace/solvers/minizinc/minizinc.hpp>

#include <optional>

namespace cptrace::flatzinc {

/// MiniZinc prints `"\(shift)"` with an enum's names only in the process that compiled the model:
/// from an `.ozn` file it prints numbers. So MiniZinc runs as it does for any solver, and the
/// solver that it starts is relay.cpp, which connects it to this object.
class Handover {
public:
    /// Starts MiniZinc. Throws Error.
    Handover(const MiniZinc& minizinc, const std::vector<std::string>& model_arguments);
    Handover(const Handover&) = delete;
    Handover& operator=(const Handover&) = delete;
    ~Handover();

    /// Waits for the FlatZinc's file, which the caller may delete. There is none if MiniZinc has
    /// ended, as it does for a model that is wrong or inconsistent, or if it was told to stop.
    [[nodiscard]] std::optional<std::filesystem::path> await_flatzinc(const MiniZinc& minizinc);

    /// Sends FlatZinc output. It is dropped if MiniZinc has ended.
    void send(std::string_view text);
    void end_solutions();
    /// Waits for more of MiniZinc's standard output. Empty at its end. One other thread may call
    /// it.
    [[nodiscard]] std::string read_output();
    /// What MiniZinc has written to standard error since the last call.
    [[nodiscard]] std::string take_messages();
    /// MiniZinc's exit code. Call it once, after `end_solutions`.
    [[nodiscard]] int wait();

private:
    Descriptor channel_;
    Descriptor output_;
    Descriptor errors_;
    std::size_t errors_taken_ = 0;
    /// What the model printed while it was compiled.
    std::string early_output_;
    std::unique_ptr<Process> process_;
    bool relaying_ = false;
};

} // namespace cptrace::flatzinc
