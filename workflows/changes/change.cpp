#include <cptrace/workflows/changes/change.hpp>

#include <algorithm>

namespace cptrace::tuning {

Candidate Candidate::with(const Candidate& more) const {
    Candidate result = *this;
    for (const Change& change : more.changes) {
        std::erase_if(result.changes, [&](const Change& own) { return own.slot == change.slot; });
        result.changes.push_back(change);
    }
    // The choices belong to the model's own search, so they go with it, or else bring it back.
    const auto is_choice = [](const Change& each) { return each.is_choice; };
    if (std::ranges::any_of(more.changes, &Change::leaves_search_to_solver)) {
        std::erase_if(result.changes, is_choice);
    } else if (std::ranges::any_of(more.changes, is_choice)) {
        std::erase_if(result.changes,
                      [](const Change& each) { return each.leaves_search_to_solver; });
    }
    std::ranges::sort(result.changes, {}, &Change::slot);
    return result;
}

std::string Candidate::description() const {
    std::string text;
    for (const Change& change : changes) {
        text += (text.empty() ? "" : "; ") + change.description;
    }
    return text;
}

bool Candidate::any(bool ModelChange::*property) const {
    return std::ranges::any_of(changes, property);
}

bool Candidate::is_only_search() const {
    return std::ranges::all_of(changes, &Change::is_only_search);
}

void Proposals::add_together_and_alone(const std::vector<Change>& changes) {
    constexpr std::size_t most_alone = 3;
    if (!changes.empty()) {
        starts.push_back(Candidate().with({changes}));
    }
    for (std::size_t at = 0; changes.size() > 1 && at < std::min(changes.size(), most_alone);
         ++at) {
        (at == 0 ? starts : refinements).push_back({{changes[at]}});
    }
}

} // namespace cptrace::tuning
