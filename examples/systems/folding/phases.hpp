// The phased search of Dal Palù, Dovier and Fogolari: it folds one stretch of the chain as well as
// it can, freezes it, and goes on to a longer one.
#pragma once

#include "common/marked_model.hpp"

namespace systems::folding {

using Numbers = std::vector<std::int64_t>;

/// Residues, counted from 1.
using Stretch = cptrace::Range;

inline constexpr const char* no_fold = "no fold has these helices, strands and bridges";

struct PhaseOptions {
    /// The most torsions that one phase decides.
    std::int64_t unknowns = 10;
    /// The cut is tried after so many of them. 0 is never.
    std::int64_t cut_every = 3;
};

struct Fold {
    std::int64_t energy = 0;
    /// Three for each residue.
    Numbers positions;
};

class Folder {
public:
    /// `protein.mzn` with its data. Throws cptrace::Error.
    Folder(const cptrace::flatzinc::ModelRequest& request, PhaseOptions options,
           const std::atomic<bool>& stop);

    /// The stretch for the next phase. Nothing once the whole chain is folded.
    [[nodiscard]] std::optional<Stretch> next_stretch() const;
    /// Minimises the energy within the stretch, and freezes it.
    [[nodiscard]] cptrace::Summary fold(Stretch stretch,
                                        const cptrace::reference::Recording& recording);

    /// Each solution of a phase also places the rest of the chain, in the first way that fits.
    [[nodiscard]] const std::optional<Fold>& best() const { return best_; }

private:
    [[nodiscard]] std::int64_t unknowns_in(Stretch stretch) const;
    /// The open torsions that are inside the stretch, or the others, outwards from the anchor.
    [[nodiscard]] cptrace::reference::Vars open_torsions(const cptrace::reference::Vars& torsions,
                                                         Stretch stretch, bool inside) const;

    MarkedModel model_;
    PhaseOptions options_;
    const std::atomic<bool>& stop_;
    /// -1 for one that is neither known nor frozen.
    Numbers torsions_;
    /// The direction of the step to the anchor's third residue, once it is frozen.
    std::optional<std::int64_t> first_bend_;
    std::int64_t anchor_;
    Stretch placed_;
    std::optional<Fold> best_;
};

} // namespace systems::folding
