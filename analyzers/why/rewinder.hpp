// Walks a path backwards, and undoes its changes to the domains.
#pragma once

#include <cptrace/analyzers/why/path_log.hpp>
#include <cptrace/analyzers/why/refutation.hpp>

namespace cptrace {

/// Positions count the entries of the log's current path. It starts after the last.
class Rewinder {
public:
    Rewinder(const PathLog& log, const Catalog& catalog);

    /// The number of entries that are not yet undone.
    [[nodiscard]] std::size_t position() const { return position_; }
    [[nodiscard]] const PathLog::Entry& at(std::size_t position) const { return *path_[position]; }
    /// Undoes all from this position on.
    void rewind_to(std::size_t position);

    [[nodiscard]] const PathDomains& domains() const { return domains_; }
    [[nodiscard]] bool knows(VariableId id) const { return number(id) < domains_.now.size(); }
    /// All that a variable has lost so far.
    [[nodiscard]] Fact lost(VariableId id) const;
    /// What an entry took from its variable, unless it is no reduction.
    [[nodiscard]] Fact taken(std::size_t position) const;
    /// One more than the position of the change to the same variable before this one, or 0.
    [[nodiscard]] std::size_t earlier_change(std::size_t position) const {
        return earlier_change_[position];
    }
    [[nodiscard]] std::span<const ConstraintId> explanation(std::size_t position) const {
        return log_.explanation(at(position));
    }

    /// All that the path has, oldest first, with the nodes that they led to.
    [[nodiscard]] const std::vector<PathDecision>& decisions() const { return decisions_; }
    /// The latest decision of this id, or null.
    [[nodiscard]] const PathDecision* decision(ConstraintId id) const;
    /// The constraints and decisions in the store at the end of the path.
    [[nodiscard]] std::vector<ConstraintId> store() const;

private:
    [[nodiscard]] bool changes_domain(const Event& event) const;

    const PathLog& log_;
    std::vector<const PathLog::Entry*> path_;
    std::size_t position_;
    PathDomains domains_;
    std::vector<std::size_t> earlier_change_;
    std::vector<PathDecision> decisions_;
    std::unordered_map<ConstraintId, std::size_t> decision_positions_;
};

} // namespace cptrace
