#include <cptrace/analyzers/diff/tree_diff.hpp>

#include <cptrace/schema/naming.hpp>

#include <algorithm>

namespace cptrace {
namespace {

/// Without spaces and brackets, with `=` for `==`, and without the number in `{line 7}`, by which
/// an introduced variable is named.
std::string normalised(std::string_view text) {
    std::string result;
    for (const char c : text) {
        const bool line_number = c >= '0' && c <= '9' && result.ends_with("{line");
        if (c != ' ' && c != '(' && c != ')' && !line_number &&
            !(c == '=' && result.ends_with('='))) {
            result += c;
        }
    }
    return result;
}

/// Reads a tree forwards, a stretch at a time.
class Cursor {
public:
    explicit Cursor(NamedTree named) : tree(named.tree), catalog(named.catalog) {}

    /// One more than the depth, or 0 at the end.
    [[nodiscard]] std::uint64_t height() const {
        return at < tree.size() ? tree.depth(position_at(at)) + std::uint64_t{1} : 0;
    }

    const TreeNode& node() {
        constexpr std::uint64_t stretch = 64;
        if (at - first_ >= held_.size()) {
            first_ = at - at % stretch;
            held_.clear();
            tree.nodes().scan(first_, first_ + stretch, [this](Position, const TreeNode& node) {
                held_.push_back(node);
                return true;
            });
        }
        return held_[at - first_];
    }

    /// Passes over the node's subtree or, with `siblings`, over those of its later siblings too.
    Parting::Side skip(bool siblings) {
        const Position parent = tree.parent(position_at(at));
        const Span rest = parent == Position::none ? tree.all() : tree.subtree(parent);
        const Span span{at, siblings ? rest.end : tree.subtree(position_at(at)).end};
        at = span.end;
        return {parent, span};
    }

    /// For a tree that has no more nodes at this depth.
    [[nodiscard]] Parting::Side nothing(std::uint32_t depth) const {
        Position parent = at == 0 ? Position::none : position_at(at - 1);
        while (parent != Position::none && tree.depth(parent) >= depth) {
            parent = tree.parent(parent);
        }
        return {parent, {at, at}};
    }

    const TreeIndex& tree;
    const Catalog& catalog;
    std::uint64_t at = 0;

private:
    std::uint64_t first_ = 0;
    std::vector<TreeNode> held_;
};

class Comparer {
public:
    Comparer(NamedTree first, NamedTree second) : a_(first), b_(second) {}

    /// Moves past the next parting, and counts the shared nodes before it.
    std::optional<Parting> next(std::uint64_t& shared) {
        for (; a_.height() == b_.height(); ++a_.at, ++b_.at, ++shared) {
            if (a_.height() == 0) {
                return std::nullopt;
            }
            const bool differ = !same_label(a_.node().label, b_.node().label);
            if (differ || a_.node().kind != b_.node().kind) {
                const auto depth = static_cast<std::uint32_t>(a_.height() - 1);
                return Parting{{a_.skip(differ), b_.skip(differ)}, depth, differ};
            }
        }
        const auto depth = static_cast<std::uint32_t>(std::max(a_.height(), b_.height()) - 1);
        return a_.height() > b_.height() ? Parting{{a_.skip(true), b_.nothing(depth)}, depth}
                                         : Parting{{a_.nothing(depth), b_.skip(true)}, depth};
    }

private:
    bool same_label(const NodeLabel& a, const NodeLabel& b) {
        if (a.kind == NodeLabel::Kind::none || b.kind == NodeLabel::Kind::none) {
            return true;
        }
        if (a.kind == NodeLabel::Kind::text || b.kind == NodeLabel::Kind::text) {
            return normalised(a_.tree.text(a_.catalog, a)) ==
                   normalised(b_.tree.text(b_.catalog, b));
        }
        return a.decision.relation == b.decision.relation && a.decision.value == b.decision.value &&
               same_variable(a.decision.variable, b.decision.variable);
    }

    bool same_variable(VariableId a, VariableId b) {
        const auto [entry, added] = known_.try_emplace(std::uint64_t{number(a)} << 32U | number(b));
        if (added) {
            const VariableDeclaration* first = a_.catalog.find(a);
            const VariableDeclaration* second = b_.catalog.find(b);
            entry->second = normalised(a_.catalog.name(a)) == normalised(b_.catalog.name(b)) ||
                            (first != nullptr && answers_to(*first, b_.catalog.name(b), false)) ||
                            (second != nullptr && answers_to(*second, a_.catalog.name(a), false));
        }
        return entry->second;
    }

    Cursor a_;
    Cursor b_;
    std::unordered_map<std::uint64_t, bool> known_;
};

std::uint64_t extent(const Parting& parting) {
    const auto& [a, b] = parting.sides;
    return a.span.end - a.span.first + b.span.end - b.span.first;
}

/// Keeps the first, and the largest of the rest.
void thin_out(std::vector<Parting>& partings, std::size_t most) {
    std::stable_sort(partings.begin() + (partings.empty() ? 0 : 1), partings.end(),
                     [](const Parting& a, const Parting& b) { return extent(a) > extent(b); });
    partings.resize(std::min(partings.size(), most));
}

} // namespace

TreeDiff diff_trees(NamedTree first, NamedTree second, std::size_t most_partings) {
    constexpr std::size_t slack = 4096;
    TreeDiff result;
    Comparer comparer(first, second);
    while (const std::optional<Parting> parting = comparer.next(result.shared)) {
        ++result.parting_count;
        result.partings.push_back(*parting);
        if (result.partings.size() > slack && result.partings.size() / 2 > most_partings) {
            thin_out(result.partings, most_partings);
        }
    }
    thin_out(result.partings, most_partings);
    for (Parting& parting : result.partings) {
        parting.sides[0].nodes = first.tree.effort(parting.sides[0].span).nodes();
        parting.sides[1].nodes = second.tree.effort(parting.sides[1].span).nodes();
    }
    return result;
}

} // namespace cptrace
