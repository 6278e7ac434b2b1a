#include <cptrace/analyzers/diff/merged_tree.hpp>
#include <cptrace/analyzers/tree/outline.hpp>

#include <map>
#include <set>

namespace cptrace {
namespace {

constexpr std::uint64_t entries_of_equal_trees = 40;

class Merger {
public:
    Merger(const TreeIndex& tree, const TreeDiff& diff, std::size_t most) : tree_(tree) {
        for (const OutlineEntry& entry :
             outline(tree, tree.all(), {diff.same() ? entries_of_equal_trees : 0})) {
            if (!entry.folded && diff.same()) {
                open_.insert(position_at(entry.span.first));
            }
        }
        for (const Parting& parting : diff.partings) {
            if (open_.size() >= most) {
                break;
            }
            const Parting::Side& own = parting.sides[0];
            partings_.emplace(std::pair(own.parent, own.span.first), &parting);
            for (Position at = own.parent; at != Position::none && open_.insert(at).second;) {
                at = tree.parent(at);
            }
        }
    }

    std::vector<MergedEntry> run() && {
        struct Level {
            Position parent;
            Span left;
        };
        for (std::vector<Level> path{{Position::none, tree_.all()}}; !path.empty();) {
            auto& [parent, left] = path.back();
            const auto level = static_cast<std::uint32_t>(path.size() - 1);
            if (const auto taken = partings_.extract({parent, left.first})) {
                add_parting(*taken.mapped(), level);
                left.first = taken.mapped()->sides[0].span.end;
            } else if (left.first == left.end) {
                path.pop_back();
            } else {
                const Position top = position_at(left.first);
                left.first = tree_.subtree(top).end;
                if (add_shared(top, level)) {
                    path.push_back({top, tree_.below(top)});
                }
            }
        }
        return std::move(entries_);
    }

private:
    void add_parting(const Parting& parting, std::uint32_t level) {
        for (const auto side : {MergedEntry::Side::first, MergedEntry::Side::second}) {
            const Span span = parting.sides.at(number(side) - 1).span;
            if (span.first < span.end) {
                entries_.push_back({side, span, level});
            }
        }
    }

    /// Closed siblings that stand together become one entry.
    bool add_shared(Position top, std::uint32_t level) {
        const bool open = open_.contains(top);
        MergedEntry* last = entries_.empty() ? nullptr : &entries_.back();
        if (!open && last != nullptr && !last->open && last->level == level &&
            last->side == MergedEntry::Side::both) {
            last->span.end = tree_.subtree(top).end;
            ++last->siblings;
        } else {
            entries_.push_back({MergedEntry::Side::both, tree_.subtree(top), level, 1, open});
        }
        return open;
    }

    const TreeIndex& tree_;
    std::set<Position> open_;
    /// By their parent, and where they stand among its children.
    std::map<std::pair<Position, std::uint64_t>, const Parting*> partings_;
    std::vector<MergedEntry> entries_;
};

} // namespace

std::vector<MergedEntry> merge_trees(const TreeIndex& first, const TreeDiff& diff,
                                     std::size_t most) {
    return Merger(first, diff, most).run();
}

} // namespace cptrace
