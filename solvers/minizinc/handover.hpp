// One MiniZinc process that compiles a model, hands over the FlatZinc, and prints the solutions.
#pragma once

#include <cptrace/solvers/minizinc/minizinc.hpp>

#include <functional>
#include <optional>

namespace cptrace::flatzinc {

/// MiniZinc prints `"\(shift)"` with an enum's names only in the process that compiled the model:
/// from an `.ozn` file it prints numbers. So MiniZinc runs as it does for any solver, and the
/// solver that it starts is relay.cpp, which connects it to this object.
class Handover {
public:
    /// Starts MiniZinc. Throws Error.
    Handover(const MiniZinc& minizinc, const std::vector<std::string>& model_arguments);
    /// For a model that was compiled earlier: MiniZinc only prints, by the text of an `.ozn` file.
    Handover(const Toolchain& toolchain, std::string_view output_model);
    Handover(const Handover&) = delete;
    Handover& operator=(const Handover&) = delete;
    ~Handover();

    /// Waits for the FlatZinc's file, which the caller may delete. There is none if MiniZinc has
    /// ended, as it does for a model that is wrong or inconsistent, or if it was told to stop.
    [[nodiscard]] std::optional<std::filesystem::path> await_flatzinc(const MiniZinc& minizinc);
    /// The same, with a function that is called every few milliseconds meanwhile.
    [[nodiscard]] std::optional<std::filesystem::path>
    await_flatzinc(const MiniZinc& minizinc, const std::function<void()>& on_waiting);
    /// Waits until MiniZinc is ready to print, and has passed on what it held in its buffer.
    /// Returns false if it has ended instead, does not answer, or `stop`, which may be null, is
    /// set.
    bool await_early_output(const std::atomic<bool>* stop);
    /// What MiniZinc printed while it compiled. `read_output` gives it first.
    [[nodiscard]] std::string& early_output() { return early_output_; }
    /// Has `take_messages` name the originals of the copies in this folder.
    void hide_copies_in(std::string folder) { copies_ = std::move(folder); }

    /// Sends FlatZinc output. It is dropped if MiniZinc has ended.
    void send(std::string_view text);
    void end_solutions();
    /// Waits for more of MiniZinc's standard output. Empty at its end. One other thread may call
    /// it.
    [[nodiscard]] std::string read_output();
    /// What MiniZinc has written to standard error since the last call.
    [[nodiscard]] std::string take_messages();
    /// The processor time that MiniZinc has used so far, or 0 if the system does not tell.
    [[nodiscard]] double processor_seconds() const;
    /// MiniZinc's exit code. Call it once, after `end_solutions`.
    [[nodiscard]] int wait();

    /// The text of the `.ozn` file, if it is known.
    std::string output_model_text;

private:
    void start(const MiniZinc& minizinc, std::vector<std::string> arguments, bool reads_input);

    std::optional<TemporaryFolder> own_folder_;
    std::string copies_;
    Descriptor channel_;
    Descriptor output_;
    Descriptor errors_;
    std::size_t errors_taken_ = 0;
    std::string early_output_;
    std::unique_ptr<Process> process_;
    bool relaying_ = false;
};

} // namespace cptrace::flatzinc
