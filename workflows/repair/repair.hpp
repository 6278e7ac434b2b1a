// Finds the solution that is nearest to an old one, after the model or its data has changed.
#pragma once

#include <cptrace/analyzers/inquiry/repair.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

namespace cptrace {

struct RepairRequest : InquiryRequest {
    /// As `read_solution` takes it.
    std::filesystem::path old;
    bool ignores_unknown = false;
    /// The names of the variables and arrays whose changes count. With none, all do that have no
    /// definition.
    std::vector<std::string> variables;
    /// Whether to use the incomplete search alone, and the values that it may try for a variable.
    bool is_bounded = false;
    unsigned budget = 5;
};

/// Throws Error for a faulty model, and for an old solution that does not fit its variables.
[[nodiscard]] Repair repair(const RepairRequest& request);

} // namespace cptrace
