// The Gecode space of a FlatZinc model.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/gecode/open_variables.hpp>
#include <cptrace/tracer/emitting/sampler.hpp>

#include <gecode/flatzinc.hh>

#include <memory>

namespace cptrace::gecode {

/// Gecode's FlatZinc space, which its constraint posters need, and a list of the open variables.
class ModelSpace final : public Gecode::FlatZinc::FlatZincSpace {
public:
    explicit ModelSpace(Gecode::Rnd& random) : FlatZincSpace(random) {}

    [[nodiscard]] OpenVariables& open_variables() { return open_; }

    /// Whether a variable that the search leaves to the completion is still open.
    [[nodiscard]] bool needs_completion() const;

    [[nodiscard]] std::unique_ptr<ModelSpace> duplicate() const {
        return std::unique_ptr<ModelSpace>(static_cast<ModelSpace*>(clone()));
    }

private:
    ModelSpace(ModelSpace& other);
    Gecode::Space* copy() override { return new ModelSpace(*this); }

    OpenVariables open_;
};

/// These charge their time to copying, and leave the sampler on the search.
[[nodiscard]] std::unique_ptr<ModelSpace> timed_copy(const ModelSpace& space, Sampler& sampler);
void timed_discard(std::unique_ptr<ModelSpace>& space, Sampler& sampler);

/// For each variable of the model, its position in the space's array for its type, or -1.
using Slots = std::vector<int>;

/// No solution in the space is better. Empty if there is no objective, or it has no bound.
[[nodiscard]] Objective objective_bound(const ModelSpace& space, const flatzinc::Model& model,
                                        const Slots& slots);

/// Shrinks the space's arrays to the variables that the search reads back, since every copy pays
/// for them: those printed, the objective, and `also`.
[[nodiscard]] Slots keep_only_needed(ModelSpace& space, const flatzinc::Model& model,
                                     const Slots& slots,
                                     std::span<const flatzinc::VariableIndex> also);

} // namespace cptrace::gecode
