// The model that a script gives to CP-SAT. Each line that adds constraints is an item.
#pragma once

#include <cptrace/analyzers/conflict/model_solver.hpp>
#include <cptrace/workflows/scripts/script_process.hpp>

namespace cptrace {

class ScriptModel final : public ModelSolver {
public:
    /// Which solve to take, unless the request says. For the first that is infeasible, the script's
    /// solves are made; if none is, the last is taken.
    enum class Choice : std::uint8_t { first, infeasible };

    /// Runs the script that far. Its solves may take half of `time_limit`, which is in
    /// milliseconds. Throws Error.
    ScriptModel(const ScriptRequest& request, Choice choice, std::uint64_t time_limit,
                const std::atomic<bool>& stop);

    [[nodiscard]] const std::string& name() const { return files_[0].name; }
    [[nodiscard]] const std::vector<SourceFile>& files() const { return files_; }
    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
    /// Of the time limit.
    [[nodiscard]] Duration time_left() const;
    [[nodiscard]] bool stopped() const { return stop_; }
    records::Json ask(const std::string& verb, records::Json question) const {
        return process_->ask(verb, std::move(question));
    }

    /// The constraints of a line may have different names. Those that have one of these become an
    /// item of their own.
    void split_by_names(const std::vector<std::string>& hard, const std::vector<std::string>& soft);

    [[nodiscard]] const std::vector<ModelPiece>& items() const override { return items_; }
    [[nodiscard]] std::vector<ModelPiece> instances(std::size_t item) override;
    [[nodiscard]] std::vector<ModelPiece> domains(const Members& items) const override;
    [[nodiscard]] Recorded record(Duration patience) override;
    [[nodiscard]] Verdict solve(const Trial& trial, Duration patience) override;
    [[nodiscard]] std::string solution(const Trial& trial, Duration patience) override;

private:
    const std::atomic<bool>& stop_;
    std::unique_ptr<ScriptProcess> process_;
    std::chrono::steady_clock::time_point start_;
    Duration limit_;
    std::vector<SourceFile> files_;
    std::vector<ModelPiece> items_;
    std::vector<std::string> notes_;
};

/// Parts of the script process's answers.
[[nodiscard]] ModelPiece piece_in(const records::Json& piece);
[[nodiscard]] std::vector<ModelPiece> pieces_in(const records::Json& list);
[[nodiscard]] Verdict verdict_in(const records::Json& answer);

} // namespace cptrace
