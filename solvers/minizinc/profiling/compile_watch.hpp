// Follows MiniZinc through a model's lines while it compiles, and says what each one cost.
#pragma once

#include <cptrace/schema/compile_profile.hpp>
#include <cptrace/solvers/minizinc/minizinc.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/source/loop_advice.hpp>
#include <cptrace/solvers/minizinc/source/progress_marks.hpp>

#include <chrono>
#include <functional>

namespace cptrace::flatzinc {

class CompileWatch {
public:
    /// The files must outlive it. Setting `stop` ends its own runs of MiniZinc early.
    CompileWatch(ModelFiles& files, Toolchain toolchain, const std::atomic<bool>* stop);

    /// The copy of the model that has marks. Null if it could not have any.
    [[nodiscard]] ModelFiles* marked() { return marked_ ? &*marked_ : nullptr; }
    /// Takes the marks out of what MiniZinc has written to standard error since the last call.
    void hear(std::string& messages);
    /// MiniZinc has ended. Takes its table of times out of its standard output, if it is there.
    void end(std::string& output, ModelFiles& compiled);

    [[nodiscard]] bool has_ended() const { return has_ended_; }
    /// Null before the first item, and after the last.
    [[nodiscard]] const ModelItem* current() const { return current_; }
    /// Such as `compiling model.mzn:12`.
    [[nodiscard]] std::string doing() const;
    /// For a user who has interrupted it: where it was, and what may help.
    [[nodiscard]] std::string interruption();
    /// Of an item, or 0 if that is not known. The first call for it runs MiniZinc, for 2 s at most.
    [[nodiscard]] std::uint64_t loop_instances(const ModelItem& item);
    /// The goal that the text names.
    [[nodiscard]] Goal goal() const;

    /// Without the time of the whole run. Its files are positions in ModelFiles::paths.
    [[nodiscard]] CompileProfile profile();

    /// If it is set, `hear` calls it.
    std::function<void()> on_progress;

private:
    using Clock = std::chrono::steady_clock;
    using Place = std::pair<std::size_t, std::uint32_t>;

    void charge_current();
    [[nodiscard]] const LoopAdviser& adviser();
    [[nodiscard]] CompiledLine describe_line(Place place, double seconds, bool examined);

    ModelFiles& files_;
    Toolchain toolchain_;
    const std::atomic<bool>* stop_;
    ModelItems items_;
    ProgressMarks marks_{items_};
    TemporaryFolder folder_;
    std::optional<ModelFiles> marked_;
    std::optional<LoopAdviser> adviser_;
    std::map<const ModelItem*, std::uint64_t> instances_;

    Clock::time_point start_ = Clock::now();
    Clock::time_point charged_to_ = start_;
    const ModelItem* current_ = nullptr;
    bool has_begun_ = false;
    bool has_ended_ = false;
    /// By the first line of an item: from the marks, and after the end from MiniZinc's own table.
    std::map<Place, double> seconds_;
};

} // namespace cptrace::flatzinc
