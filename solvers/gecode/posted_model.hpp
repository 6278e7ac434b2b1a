// A model in a space of its own, with its branchers, before any propagation.
#pragma once

#include <cptrace/solvers/gecode/branching.hpp>
#include <cptrace/solvers/gecode/poster.hpp>

namespace cptrace::gecode {

struct PostedModel {
    /// The recorder's sampler is started on `sampled`, unless that is null. Throws Error.
    PostedModel(const flatzinc::Instance& instance, const flatzinc::SolveOptions& options,
                Recorder& recorder, Emitter* sampled, const std::atomic<bool>& stop,
                const HeuristicReader::Note& note);

    /// Makes the root cheaper to copy, and leaves it the variables that a search may decide on.
    void keep_only_decided();

    /// Does in a copy of the root what a brancher or a bound would do. It needs the root's arrays.
    void post(ModelSpace& space, const Decision& decision) const;
    /// Whether the decision's variable has a value that keeps it, and one that does not.
    [[nodiscard]] bool splits(const ModelSpace& space, const Decision& decision) const;
    /// Of a variable in the root's arrays. Throws Error if there is no such variable.
    [[nodiscard]] std::pair<VariableType, int> place_of(VariableId id) const;

    const flatzinc::Instance& instance;
    Gecode::Rnd random;
    std::unique_ptr<ModelSpace> root;
    Poster poster;
    /// The constraint that failed as it was posted, if any.
    ConstraintId failed;
    Branching branching;
    /// Of the root's arrays.
    Slots slots = poster.slots();
};

} // namespace cptrace::gecode
