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
    proposals.starts = {luby.with(search.follow_failures()),
                        luby.with(search.follow_failures()).with(random), luby.with(random)};
    std::vector<const DeclaredArray*> failing = search.failing();
    failing.resize(std::min<std::size_t>(failing.size(), 3));
    for (const auto& arrays : {failing, search.decided()}) {
        for (const std::string_view values : {"indomain_min", "indomain_max"}) {
            if (arrays.size() > 1) {
                proposals.starts.push_back(
                    luby.with(search.branch_first(arrays, "dom_w_deg", values)));
            }
        }
    }
    proposals.refinements = {
        luby, search.restart("restart_constant(100)"), search.restart("restart_luby(1000)"),
        search.restart("restart_geometric(1.5, 100)"), search.restart("restart_luby(10)")};
}

} // namespace cptrace::tuning
