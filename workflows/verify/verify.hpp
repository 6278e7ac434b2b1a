// Checks a given solution against a model.
#pragma once

#include <cptrace/analyzers/inquiry/verification.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

namespace cptrace {

struct VerifyRequest : InquiryRequest {
    /// As `read_solution` takes it.
    std::filesystem::path solution;
    /// Whether to pass over names that are no variables of the model.
    bool ignores_unknown = false;
};

/// Throws Error for a faulty model, and for a solution that does not fit its variables.
[[nodiscard]] Verification verify(const VerifyRequest& request);

} // namespace cptrace
