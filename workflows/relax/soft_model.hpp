// A model with soft constraints, compiled once with a mark for the penalty of each.
#pragma once

#include <cptrace/analyzers/inquiry/relaxation.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

namespace cptrace {

/// A penalty is a cost, or else what a rating lacks to 1, in millionths.
inline constexpr std::int64_t full_rating = 1'000'000;

struct SoftModel {
    struct Instance {
        ModelPiece place;
        std::string indices;
        bool is_wish = false;
    };

    Probe probe;
    bool is_weighted = false;
    /// One for each mark.
    std::vector<Instance> instances;
    /// Their positions, in the order of the text.
    std::vector<std::size_t> order;
};

/// Whether it includes the library.
[[nodiscard]] bool has_soft_constraints(const flatzinc::ModelSource& source);

/// Nothing if time runs out. Throws Error, also for a soft constraint that is under another
/// operator, and for a model with both ratings and costs.
[[nodiscard]] std::optional<SoftModel> compile_soft_model(const Inquiry& inquiry);

} // namespace cptrace
