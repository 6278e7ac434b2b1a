// Gathers constraints into the nodes of a network.
#pragma once

#include <cptrace/analyzers/network/network.hpp>
#include <cptrace/schema/source_lines.hpp>

#include <map>
#include <unordered_map>

namespace cptrace {

/// By `edge_key`.
using EdgeCounts = std::unordered_map<std::uint64_t, std::uint64_t>;

[[nodiscard]] constexpr std::uint64_t edge_key(std::uint32_t from, std::uint32_t to) {
    return std::uint64_t{from} << 32U | to;
}

/// All decisions are one group. At the grain of lines, constraints that have no line are grouped by
/// their kind.
class ConstraintGroups {
public:
    static constexpr std::uint32_t search = 0;

    ConstraintGroups(const Catalog& catalog, Grain grain);

    /// Takes in what the catalog has gained.
    void update();
    [[nodiscard]] std::uint32_t of(ConstraintId id) const {
        return number(id) < groups_.size() ? groups_[number(id)] : search;
    }
    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(firsts_.size()); }

    /// The ends of the edges are groups or, from `size` on, positions in `variables`.
    [[nodiscard]] Network network(Link link, const EdgeCounts& counts,
                                  std::span<const NetworkNode> variables = {}) const;

private:
    [[nodiscard]] NetworkNode node(std::uint32_t group, const SourceLines& lines) const;

    const Catalog& catalog_;
    Grain grain_;
    /// By constraint id.
    std::vector<std::uint32_t> groups_;
    /// By group: its first constraint, and its number of them.
    std::vector<std::pair<ConstraintId, std::uint64_t>> firsts_;
    std::map<std::tuple<FileId, std::uint32_t, std::string>, std::uint32_t> lines_;
};

} // namespace cptrace
