#include <cptrace/analyzers/check/check.hpp>

namespace cptrace {

Check::Check(const Source& source, const CheckOptions& options)
    : result_{options.profile.value_or(
          profile_named(source.header().profile).value_or(SolverProfile::generic))},
      checker_(source.header(), source.catalog(), result_.profile,
               [this, limit = options.limit](Violation violation) {
                   if (++result_.violation_count <= limit) {
                       result_.violations.push_back(std::move(violation));
                   }
               }) {
    for (const RuleDescription& rule : all_rules()) {
        const PortSet missing = rule.needs - source.header().ports;
        if (rule.in(result_.profile) && !missing.empty()) {
            result_.unchecked.push_back({rule.rule, missing});
        }
    }
}

void Check::consume(const EventBatch& batch) {
    checker_.consume(batch);
    result_.events += batch.events.size();
    result_.level_dropped_at = checker_.level_dropped_at();
}

} // namespace cptrace
