// Posts the branchers that a model's solve item asks for, and reads their choices as decisions.
#pragma once

#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/solvers/gecode/heuristics.hpp>
#include <cptrace/solvers/gecode/model_space.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>

namespace cptrace::gecode {

/// What is needed to read the choices of one Gecode brancher.
struct BrancherInfo {
    /// The class of its choices.
    enum class Style : std::uint8_t { integer, boolean, each_value, mixed, real };

    Style style = Style::integer;
    Relation first = Relation::equal;
    Reason reason = Reason::annotated;
    std::vector<VariableId> variables;
    /// In a mixed brancher, the variables from here on are Boolean.
    std::size_t first_boolean = SIZE_MAX;

    [[nodiscard]] Decision decision(const Gecode::Choice& choice, unsigned alternative) const;
};

/// From `relax_and_reconstruct`.
struct Neighbourhood {
    std::vector<flatzinc::VariableIndex> variables;
    /// The chance that a variable keeps its value, in percent. 0 if there is no such search.
    unsigned percentage = 0;
    std::vector<std::optional<int>> initial;
};

/// Makes the same branchers as Gecode's own front end, in the same order: the annotations, then a
/// default search on the printed variables, then on the rest, then on the objective. In a
/// satisfaction problem the rest are left to the completion.
class Branching {
public:
    /// Throws Error for a malformed annotation.
    Branching(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
              const Slots& slots, ModelSpace& space, const HeuristicReader::Note& note);

    /// The brancher that made the space's latest choice.
    [[nodiscard]] const BrancherInfo& current(const ModelSpace& space) const;

    /// Those that a decision can name: the branchers' and the neighbourhood's. Some may come twice.
    [[nodiscard]] std::vector<flatzinc::VariableIndex> decided_variables() const;

    [[nodiscard]] const Heuristics& defaults() const { return defaults_; }
    [[nodiscard]] const Neighbourhood& neighbourhood() const { return neighbourhood_; }
    [[nodiscard]] bool restarts() const { return cutoff_ != nullptr; }
    /// The number of failures before each restart, or null. It can be taken once.
    [[nodiscard]] std::unique_ptr<Gecode::Search::Cutoff> take_cutoff() {
        return std::move(cutoff_);
    }

private:
    using Variables = std::vector<flatzinc::VariableIndex>;
    using Values = std::span<const flatzinc::Value>;

    void read(const flatzinc::Value& annotation);
    bool read_search(std::string_view name, Values arguments);
    bool read_restart(std::string_view name, Values arguments);
    void read_neighbourhood(Values arguments);
    [[nodiscard]] Variables variables_in(const flatzinc::Value& list, VariableType type) const;
    [[noreturn]] void fail(std::string_view cause) const;

    void post_defaults();
    void post_mixed(const Variables& integers, const Variables& booleans);
    void post_objective();
    void post(VariableType type, const Variables& variables, const Heuristics& heuristics,
              Reason reason);
    [[nodiscard]] Variables unsearched(VariableType type, bool hidden) const;
    Gecode::Home add_brancher(BrancherInfo info, const Variables& variables);

    template <class Arguments, class Array>
    [[nodiscard]] Arguments gather(const Array& array, const Variables& variables) const;

    const flatzinc::Instance& instance_;
    const flatzinc::Model& model_;
    const Slots& slots_;
    ModelSpace& space_;
    HeuristicReader::Note note_;
    HeuristicReader reader_;
    bool free_search_;

    enum class Role : std::uint8_t { unmentioned, searched, freed };
    std::vector<Role> roles_;
    Heuristics defaults_;
    Neighbourhood neighbourhood_;
    std::unique_ptr<Gecode::Search::Cutoff> cutoff_;
    /// By the id of the brancher's group, which ascends.
    std::vector<std::pair<unsigned, BrancherInfo>> branchers_;
};

} // namespace cptrace::gecode
