// Builds a model's variables and constraints in a Gecode space, one at a time.
#pragma once

#include <cptrace/solvers/gecode/model_space.hpp>
#include <cptrace/solvers/gecode/recorder.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>

namespace cptrace::gecode {

/// Posts through Gecode's own FlatZinc registry, in the order that its front end would, since the
/// order decides which propagator fails first. Throws Error, with the line in the user's model, for
/// whatever Gecode cannot take.
class Poster {
public:
    Poster(const flatzinc::Instance& instance, ModelSpace& space, Recorder& recorder);

    /// Declares everything, and creates the variables. An empty domain fails the space.
    void declare() { declare(std::atomic<bool>(false)); }
    /// Once `stop` is set it declares no more, and nothing may then be posted.
    void declare(const std::atomic<bool>& stop);
    /// Posts until the space fails or `stop` is set. Returns the constraint that failed it, if any.
    ConstraintId post_all(const std::atomic<bool>& stop);

    [[nodiscard]] const Slots& slots() const { return slots_; }
    /// A variable that was declared with an empty domain, if any.
    [[nodiscard]] VariableId empty_variable() const { return empty_variable_; }
    /// The constraints so far that Gecode's registry would have got wrong.
    [[nodiscard]] const std::vector<flatzinc::Departure>& departures() const { return departures_; }

private:
    void create_variables(const std::atomic<bool>& stop);
    Gecode::VarImpBase* create_variable(flatzinc::VariableIndex index, const Domain& domain);
    void share_variable(flatzinc::VariableIndex index);
    void declare_constraints(const std::atomic<bool>& stop);
    void fetch_ahead(std::size_t turn) const;
    void post(std::size_t position);
    /// It lasts until the next call.
    [[nodiscard]] std::span<const VariableId> scope(std::size_t position, bool only_watched);
    [[nodiscard]] std::unique_ptr<Gecode::FlatZinc::AST::Node>
    convert(const flatzinc::Value& value) const;

    const flatzinc::Instance& instance_;
    const flatzinc::Model& model_;
    ModelSpace& space_;
    Recorder& recorder_;
    Slots slots_;
    /// For an integer that `bool2int` ties to a Boolean: that Boolean.
    std::vector<flatzinc::VariableIndex> boolean_of_;
    std::vector<std::size_t> order_;
    /// The latest scope that is not the catalog's.
    std::vector<VariableId> behind_;
    VariableId empty_variable_ = VariableId::none;
    std::vector<flatzinc::Departure> departures_;
};

} // namespace cptrace::gecode
