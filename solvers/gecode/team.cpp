#include <cptrace/solvers/gecode/team.hpp>

namespace cptrace::gecode {

void Team::offer(Task task) {
    const Turn own = turn();
    tasks_.push_back(std::move(task));
    hungry_ = idle_ > tasks_.size();
    changed_.notify_all();
}

std::optional<Task> Team::take() {
    Turn own = turn();
    if (++idle_ == workers_ && tasks_.empty() && !ended_) {
        exhausted_ = true;
        end();
    }
    hungry_ = idle_ > tasks_.size();
    changed_.wait(own, [this] { return ended_ || !tasks_.empty(); });
    if (ended_) {
        return std::nullopt;
    }
    --idle_;
    Task task = std::move(tasks_.front());
    tasks_.pop_front();
    return task;
}

void Team::end() {
    const Turn own = turn();
    ended_ = true;
    changed_.notify_all();
}

bool Team::has_ended() {
    const Turn own = turn();
    return ended_;
}

bool Team::is_exhausted() {
    const Turn own = turn();
    return exhausted_;
}

void Team::wait(std::chrono::milliseconds most) {
    Turn own = turn();
    changed_.wait_for(own, most, [this] { return ended_; });
}

void WorkerLog::decision(const Decision& decision) {
    entries_.push_back({Port::new_constraint, decision});
    if (decision.reason != Reason::bound) {
        decisions_.push_back(decision);
    }
}

NodeId WorkerLog::choice_point(unsigned alternatives) {
    entries_.push_back({.port = Port::choice_point, .value = alternatives});
    depths_.push_back(decisions_.size());
    end_node();
    return NodeId{depths_.size() - 1};
}

void WorkerLog::leaf(Port port, const Objective& objective) {
    entries_.push_back({.port = port, .objective = objective});
    // A skipped node has no back-to of its own, and so stays with the node before it.
    if (port != Port::skipped) {
        end_node();
    }
}

void WorkerLog::back_to(NodeId node) {
    depths_.resize(number(node) + 1);
    decisions_.resize(depths_.back());
    entries_.push_back({.port = Port::back_to, .value = static_cast<std::int64_t>(number(node))});
}

void WorkerLog::begin(const Task& task) {
    flush();
    decisions_ = task.path;
    depths_ = {decisions_.size()};
    emitted_ = {task.parent};
}

Task WorkerLog::task_for(NodeId node, const Decision& decision) {
    flush();
    return {emitted_[number(node)],
            {decisions_.begin(), decisions_.begin() + depths_[number(node)]},
            decision};
}

/// A change of worker ends a chunk of the trace, so the turns are long.
void WorkerLog::end_node() {
    using namespace std::chrono_literals;
    constexpr std::size_t most_entries = 1U << 16U;
    constexpr std::uint64_t nodes_per_look = 16;
    if (entries_.size() >= most_entries ||
        (++nodes_since_clock_ % nodes_per_look == 0 &&
         std::chrono::steady_clock::now() - flushed_at_ > 250ms)) {
        flush();
    }
}

void WorkerLog::flush() {
    const Team::Turn turn = team_.turn();
    if (team_.emitter != nullptr && !entries_.empty()) {
        team_.emitter->set_worker(worker_);
        const Port first = entries_.front().port;
        if (first != Port::back_to && !emitted_.empty() && team_.position != emitted_.back()) {
            team_.emitter->back_to(emitted_.back());
        }
    }
    for (const Entry& entry : entries_) {
        emit(entry);
    }
    entries_.clear();
    flushed_at_ = std::chrono::steady_clock::now();
}

void WorkerLog::emit(const Entry& entry) {
    Emitter* const emitter = team_.emitter;
    if (entry.port == Port::back_to) {
        emitted_.resize(entry.value + 1);
    } else if (entry.port == Port::choice_point) {
        emitted_.push_back(emitter != nullptr ? emitter->choice_point(entry.value) : NodeId::none);
    }
    team_.position = entry.port == Port::choice_point ? emitted_.back() : NodeId::none;
    if (emitter == nullptr) {
        return;
    }
    if (entry.port == Port::new_constraint) {
        emitter->post(emitter->new_decision(entry.decision));
    } else if (entry.port == Port::back_to) {
        emitter->back_to(emitted_.back());
    } else if (entry.port == Port::annotation) {
        emitter->annotation("completion", Stage::mark, entry.value);
    } else if (entry.port == Port::solution) {
        emitter->solution(entry.objective);
    } else if (entry.port != Port::choice_point) {
        entry.port == Port::failure ? emitter->failure() : emitter->skipped();
    }
}

} // namespace cptrace::gecode
