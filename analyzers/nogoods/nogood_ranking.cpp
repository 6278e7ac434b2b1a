#include <cptrace/analyzers/nogoods/nogood_ranking.hpp>

#include <cptrace/schema/nogoods.hpp>

#include <algorithm>
#include <utility>

namespace cptrace {

void NogoodRanking::consume(const EventBatch& batch) {
    constexpr std::size_t longest = 500;
    for (const Event& event : batch.events) {
        const Extra* extra = batch.extra(event);
        if (event.port == Port::nogood && extra != nullptr) {
            latest_ =
                extra->text.size() > longest ? extra->text.substr(0, longest) + "…" : extra->text;
            for (std::size_t at = 0;
                 extra->text.empty() && at < std::min(extra->constraints.size(), longest); ++at) {
                *latest_ += (at == 0 ? "" : ", ") + label(extra->constraints[at]);
            }
        } else if (event.port == Port::annotation && extra != nullptr &&
                   extra->text == nogood_use_annotation) {
            if (const auto used = nogoods_.find(static_cast<NodeId>(event.value));
                used != nogoods_.end()) {
                ++used->second.uses;
            }
        } else if (latest_ && node_ports.contains(event.port)) {
            nogoods_[event.node()] = {event.node(), *std::exchange(latest_, std::nullopt)};
        }
    }
}

const Nogood* NogoodRanking::at(NodeId node) const {
    const auto found = nogoods_.find(node);
    return found == nogoods_.end() ? nullptr : &found->second;
}

std::vector<Nogood> NogoodRanking::most_used(std::uint64_t most) const {
    std::vector<std::pair<std::uint64_t, NodeId>> ranks;
    ranks.reserve(nogoods_.size());
    for (const auto& [node, nogood] : nogoods_) {
        ranks.emplace_back(~nogood.uses, node);
    }
    std::sort(ranks.begin(), ranks.end());
    std::vector<Nogood> ranked;
    for (std::size_t at = 0; at < std::min<std::uint64_t>(most, ranks.size()); ++at) {
        ranked.push_back(nogoods_.at(ranks[at].second));
    }
    return ranked;
}

} // namespace cptrace
