#include <cptrace/solvers/reference/kernel/explanations.hpp>

namespace cptrace::reference {

const Explanation& Explanations::record(Var x, Ranges removed, Constraint reducer,
                                        const Watches& reads, Var unread) {
    histories_.resize(store_.variables());
    const Explanation own{reducer};
    std::vector<const Explanation*> parts{&own};
    for (const auto [y, events] : reads) {
        if (y == unread || histories_[number(y)].removals.empty()) {
            continue;
        }
        if ((events & on::domain) != 0 || ((events & on::value) != 0 && store_.fixed(y))) {
            parts.push_back(&of_part(y, Part::all));
            continue;
        }
        if ((events & on::min) != 0) {
            parts.push_back(&of_part(y, Part::below));
        }
        if ((events & on::max) != 0) {
            parts.push_back(&of_part(y, Part::above));
        }
    }
    Removal removal{{}, union_of(parts)};
    removal.values.add(removed);
    History& history = histories_[number(x)];
    history.unions = {};
    return history.removals.emplace_back(std::move(removal)).explanation;
}

const Explanation& Explanations::of_part(Var x, Part part) {
    histories_.resize(store_.variables());
    History& history = histories_[number(x)];
    std::optional<Explanation>& known = history.unions.at(number(part));
    if (known) {
        return *known;
    }
    std::vector<const Explanation*> parts;
    for (const Removal& removal : history.removals) {
        if (part == Part::all || (part == Part::below ? removal.values.min() < store_.min(x)
                                                      : removal.values.max() > store_.max(x))) {
            parts.push_back(&removal.explanation);
        }
    }
    return known.emplace(union_of(parts));
}

Explanation Explanations::union_of(std::span<const Explanation* const> parts) {
    Explanation all;
    for (const Explanation* part : parts) {
        const std::ptrdiff_t old = std::ssize(all);
        for (const Constraint member : *part) {
            seen_.resize(std::max<std::size_t>(seen_.size(), number(member) + 1));
            if (!seen_[number(member)]) {
                seen_[number(member)] = true;
                all.push_back(member);
            }
        }
        std::inplace_merge(all.begin(), all.begin() + old, all.end());
    }
    for (const Constraint member : all) {
        seen_[number(member)] = false;
    }
    return all;
}

Explanation Explanations::of(Var x, Value value) const {
    if (number(x) < histories_.size()) {
        for (const Removal& removal : histories_[number(x)].removals) {
            if (removal.values.contains(value)) {
                return removal.explanation;
            }
        }
    }
    return {};
}

std::vector<Explanations::Restoration>
Explanations::withdraw(std::span<const Constraint> constraints) {
    std::vector<Restoration> restorations;
    for (std::uint32_t x = 0; x < histories_.size(); ++x) {
        RangeSet values;
        std::erase_if(histories_[x].removals, [&](const Removal& removal) {
            const bool void_now = std::ranges::any_of(constraints, [&](Constraint gone) {
                return std::ranges::binary_search(removal.explanation, gone);
            });
            values.add(void_now ? removal.values.ranges() : Ranges());
            return void_now;
        });
        if (!values.empty()) {
            histories_[x].unions = {};
            restorations.push_back({Var{x}, std::move(values)});
        }
    }
    return restorations;
}

} // namespace cptrace::reference
