// Solves FlatZinc within the test's own process, on either solver.
#pragma once

#include "workspace.hpp"

#include <cptrace/analyzers/audit/audit.hpp>
#include <cptrace/solvers/reference/solve.hpp>

#include <set>

namespace cptrace::test {

inline constexpr std::array reference_profiles{
    reference::Family::indexical, reference::Family::event, reference::Family::explaining};

class FlatZincRun {
public:
    /// The values of the variables, in the order of their ids. A set counts as 0.
    using Tuple = std::vector<std::int64_t>;

    explicit FlatZincRun(const std::string& text);

    /// All the solutions, or each better one. With no options, on Gecode.
    std::multiset<Tuple> solve(const std::optional<reference::Options>& options,
                               Level level = Level::full, std::uint64_t node_limit = 0);
    /// By trying each tuple on the definitions that `audit` has.
    [[nodiscard]] std::multiset<Tuple> brute_force() const;

    // Of the latest run.
    [[nodiscard]] std::unique_ptr<Source> trace() const;
    /// The first rule that the trace breaks, or empty.
    [[nodiscard]] std::string broken_rule() const;
    [[nodiscard]] AuditResult audit(const AuditOptions& options = {}) const;

    Workspace folder;
    flatzinc::Instance instance;
    Summary summary;
};

/// A tenth under the sanitizers, and ten times as many if CPTRACE_THOROUGH is set.
[[nodiscard]] unsigned seeds(unsigned count);

} // namespace cptrace::test
