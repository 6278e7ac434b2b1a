// The variable and value choices of search annotations, as Gecode's own front end reads them.
#pragma once

#include <cptrace/schema/event.hpp>

#include <gecode/float.hh>
#include <gecode/int.hh>
#include <gecode/set.hh>

#include <functional>

namespace cptrace::gecode {

/// How fast old failures lose their weight.
inline constexpr double decay = 0.99;

/// A way to choose a variable and split its domain.
template <class VariableChoice, class ValueChoice>
struct Heuristic {
    VariableChoice variable;
    ValueChoice value;
    /// What the first alternative says. The second says the opposite.
    Relation first = Relation::equal;
};

using IntHeuristic = Heuristic<Gecode::TieBreak<Gecode::IntVarBranch>, Gecode::IntValBranch>;
using BoolHeuristic = Heuristic<Gecode::TieBreak<Gecode::BoolVarBranch>, Gecode::BoolValBranch>;
using SetHeuristic = Heuristic<Gecode::SetVarBranch, Gecode::SetValBranch>;
using FloatHeuristic = Heuristic<Gecode::TieBreak<Gecode::FloatVarBranch>, Gecode::FloatValBranch>;

/// One heuristic for each type of variable. They start as Gecode's default search.
struct Heuristics {
    IntHeuristic integer{Gecode::INT_VAR_AFC_SIZE_MAX(decay), Gecode::INT_VAL_MIN()};
    BoolHeuristic boolean{Gecode::BOOL_VAR_AFC_MAX(decay), Gecode::BOOL_VAL_MIN()};
    SetHeuristic set{Gecode::SET_VAR_AFC_SIZE_MAX(decay), Gecode::SET_VAL_MIN_INC(),
                     Relation::includes};
    FloatHeuristic real{Gecode::FLOAT_VAR_SIZE_MIN(), Gecode::FLOAT_VAL_SPLIT_MIN(),
                        Relation::less_equal};
};

/// A choice that Gecode lacks is replaced by the nearest that it has, with a note.
class HeuristicReader {
public:
    using Note = std::function<void(const std::string&)>;

    HeuristicReader(unsigned seed, Note note) : random_(seed), note_(std::move(note)) {}

    /// Sets the member of `heuristics` for this type of variable.
    void read(VariableType type, std::string_view variable, std::string_view value,
              Heuristics& heuristics) const;
    /// For `int_assign`, which gives each variable one value and no alternative.
    [[nodiscard]] Gecode::IntAssign assignment(std::string_view value) const;

private:
    template <class Choice>
    using Table = std::initializer_list<std::pair<std::string_view, Choice>>;

    /// The first entry stands in for a name that the table lacks.
    template <class Choice>
    [[nodiscard]] Choice pick(std::string_view name, Table<Choice> table) const;
    [[nodiscard]] std::string_view supported(std::string_view value) const;

    [[nodiscard]] IntHeuristic integer(std::string_view variable, std::string_view value) const;
    [[nodiscard]] BoolHeuristic boolean(std::string_view variable, std::string_view value) const;
    [[nodiscard]] SetHeuristic set(std::string_view variable, std::string_view value) const;
    [[nodiscard]] FloatHeuristic real(std::string_view variable, std::string_view value) const;

    /// Every random choice draws from this one generator.
    Gecode::Rnd random_;
    Note note_;
};

} // namespace cptrace::gecode
