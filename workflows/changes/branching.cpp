// Other arrays to branch on first, and other choices of variable and value.
#include <cptrace/workflows/changes/kinds.hpp>
#include <cptrace/workflows/changes/search_edits.hpp>

namespace cptrace::tuning {

void propose_branching(const Subject& subject, Proposals& proposals) {
    constexpr std::size_t most_arrays = 3;
    if (subject.text.solve_item() == nullptr) {
        return;
    }
    const SearchEdits search(subject);
    const std::vector<const DeclaredArray*> failing = search.failing();
    const std::vector<const DeclaredArray*> decided = search.decided();
    proposals.starts = {search.drop_search(), search.follow_failures(), search.flip_values()};
    proposals.refinements = {search.flip_values(), search.follow_failures(), search.drop_search()};
    for (std::size_t at = 0; at < std::min(failing.size(), most_arrays); ++at) {
        if (decided.empty() || failing[at] != decided[0] || !failing[at]->is_searched) {
            for (const std::string_view values : {"indomain_min", "indomain_max"}) {
                proposals.starts.push_back(search.branch_first({failing[at]}, "dom_w_deg", values));
            }
        }
    }
    proposals.starts.push_back(search.choose_variables("first_fail"));
    proposals.starts.push_back(search.split_objective());
    for (const std::string_view choice :
         {"indomain_random", "indomain_split", "indomain_min", "indomain_max", "indomain_median"}) {
        proposals.refinements.push_back(search.choose_values(choice));
    }
    for (const std::string_view choice : {"first_fail", "smallest", "input_order", "largest"}) {
        proposals.refinements.push_back(search.choose_variables(choice));
    }
    for (std::size_t at = 1; at < std::min(decided.size(), most_arrays); ++at) {
        proposals.refinements.push_back(
            search.branch_first({decided[at]}, "first_fail", "indomain_min"));
    }
    if (search.has_set_search()) {
        proposals.starts.push_back(search.choose_variables("smallest"));
        for (const std::string_view choice : {"outdomain_max", "outdomain_min"}) {
            proposals.starts.push_back(search.choose_values(choice));
        }
    }
}

} // namespace cptrace::tuning
