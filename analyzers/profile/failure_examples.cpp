#include <cptrace/analyzers/profile/failure_examples.hpp>

#include <algorithm>
#include <utility>

namespace cptrace {

void FailureExamples::consume(const EventBatch& batch) {
    nodes_.resize(catalog_.constraints.size());
    for (const Event& event : batch.events) {
        if (event.port == Port::reject) {
            rejected_ = event.constraint();
        } else if (event.port == Port::failure) {
            const std::uint64_t id = number(std::exchange(rejected_, ConstraintId::none));
            if (id < nodes_.size() && nodes_[id].size() < most) {
                nodes_[id].push_back(event.node());
            }
        }
    }
}

std::vector<NodeId> FailureExamples::of(std::span<const ConstraintId> constraints) const {
    std::vector<NodeId> found;
    for (const ConstraintId id : constraints) {
        if (number(id) < nodes_.size()) {
            found.insert(found.end(), nodes_[number(id)].begin(), nodes_[number(id)].end());
        }
    }
    std::sort(found.begin(), found.end());
    found.resize(std::min(found.size(), most));
    return found;
}

} // namespace cptrace
