// Finds the source of each constraint in the FlatZinc of a plain compilation.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/minizinc/minizinc.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/naming/model_facts.hpp>
#include <cptrace/solvers/minizinc/naming/written_types.hpp>

#include <future>

namespace cptrace::flatzinc {

/// With `--keep-paths` MiniZinc merges variables that have the same path, which can change the
/// model's solutions. So that compilation is never solved. It runs beside the plain one, and only
/// lends it paths.
class Labeller {
public:
    /// Starts MiniZinc. The arguments must outlive it. Setting `stop` ends its runs early.
    Labeller(const ModelRequest& request, const ModelFiles& files, const Toolchain& toolchain,
             TemporaryFolder& folder, const std::atomic<bool>* stop);
    Labeller(const Labeller&) = delete;
    Labeller& operator=(const Labeller&) = delete;
    /// Ends the runs that are not needed.
    ~Labeller() { abandoned_ = true; }

    /// Waits for the paths, and adds them. What cannot be traced to its source is left without.
    void label(Model& model);
    /// After `label`: what a user should know of it, or nothing.
    [[nodiscard]] const std::string& warning() const { return warning_; }
    /// After `label`: MiniZinc's version, if its FlatZinc gave it.
    [[nodiscard]] const std::string& version() const { return version_; }
    /// It waits, and may be called once.
    [[nodiscard]] ModelFacts facts() { return await(facts_); }

private:
    template <class Result>
    Result await(std::future<Result>& future) {
        while (future.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
            abandoned_ = abandoned_ || (stop_ != nullptr && *stop_);
        }
        return future.get();
    }

    [[nodiscard]] std::optional<Model> compile_with_paths(std::vector<std::string> arguments);
    [[nodiscard]] ModelFacts learn(const std::vector<std::string>& arguments,
                                   const std::set<std::string>& enums);
    [[nodiscard]] std::optional<Model> compile_with_tags() const;

    const ModelRequest& request_;
    const Toolchain& toolchain_;
    const std::atomic<bool>* stop_;
    std::atomic<bool> abandoned_ = false;
    MiniZinc minizinc_;
    /// Of the compilation with paths, once `with_paths_` is ready.
    int exit_code_ = 0;
    std::string warning_;
    std::string version_;
    /// If there are any, the compilation with paths answers the questions, and prints this.
    std::optional<WrittenTypes> types_;
    std::promise<std::string> printed_;
    std::future<std::string> answers_ = printed_.get_future();
    std::future<std::optional<Model>> with_paths_;
    std::future<ModelFacts> facts_;
};

} // namespace cptrace::flatzinc
