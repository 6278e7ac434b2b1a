#include <cptrace/analyzers/network/explanation_counter.hpp>

#include <cptrace/analyzers/nogoods/constraint_lines.hpp>
#include <cptrace/analyzers/why/slicer.hpp>
#include <cptrace/schema/outside_solver.hpp>

#include <algorithm>
#include <numeric>

namespace cptrace {
namespace {

constexpr std::size_t most_paired = 300;

} // namespace

bool has_explained_nogoods(const Header& header) {
    return unreported(header).empty() ? header.ports.contains(Port::nogood) : has_analyses(header);
}

ExplanationCounter::ExplanationCounter(const Source& source, Grain grain,
                                       const ConstraintArguments* arguments)
    : source_(source), arguments_(arguments), groups_(source.catalog(), grain),
      log_(source.header().depth_first) {}

PortSet ExplanationCounter::needs() const {
    return has_explained_nogoods(source_.header()) ? PortSet{} : PortSet{Port::reduce};
}

void ExplanationCounter::Sample::add(std::vector<std::uint32_t> groups) {
    kept.push_back(std::move(groups));
    if (kept.size() > most) {
        for (std::size_t i = 2; i < kept.size(); i += 2) {
            kept[i / 2] = std::move(kept[i]);
        }
        kept.resize((kept.size() + 1) / 2);
        stride *= 2;
    }
}

template <class Constraints>
std::vector<std::uint32_t> ExplanationCounter::groups_of(const Constraints& constraints) const {
    std::set<std::uint32_t> groups;
    for (const ConstraintId id : constraints) {
        groups.insert(groups_.of(id));
    }
    return {groups.begin(), groups.end()};
}

void ExplanationCounter::follow(const EventBatch& batch, bool counting) {
    groups_.update();
    EventNumber now = batch.first_event;
    for (const Event& event : batch.events) {
        dropped_ |= event.port == Port::level && event.level() != Level::full;
        if (const Extra* extra = batch.extra(event);
            extra != nullptr && !extra->constraints.empty() && counting && given_.takes_next()) {
            given_.add(groups_of(extra->constraints));
        }
        if (const auto analysis = counting ? analysis_in(batch, event) : std::nullopt;
            analysis && given_.takes_next()) {
            std::vector<ConstraintId> constraints;
            for (const ConflictAnalysis::Cause& cause : analysis->causes) {
                std::ranges::copy(cause.constraints, std::back_inserter(constraints));
            }
            given_.add(groups_of(constraints));
        }
        if (given_.seen == 0 && !dropped_) {
            log_.add(batch, event, now);
            if (event.port == Port::failure && counting && derived_.takes_next()) {
                explain_failure();
            }
        }
        ++now;
    }
}

void ExplanationCounter::explain_failure() {
    if (!model_ || known_declarations_ != source_.catalog().size()) {
        model_.emplace(source_.catalog(), arguments_);
        known_declarations_ = source_.catalog().size();
    }
    Slicer slicer(log_, *model_);
    derived_.add(slicer.explain_failure() ? groups_of(slicer.named())
                                          : std::vector<std::uint32_t>());
}

Network ExplanationCounter::result() const {
    const Sample& sample = given_.seen > 0 ? given_ : derived_;
    std::vector<std::uint64_t> frequencies(groups_.size());
    EdgeCounts counts;
    std::uint64_t counted = 0;
    for (const std::vector<std::uint32_t>& groups : sample.kept) {
        counted += groups.empty() ? 0 : 1;
        for (const std::uint32_t group : groups) {
            counts[edge_key(group, group)] = ++frequencies[group];
        }
    }
    std::vector<std::uint32_t> order(groups_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
        return frequencies[a] > frequencies[b];
    });
    for (std::size_t i = most_paired; i < order.size(); ++i) {
        frequencies[order[i]] = 0;
    }
    for (std::vector<std::uint32_t> groups : sample.kept) {
        std::erase_if(groups, [&](std::uint32_t group) { return frequencies[group] == 0; });
        for (std::size_t i = 0; i < groups.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                ++counts[edge_key(groups[j], groups[i])];
            }
        }
    }
    Network network = groups_.network(Link::explanations, counts);
    network.counted = counted;
    network.seen = sample.seen;
    network.from_solver = given_.seen > 0;
    return network;
}

} // namespace cptrace
