// The nogoods of a learning solver, by how often each was used again.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>

#include <unordered_map>

namespace cptrace {

struct Nogood {
    /// The node at which it was learnt.
    NodeId node = NodeId::none;
    std::string text;
    /// The later nodes that it had a part in.
    std::uint64_t uses = 0;
};

/// Memory is linear in the number of nogoods, of whose texts it keeps the first 500 bytes.
class NogoodRanking final : public Analyzer {
public:
    [[nodiscard]] PortSet needs() const override { return {Port::nogood}; }
    [[nodiscard]] bool reads_values() const override { return false; }
    void consume(const EventBatch& batch) override;

    [[nodiscard]] std::uint64_t count() const { return nogoods_.size(); }
    /// Null if the node has none.
    [[nodiscard]] const Nogood* at(NodeId node) const;
    /// The most used first.
    [[nodiscard]] std::vector<Nogood> most_used(std::uint64_t most) const;

private:
    std::unordered_map<NodeId, Nogood> nogoods_;
    /// Learnt since the last node.
    std::optional<std::string> latest_;
};

} // namespace cptrace
