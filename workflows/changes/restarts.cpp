// Restarts, with a search that differs each time.
#include <cptrace/workflows/changes/kinds.hpp>
#include <cptrace/workflows/changes/search_edits.hpp>

namespace cptrace::tuning {

void propose_restarts(const Subject& subject, Proposals& proposals) {
    if (subject.text.solve_item() == nullptr) {
        return;
    }
    const SearchEdits search(subject);
    const Candidate luby = search.restart("restart_luby(100)");
    const Candidate random = search.choose_values("indomain_random");
    proposals.starts = {luby.with(search.follow_failures()), luby.with(search.drop_search()),
                        luby.with(search.follow_failures()).with(random)};
    const std::vector<const DeclaredArray*> failing = search.failing();
    for (const std::string_view values : {"indomain_random", "indomain_min", "indomain_max"}) {
        for (const std::ptrdiff_t most : {8, 3}) {
            const auto end = failing.begin() + std::min(most, std::ssize(failing));
            proposals.starts.push_back(
                luby.with(search.branch_first({failing.begin(), end}, "dom_w_deg", values)));
        }
    }
    proposals.starts.insert(proposals.starts.begin() + 4, luby.with(random));
    if (!subject.has_solution) {
        // Where a first solution is a matter of luck, many random dives beat one long search.
        proposals.starts.insert(proposals.starts.begin() + 1,
                                {proposals.starts[2], luby.with(random),
                                 search.restart("restart_luby(10)").with(random)});
    }
    proposals.refinements = {
        luby, search.restart("restart_constant(100)"), search.restart("restart_luby(1000)"),
        search.restart("restart_geometric(1.5, 100)"), search.restart("restart_luby(10)")};
}

} // namespace cptrace::tuning
