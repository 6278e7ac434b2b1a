#include <cptrace/workflows/changes/kinds.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

struct ChangeKind {
    std::string_view name;
    void (*propose)(const Subject&, Proposals&);
};

/// The starts are tried one from each kind in turn, in this order.
constexpr std::array change_kinds{
    ChangeKind{"neighbourhood", propose_neighbourhood},
    ChangeKind{"restarts", propose_restarts},
    ChangeKind{"branching", propose_branching},
    ChangeKind{"global", propose_global},
    ChangeKind{"implied", propose_implied},
    ChangeKind{"symmetry", propose_symmetry},
    ChangeKind{"bounds", propose_bounds},
    ChangeKind{"table", propose_table},
    ChangeKind{"strength", propose_strength},
    ChangeKind{"redundancy", propose_redundancy},
};

std::vector<Candidate> interleaved(const std::vector<Proposals>& all,
                                   std::vector<Candidate> Proposals::*list) {
    std::vector<Candidate> result;
    bool has_more = true;
    for (std::size_t at = 0; has_more; ++at) {
        has_more = false;
        for (const Proposals& own : all) {
            if (at < (own.*list).size()) {
                has_more = true;
                result.push_back(Candidate().with((own.*list)[at]));
            }
        }
    }
    return result;
}

} // namespace

std::vector<std::string> kind_names() {
    std::vector<std::string> names;
    names.reserve(change_kinds.size());
    for (const ChangeKind& kind : change_kinds) {
        names.emplace_back(kind.name);
    }
    names.insert(names.end(), {"compiler-level", "free-search", "solver"});
    return names;
}

Proposals propose(const Subject& subject, const std::set<std::string>& wanted) {
    std::vector<Proposals> all;
    Proposals result;
    for (const ChangeKind& kind : change_kinds) {
        if (wanted.contains(std::string(kind.name))) {
            kind.propose(subject, all.emplace_back());
            std::ranges::copy(all.back().notes, std::back_inserter(result.notes));
        }
    }
    result.starts = interleaved(all, &Proposals::starts);
    result.refinements = interleaved(all, &Proposals::refinements);
    if (subject.text.solve_item() == nullptr) {
        result.notes.push_back(subject.text.name() +
                               " has no solve item of its own, so no other search was tried.");
    }
    return result;
}

} // namespace cptrace::tuning
