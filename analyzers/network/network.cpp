#include <cptrace/analyzers/network/network.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace {

Network heaviest_part(const Network& network, std::uint64_t most) {
    std::vector<std::uint32_t> kept(network.nodes.size());
    std::iota(kept.begin(), kept.end(), 0);
    std::stable_sort(kept.begin(), kept.end(), [&](std::uint32_t a, std::uint32_t b) {
        return network.nodes[a].weight > network.nodes[b].weight;
    });
    kept.resize(std::min<std::uint64_t>(kept.size(), most));
    std::sort(kept.begin(), kept.end());

    Network part{network.grain, network.link,       {}, {}, network.counted,
                 network.seen,  network.from_solver};
    std::vector<std::uint32_t> positions(network.nodes.size(), UINT32_MAX);
    for (const std::uint32_t old : kept) {
        positions[old] = static_cast<std::uint32_t>(part.nodes.size());
        part.nodes.push_back(network.nodes[old]);
    }
    for (const NetworkEdge& edge : network.edges) {
        if (positions[edge.from] != UINT32_MAX && positions[edge.to] != UINT32_MAX) {
            part.edges.push_back({positions[edge.from], positions[edge.to], edge.count});
        }
    }
    return part;
}

} // namespace cptrace
