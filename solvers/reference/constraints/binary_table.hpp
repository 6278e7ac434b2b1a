// Tables of two columns that notice when they are entailed, after Barták and Mecl (LNAI 3010).
#pragma once

#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {

/// An allowed value of x, and one of y.
using Pairs = std::vector<std::pair<Value, Value>>;

/// Each of these values of x goes with each of these of y.
struct Product {
    RangeSet x;
    RangeSet y;

    bool operator==(const Product&) const = default;
};

/// One product for each set of y's values that some value of x allows.
[[nodiscard]] std::vector<Product> rows_of(const Pairs& pairs);
/// Products that do not overlap, each with one range for x, in order of those ranges.
[[nodiscard]] std::vector<Product> rectangles_of(const Pairs& pairs);

/// Both are domain consistent, and are entailed exactly when every pair that is left is allowed.
[[nodiscard]] PropagatorPtr table_by_rows(Var x, Var y, const Pairs& pairs);
[[nodiscard]] PropagatorPtr table_by_sweep(Var x, Var y, const Pairs& pairs);

} // namespace cptrace::reference
