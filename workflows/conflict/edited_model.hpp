// Solves edited copies of the user's model, for `conflict`.
#pragma once

#include <cptrace/analyzers/conflict/model_solver.hpp>
#include <cptrace/solvers/backend.hpp>
#include <cptrace/solvers/minizinc/source/model_editor.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>

namespace cptrace {

class EditedModel final : public ModelSolver {
public:
    /// Setting `stop` ends a compilation or a search. Throws Error.
    EditedModel(const flatzinc::ModelRequest& request, const Backend& backend,
                const flatzinc::Toolchain& toolchain, const std::atomic<bool>& stop);

    /// The main file.
    [[nodiscard]] const std::string& name() const { return editor_.files()[0].name; }
    [[nodiscard]] const std::vector<ModelPiece>& items() const override { return items_; }
    [[nodiscard]] std::vector<ModelPiece> instances(std::size_t item) override;
    [[nodiscard]] std::vector<ModelPiece> domains(const Members& items) const override;

    [[nodiscard]] Recorded record(Duration patience) override;
    [[nodiscard]] Verdict solve(const Trial& trial, Duration patience) override;
    [[nodiscard]] std::string solution(const Trial& trial, Duration patience) override;
    [[nodiscard]] Confirmation confirm(const Trial& trial, Duration effort) override;

    [[nodiscard]] flatzinc::ModelRequest request_for(const Trial& trial) const;

    /// A folder that gets a trace of each solve, or empty.
    std::filesystem::path traces;

private:
    [[nodiscard]] ModelPiece piece(const flatzinc::Stretch& place, std::string name) const;

    flatzinc::ModelRequest request_;
    flatzinc::ModelEditor editor_;
    const std::atomic<bool>& stop_;
    const Backend& backend_;
    flatzinc::Toolchain toolchain_;
    std::vector<ModelPiece> items_;
    std::map<std::size_t, std::vector<flatzinc::LoopInstance>> instances_;
    TemporaryFolder folder_;
    std::uint64_t traced_ = 0;
};

} // namespace cptrace
