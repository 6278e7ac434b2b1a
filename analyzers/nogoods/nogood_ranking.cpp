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
        } else if (event.port == Port::annotation && extra != nullptr) {
            read_annotation(batch, event);
        } else if (latest_ && node_ports.contains(event.port)) {
            Nogood& learnt = nogoods_[event.node()];
            learnt.node = event.node();
            learnt.text = *std::exchange(latest_, std::nullopt);
            with_text_.push_back(event.node());
        }
    }
    if (with_text_.size() > max_texts) {
        forget_texts();
    }
}

void NogoodRanking::read_annotation(const EventBatch& batch, const Event& event) {
    const auto node = static_cast<NodeId>(event.value);
    if (batch.extra(event)->text == nogood_use_annotation) {
        if (const auto used = nogoods_.find(node); used != nogoods_.end()) {
            ++used->second.uses;
        }
    } else if (const auto analysis = analysis_in(batch, event); analysis && lines_) {
        Nogood& learnt = nogoods_[node];
        learnt.node = node;
        for (const LineSteps& each : lines_->of(*analysis)) {
            learnt.lines.push_back(each.line);
        }
    }
}

/// The latest keep theirs too, since they have had no time to be used.
void NogoodRanking::forget_texts() {
    constexpr std::ptrdiff_t quarter = max_texts / 4;
    const auto latest = with_text_.end() - quarter;
    const auto first_lost = with_text_.begin() + quarter;
    std::nth_element(with_text_.begin(), first_lost, latest, [this](NodeId a, NodeId b) {
        return std::pair(nogoods_[a].uses, a) > std::pair(nogoods_[b].uses, b);
    });
    std::for_each(first_lost, latest, [this](NodeId node) {
        Nogood& lost = nogoods_[node];
        std::string().swap(lost.text);
        std::vector<ModelLine>().swap(lost.lines);
    });
    with_text_.erase(first_lost, latest);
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
        Nogood& each = ranked.emplace_back(nogoods_.at(ranks[at].second));
        if (each.text.empty()) {
            each.text = "(`cptrace why --node " + std::to_string(number(each.node)) + "` gives it)";
        }
    }
    return ranked;
}

} // namespace cptrace
