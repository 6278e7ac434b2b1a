// What the search for a conflict needs of a model: its constraints, and a way to solve some of
// them.
#pragma once

#include <cptrace/tracer/source.hpp>

#include <chrono>
#include <map>
#include <memory>

namespace cptrace {

/// A constraint item, one of its loop instances, or a variable's declaration.
struct ModelPiece {
    std::string file;
    /// Where its text starts. A constraint's keyword and name may stand on earlier lines.
    std::uint32_t line = 0;
    std::uint32_t first_line = 0;
    std::uint32_t last_line = 0;
    /// That of a variable, or the one that the user gave to a constraint. For a loop instance, its
    /// indices.
    std::string name;
    std::string text;
    /// Of an item: how many expressions its instances come from.
    std::size_t conjuncts = 1;
};

/// Positions in a list, ascending.
using Members = std::vector<std::size_t>;

/// A weaker model.
struct Trial {
    Members items;
    /// Some of the items keep only these of their instances.
    std::map<std::size_t, Members> instances;
    /// A position among the `domains` of the items.
    std::optional<std::size_t> widened;
};

enum class Verdict : std::uint8_t { unknown, satisfiable, unsatisfiable };

class ModelSolver {
public:
    using Duration = std::chrono::duration<double>;

    struct Recorded {
        Verdict verdict = Verdict::unknown;
        /// May be null.
        std::unique_ptr<Source> trace;
    };

    struct Confirmation {
        Checked checked = Checked::unchecked;
        /// Why it is refuted, or what it depends on. It may be empty.
        std::string note;
        /// That refutes it, as the model prints it.
        std::string solution;
        /// The solver that was asked, as a sentence calls it.
        std::string checker;
        /// The variable whose values beyond the solver's range refute it, or may do so.
        std::optional<ModelPiece> beyond_range;
    };

    ModelSolver() = default;
    ModelSolver(const ModelSolver&) = delete;
    ModelSolver& operator=(const ModelSolver&) = delete;
    virtual ~ModelSolver() = default;

    [[nodiscard]] virtual const std::vector<ModelPiece>& items() const = 0;
    /// Empty if the item cannot be taken apart.
    [[nodiscard]] virtual std::vector<ModelPiece> instances(std::size_t item) = 0;
    /// The declared domains that bear on these items.
    [[nodiscard]] virtual std::vector<ModelPiece> domains(const Members& items) const = 0;

    /// Solves the whole model, with a trace. Throws Error if the model is faulty.
    [[nodiscard]] virtual Recorded record(Duration patience) = 0;
    /// The patience is for the search. The verdict is unknown for a trial that does not compile.
    [[nodiscard]] virtual Verdict solve(const Trial& trial, Duration patience) = 0;
    /// As the model prints it, or empty if none was found.
    [[nodiscard]] virtual std::string solution(const Trial& trial, Duration patience) = 0;
    /// Asks another solver whether a trial that was found unsatisfiable is so. `effort` is the time
    /// that has been spent so far.
    [[nodiscard]] virtual Confirmation confirm(const Trial& /*trial*/, Duration /*effort*/) {
        return {};
    }
};

} // namespace cptrace
