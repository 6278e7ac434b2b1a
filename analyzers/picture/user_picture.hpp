// The picture of a global constraint as the model states it.
#pragma once

#include <cptrace/analyzers/picture/library_variables.hpp>
#include <cptrace/analyzers/picture/picture.hpp>

namespace cptrace {

struct UserPicture {
    Picture picture;
    /// The predicate that the model calls or, if that is not known, the usual name of this one.
    std::string predicate;
    /// Sentences on how the picture still differs from the model's constraint.
    std::vector<std::string> notes;
};

/// A solver's library rewrites a constraint before the solver gets it: it shifts indices, pads
/// durations, and adds fillers. This undoes what it can, for the libraries of earlier releases too.
class UserPictures {
public:
    /// The arguments must outlive it. The second may be null.
    UserPictures(const Catalog& catalog, const ConstraintArguments* arguments)
        : catalog_(catalog), arguments_(arguments), library_(catalog, arguments) {}

    /// Nothing if there is no picture, or if the trace does not say enough for a true one.
    [[nodiscard]] std::optional<UserPicture> of(ConstraintId id);
    /// Adds a note if the library keeps some of the tasks or rectangles apart by other constraints.
    /// It looks at every constraint.
    void note_omissions(ConstraintId id, UserPicture& drawn) const;

private:
    void restore_tasks(UserPicture& drawn);
    void remove_filler(UserPicture& drawn);
    [[nodiscard]] bool restore_circuit(UserPicture& drawn);

    const Catalog& catalog_;
    const ConstraintArguments* arguments_;
    LibraryVariables library_;
};

} // namespace cptrace
