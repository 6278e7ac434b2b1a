// Proposes changes to any text, as if all its lines were hot and all its variables small.
#pragma once

#include <cptrace/workflows/changes/kinds.hpp>

namespace cptrace::test {

/// The edits of each start whose own edits do not overlap.
inline std::vector<std::vector<tuning::Edit>> proposed_edits(const tuning::ModelText& text,
                                                             const std::set<std::string>& kinds) {
    tuning::Subject subject{.text = text, .goal = Goal::minimize, .has_solution = true};
    subject.instance = [](std::size_t /*at*/) { return nullptr; };
    for (const auto& [name, declaration] : text.variables()) {
        subject.arrays.push_back({.name = name,
                                  .list = name,
                                  .open = 2,
                                  .largest_domain = 4,
                                  .decisions = 1,
                                  .failures = 1});
    }
    for (const tuning::ModelItem& item : text.own_items()) {
        subject.heat[item.line] = 1;
    }
    std::vector<std::vector<tuning::Edit>> all;
    for (const tuning::Candidate& start : propose(subject, kinds).starts) {
        if (auto edits = text.edits_of(start)) {
            all.push_back(std::move(*edits));
        }
    }
    return all;
}

inline std::set<std::string> all_change_kinds() {
    const std::vector<std::string> names = tuning::kind_names();
    return {names.begin(), names.end()};
}

} // namespace cptrace::test
