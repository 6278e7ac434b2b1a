#include <cptrace/analyzers/domains/domain_sampler.hpp>

#include <algorithm>

namespace cptrace {

DomainSampler::DomainSampler(const Source& source, std::vector<Scope> scopes, std::size_t most)
    : state_(source.catalog(), source.header().depth_first), scopes_(std::move(scopes)),
      most_(most) {
    for (const Scope& scope : scopes_) {
        for (const Term term : scope.terms) {
            scopes_of_.emplace(term.variable, &scope);
        }
    }
}

void DomainSampler::consume(const EventBatch& batch) {
    for (const Event& event : batch.events) {
        state_.apply(batch, event);
        if (event.port != Port::reduce) {
            continue;
        }
        const auto [first, end] = scopes_of_.equal_range(event.variable);
        for (auto each = first; each != end; ++each) {
            const ConstraintId own = each->second->constraint;
            if (own == ConstraintId::none || own != event.constraint()) {
                offer(*each->second);
            }
        }
    }
}

void DomainSampler::offer(const Scope& scope) {
    box_.clear();
    for (const Term term : scope.terms) {
        if (term.is_constant()) {
            box_.push_back({term.value, term.value});
            continue;
        }
        if (!state_.declared(term.variable) || state_.domain(term.variable).values.empty()) {
            return;
        }
        const RangeSet& values = state_.domain(term.variable).values;
        box_.push_back({values.min(), values.max()});
    }
    if (std::ranges::all_of(box_, [](Range range) { return range.low == range.high; })) {
        return;
    }
    ++offered_;
    if (samples.size() < most_) {
        samples.push_back(box_);
    } else if (const std::uint64_t place = random_() % offered_; place < most_) {
        samples[place] = box_;
    }
}

} // namespace cptrace
