#include <cptrace/analyzers/bench/totals.hpp>

#include <algorithm>
#include <map>

namespace cptrace {

const BenchRun* RunGroup::median() const {
    std::vector<const BenchRun*> ranked = runs;
    std::erase_if(ranked, [](const BenchRun* run) { return !run->error.empty(); });
    std::ranges::sort(ranked, {}, [](const BenchRun* run) {
        const double objective = run->objective.index() == 0 ? 0 : value_of(run->objective);
        return std::tuple(!run->is_solved(), !run->has_solution(),
                          run->goal == Goal::maximize ? -objective : objective, run->cpu_seconds);
    });
    return ranked.empty() ? nullptr : ranked[ranked.size() / 2];
}

std::vector<RunGroup> group_runs(std::span<const BenchRun> runs) {
    std::vector<RunGroup> groups;
    std::map<std::pair<Contender, std::string>, std::size_t> positions;
    for (const BenchRun& run : runs) {
        const auto [entry, is_new] =
            positions.try_emplace({run.contender, run.data}, groups.size());
        if (is_new) {
            groups.push_back({run.contender, run.data});
        }
        groups[entry->second].runs.push_back(&run);
    }
    return groups;
}

std::vector<ContenderTotals> totals_by_contender(std::span<const BenchRun> runs) {
    std::vector<ContenderTotals> all;
    for (const BenchRun& run : runs) {
        auto own = std::ranges::find(all, run.contender, &ContenderTotals::contender);
        own = own != all.end() ? own : all.insert(own, {run.contender});
        ++own->runs;
        own->sampled_seconds += run.sampled_seconds;
        if (run.is_solved()) {
            own->solve_times.push_back(run.cpu_seconds);
        }
        for (const BenchRun::Line& line : run.lines) {
            const auto known = std::ranges::find_if(own->lines, [&](const BenchRun::Line& each) {
                return each.line == line.line && each.file == line.file;
            });
            if (known != own->lines.end()) {
                known->seconds += line.seconds;
            } else {
                own->lines.push_back(line);
            }
        }
    }
    for (ContenderTotals& own : all) {
        std::ranges::sort(own.solve_times);
        std::ranges::stable_sort(own.lines, std::greater(), &BenchRun::Line::seconds);
    }
    return all;
}

} // namespace cptrace
