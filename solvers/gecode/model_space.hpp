// The Gecode space of a FlatZinc model.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

#include <gecode/flatzinc.hh>

#include <memory>

namespace cptrace::gecode {

/// A variable of the trace that is not yet fixed, and its implementation in one space.
struct OpenVariable {
    Gecode::VarImpBase* implementation;
    VariableId id;
    VariableType type;
};

/// Gecode's FlatZinc space, which its constraint posters need, and a list of the open variables.
/// The list is how the recorder finds them in a copy without subscribing to them.
class ModelSpace final : public Gecode::FlatZinc::FlatZincSpace {
public:
    explicit ModelSpace(Gecode::Rnd& random) : FlatZincSpace(random) {}

    void set_open_variables(std::span<const OpenVariable> variables);
    /// It may still hold variables that were fixed since the space was copied.
    [[nodiscard]] std::span<const OpenVariable> open_variables() const { return open_; }

    /// Whether a variable that the search leaves to the completion is still open.
    [[nodiscard]] bool needs_completion() const;

    [[nodiscard]] std::unique_ptr<ModelSpace> duplicate() const {
        return std::unique_ptr<ModelSpace>(static_cast<ModelSpace*>(clone()));
    }

private:
    ModelSpace(ModelSpace& other);
    Gecode::Space* copy() override { return new ModelSpace(*this); }

    std::span<OpenVariable> open_;
};

/// For each variable of the model, its position in the space's array for its type, or -1.
using Slots = std::vector<int>;

/// Shrinks the space's arrays to the variables that the search reads back, since every copy pays
/// for them: those printed, the objective, and `also`.
[[nodiscard]] Slots keep_only_needed(ModelSpace& space, const flatzinc::Model& model,
                                     const Slots& slots,
                                     std::span<const flatzinc::VariableIndex> also);

/// The values of one of Gecode's range iterators.
template <class Iterator>
[[nodiscard]] RangeSet to_range_set(Iterator ranges) {
    std::vector<Range> result;
    for (; ranges(); ++ranges) {
        result.push_back({ranges.min(), ranges.max()});
    }
    return RangeSet(std::move(result));
}

} // namespace cptrace::gecode
