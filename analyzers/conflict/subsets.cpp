#include <cptrace/analyzers/conflict/subsets.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace {
namespace {

Members ascending(Members members) {
    std::sort(members.begin(), members.end());
    return members;
}

/// Each branch bars the members that its elder siblings chose, so that no set is found twice.
void extend(const std::vector<Members>& conflicts, const Members& chosen, Members barred,
            std::size_t size, std::size_t most, std::vector<Members>& found) {
    const auto missed = std::find_if(conflicts.begin(), conflicts.end(), [&](const Members& each) {
        return without(each, chosen).size() == each.size();
    });
    if (missed == conflicts.end() || chosen.size() == size) {
        if (missed == conflicts.end() && chosen.size() == size) {
            found.push_back(chosen);
        }
        return;
    }
    for (const std::size_t member : without(*missed, barred)) {
        if (found.size() < most) {
            extend(conflicts, united(chosen, {member}), barred, size, most, found);
            barred = united(barred, {member});
        }
    }
}

} // namespace

Members first_positions(std::size_t count) {
    Members all(count);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

Members united(const Members& first, const Members& second) {
    Members result;
    std::set_union(first.begin(), first.end(), second.begin(), second.end(),
                   std::back_inserter(result));
    return result;
}

Members without(const Members& all, const Members& dropped) {
    Members result;
    std::set_difference(all.begin(), all.end(), dropped.begin(), dropped.end(),
                        std::back_inserter(result));
    return result;
}

Shrunk shrink(std::vector<std::size_t> ordered, const std::function<Verdict(const Members&)>& test,
              const std::function<bool()>& give_up) {
    Shrunk result{ascending(ordered)};
    std::size_t step = ordered.size() / 2;
    for (auto next = ordered.begin(); next != ordered.end();) {
        if (give_up()) {
            result.minimal = false;
            break;
        }
        step = std::clamp<std::size_t>(step, 1, ordered.end() - next);
        Members rest = without(result.members, ascending({next, next + step}));
        const Verdict verdict = test(rest);
        if (verdict == Verdict::unsatisfiable) {
            result.members = std::move(rest);
            next += step;
            step *= 2;
        } else if (step > 1) {
            step /= 2;
        } else {
            result.minimal &= verdict == Verdict::satisfiable;
            ++next;
        }
    }
    return result;
}

std::vector<Members> hitting_sets(const std::vector<Members>& conflicts, std::size_t size,
                                  std::size_t most) {
    std::vector<Members> found;
    extend(conflicts, {}, {}, size, most, found);
    return found;
}

} // namespace cptrace
