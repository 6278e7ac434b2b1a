// Samples the domains with which some constraints have to propagate in a run.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/schema/arguments.hpp>
#include <cptrace/schema/state.hpp>

#include <random>

namespace cptrace {

/// A sample is the bounds of a scope, just after something other than its constraint has reduced
/// it. Every such moment is as likely to be kept as any other, except that scopes with an empty
/// domain or no open one are left out.
class DomainSampler final : public Analyzer {
public:
    struct Scope {
        /// It may be `none`.
        ConstraintId constraint = ConstraintId::none;
        std::vector<Term> terms;
    };

    /// The source must outlive it.
    DomainSampler(const Source& source, std::vector<Scope> scopes, std::size_t most);

    [[nodiscard]] PortSet needs() const override { return {Port::new_variable, Port::reduce}; }
    void consume(const EventBatch& batch) override;

    std::vector<std::vector<Range>> samples;

private:
    void offer(const Scope& scope);

    ObservedState state_;
    std::vector<Scope> scopes_;
    std::unordered_multimap<VariableId, const Scope*> scopes_of_;
    std::size_t most_;
    std::uint64_t offered_ = 0;
    std::mt19937_64 random_;
    std::vector<Range> box_;
};

} // namespace cptrace
