// The nogoods of a learning solver, by how often each was used again.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/nogoods/constraint_lines.hpp>

#include <unordered_map>

namespace cptrace {

struct Nogood {
    /// The node at which it was learnt.
    NodeId node = NodeId::none;
    std::string text;
    /// The later nodes that it had a part in.
    std::uint64_t uses = 0;
    /// Those whose constraints it was derived from directly, with the most steps first.
    std::vector<ModelLine> lines;
};

/// Memory is linear in the number of nogoods, of whose texts it keeps the first 500 bytes. Past
/// `max_texts`, the least used lose their texts and lines.
class NogoodRanking final : public Analyzer {
public:
    static constexpr std::size_t max_texts = 200'000;

    /// Without a catalog, which must outlive it, the nogoods have no lines.
    NogoodRanking() = default;
    explicit NogoodRanking(const Catalog& catalog) : lines_(catalog) {}

    [[nodiscard]] PortSet needs() const override { return {Port::nogood}; }
    [[nodiscard]] bool reads_values() const override { return false; }
    void consume(const EventBatch& batch) override;

    [[nodiscard]] std::uint64_t count() const { return nogoods_.size(); }
    /// Null if the node has none.
    [[nodiscard]] const Nogood* at(NodeId node) const;
    /// The most used first.
    [[nodiscard]] std::vector<Nogood> most_used(std::uint64_t most) const;

private:
    void read_annotation(const EventBatch& batch, const Event& event);
    void forget_texts();

    std::optional<ConstraintLines> lines_;
    std::unordered_map<NodeId, Nogood> nogoods_;
    /// Learnt since the last node.
    std::optional<std::string> latest_;
    /// The nodes of those that still have their texts.
    std::vector<NodeId> with_text_;
};

} // namespace cptrace
