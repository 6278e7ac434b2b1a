// Large neighbourhood search, which keeps a part of the best solution at each restart.
#include <cptrace/workflows/changes/kinds.hpp>
#include <cptrace/workflows/changes/search_edits.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

using Arrays = std::vector<const DeclaredArray*>;

/// The first array that the search decides, all of those, the next ones, and the most failing.
std::vector<Arrays> neighbourhoods_of(const SearchEdits& search) {
    constexpr std::size_t most = 5;
    const Arrays decided = search.decided();
    std::vector<Arrays> all;
    const auto add = [&](const Arrays& arrays) {
        if (all.size() < most && std::ranges::count(all, arrays) == 0) {
            all.push_back(arrays);
        }
    };
    for (std::size_t at = 0; at < std::min<std::size_t>(decided.size(), 3); ++at) {
        add({decided[at]});
        add(decided);
    }
    for (const DeclaredArray* const array : search.failing()) {
        add({array});
    }
    return all;
}

} // namespace

void propose_neighbourhood(const Subject& subject, Proposals& proposals) {
    if (subject.text.solve_item() == nullptr || subject.goal == Goal::satisfy) {
        return;
    }
    if (subject.proved_on) {
        if (subject.instance_count > 1) {
            proposals.notes.push_back(fmt::format(
                "Neighbourhood search was not tried, since it would lose the proof on {}. To try "
                "it, give only data that the model does not finish.",
                *subject.proved_on));
        }
        return;
    }
    const SearchEdits search(subject);
    const Candidate luby = search.restart("restart_luby(100)");
    const Candidate varied = luby.with(search.follow_failures());
    const Candidate random = varied.with(search.choose_values("indomain_random"));
    const std::vector<Arrays> neighbourhoods = neighbourhoods_of(search);
    for (const Arrays& arrays : neighbourhoods) {
        // Without a solution there is nothing to keep, so another change must find one first.
        if (subject.has_solution) {
            proposals.starts.push_back(varied.with(search.relax(arrays, 70)));
            proposals.starts.push_back(luby.with(search.relax(arrays, 85)));
        }
        if (subject.has_solution && arrays == neighbourhoods[0]) {
            proposals.starts.push_back(random.with(search.relax(arrays, 85)));
            proposals.starts.push_back(
                luby.with(search.drop_search()).with(search.relax(arrays, 70)));
        }
    }
    for (const int percent : {85, 60, 93}) {
        for (const Arrays& arrays : neighbourhoods) {
            proposals.refinements.push_back(luby.with(search.relax(arrays, percent)));
        }
    }
}

} // namespace cptrace::tuning
