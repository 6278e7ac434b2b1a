#include <cptrace/analyzers/tree/repeats.hpp>

#include <algorithm>

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace cptrace {
namespace {

std::uint64_t mixed(std::uint64_t seed, std::uint64_t a, std::uint64_t b = 0) {
    const std::array words{a, b};
    return XXH3_64bits_withSeed(words.data(), sizeof(words), seed);
}

/// Of what a label says, whatever the reason for its decision.
std::uint64_t label_hash(const NodeLabel& label) {
    const Decision& decision = label.decision;
    return mixed(number(label.kind) * 8U + number(decision.relation), number(decision.variable),
                 static_cast<std::uint64_t>(decision.value));
}

/// By position, from the start of the span.
std::vector<std::uint64_t> subtree_hashes(const TreeIndex& tree, Span span, Likeness likeness) {
    std::vector<std::uint64_t> hashes(span.end - span.first);
    std::vector<std::pair<Position, std::uint64_t>> open;
    const auto close_up_to = [&](Position parent) {
        while (!open.empty() && open.back().first != parent) {
            const auto [child, label] = open.back();
            open.pop_back();
            if (!open.empty()) {
                std::uint64_t& hash = hashes[number(open.back().first) - span.first];
                hash = mixed(hash, hashes[number(child) - span.first], label);
            }
        }
    };
    tree.nodes().scan(span.first, span.end, [&](Position at, const TreeNode& node) {
        close_up_to(tree.parent(at));
        hashes[number(at) - span.first] = number(node.kind);
        open.emplace_back(at, likeness == Likeness::labels ? label_hash(node.label) : 0);
        return true;
    });
    close_up_to(Position::none);
    return hashes;
}

/// For each hash, the first subtree that has it. An unordered_map would take ten times the memory.
class FirstSeen {
public:
    FirstSeen(const std::vector<std::uint64_t>& hashes, std::uint64_t most)
        : hashes_(hashes), slots_(std::bit_ceil(most + most / 2 + 1), free) {}

    std::uint32_t first_like(std::uint32_t at) {
        for (std::uint64_t probe = hashes_[at];; ++probe) {
            std::uint32_t& slot = slots_[probe & (slots_.size() - 1)];
            if (slot == free || hashes_[slot] == hashes_[at]) {
                return slot = std::min(slot, at);
            }
        }
    }

private:
    static constexpr std::uint32_t free = UINT32_MAX;

    const std::vector<std::uint64_t>& hashes_;
    std::vector<std::uint32_t> slots_;
};

} // namespace

Repeats find_repeats(const TreeIndex& tree, Span span, Likeness likeness,
                     const RepeatOptions& options) {
    const std::vector<std::uint64_t> hashes = subtree_hashes(tree, span, likeness);
    const auto size_at = [&](std::uint64_t at) { return tree.subtree(position_at(at)).end - at; };
    std::uint64_t candidates = 0;
    for (std::uint64_t at = span.first; at < span.end; ++at) {
        candidates += size_at(at) >= options.smallest ? 1 : 0;
    }
    FirstSeen seen(hashes, candidates);
    std::unordered_map<std::uint32_t, Repeat> groups;
    for (std::uint64_t at = span.first; at < span.end;) {
        const std::uint64_t size = size_at(at);
        const auto offset = static_cast<std::uint32_t>(at - span.first);
        const std::uint32_t first = size < options.smallest ? offset : seen.first_like(offset);
        if (first != offset) {
            Repeat& group = groups[first];
            if (group.copies++ == 0) {
                group = {size, 0, 2, {position_at(span.first + first)}};
            }
            if (group.tops.size() < options.tops) {
                group.tops.push_back(position_at(at));
            }
        }
        at += first == offset && size >= options.smallest ? 1 : size;
    }

    Repeats result{likeness, {}, groups.size()};
    for (auto& [first, group] : groups) {
        result.wasted += group.wasted();
        result.groups.push_back(std::move(group));
    }
    std::sort(result.groups.begin(), result.groups.end(), [](const Repeat& a, const Repeat& b) {
        return std::pair(b.wasted(), a.tops[0]) < std::pair(a.wasted(), b.tops[0]);
    });
    result.groups.resize(std::min<std::uint64_t>(result.groups.size(), options.groups));
    for (Repeat& group : result.groups) {
        group.solutions = tree.effort(tree.subtree(group.tops[0])).of(Port::solution);
    }
    return result;
}

} // namespace cptrace
