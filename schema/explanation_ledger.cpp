#include <cptrace/schema/explanation_ledger.hpp>

#include <algorithm>

namespace cptrace {

void ExplanationLedger::apply(const EventBatch& batch, const Event& event) {
    if (event.port == Port::remove) {
        mark_stale(event.constraint());
    } else if (event.port == Port::restore) {
        restore(event.variable, batch.values(event));
    } else if (event.port == Port::reduce && event.extra != 0 && event.range_count > 0) {
        Removal removal{{}, batch.extra(event)->constraints};
        removal.values.add(batch.values(event));
        std::sort(removal.explanation.begin(), removal.explanation.end());
        removals_.resize(std::max<std::size_t>(removals_.size(), number(event.variable) + 1ULL));
        removals_[number(event.variable)].push_back(std::move(removal));
    }
}

bool ExplanationLedger::names(VariableId variable, ConstraintId constraint) const {
    const auto standing = removals(variable);
    return std::any_of(standing.begin(), standing.end(), [constraint](const Removal& removal) {
        return std::binary_search(removal.explanation.begin(), removal.explanation.end(),
                                  constraint);
    });
}

RangeSet ExplanationLedger::stale_values(VariableId variable) const {
    RangeSet values;
    for (const Removal& removal : removals(variable)) {
        if (removal.stale) {
            values.add(removal.values.ranges());
        }
    }
    return values;
}

VariableId ExplanationLedger::stale_variable() const {
    for (std::uint32_t i = 0; stale_count_ > 0 && i < removals_.size(); ++i) {
        if (!stale_values(VariableId{i}).empty()) {
            return VariableId{i};
        }
    }
    return VariableId::none;
}

void ExplanationLedger::restore(VariableId variable, Ranges values) {
    if (number(variable) >= removals_.size()) {
        return;
    }
    auto& standing = removals_[number(variable)];
    for (Removal& removal : standing) {
        removal.values.subtract(values);
        stale_count_ -= removal.stale && removal.values.empty() ? 1 : 0;
    }
    std::erase_if(standing, [](const Removal& removal) { return removal.values.empty(); });
}

void ExplanationLedger::mark_stale(ConstraintId constraint) {
    for (auto& standing : removals_) {
        for (Removal& removal : standing) {
            if (!removal.stale && std::binary_search(removal.explanation.begin(),
                                                     removal.explanation.end(), constraint)) {
                removal.stale = true;
                ++stale_count_;
            }
        }
    }
}

std::span<const ExplanationLedger::Removal> ExplanationLedger::removals(VariableId variable) const {
    if (number(variable) >= removals_.size()) {
        return {};
    }
    return removals_[number(variable)];
}

} // namespace cptrace
