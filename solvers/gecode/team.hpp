// What the threads of a parallel search share: the work, the best solution and the trace.
//
// Each worker has a model of its own, so they share nothing of Gecode's. Work passes between them
// as the decisions that lead to it.
#pragma once

#include <cptrace/tracer/emitter.hpp>

#include <gecode/float.hh>

#include <condition_variable>

namespace cptrace::gecode {

/// The objective's value in a solution, which later ones must beat.
struct ObjectiveBound {
    int integer = 0;
    Gecode::FloatVal real;
};

/// One alternative of a choice point, which another worker has left.
struct Task {
    NodeId parent = NodeId::none;
    /// From the root to the parent, without the bounds.
    std::vector<Decision> path;
    Decision decision;
};

class Team {
public:
    using Turn = std::unique_lock<std::recursive_mutex>;

    /// A null emitter records nothing.
    Team(Emitter* emitter, unsigned workers) : emitter(emitter), workers_(workers) {}

    /// The members below, and the emitter, are for whoever has the turn.
    [[nodiscard]] Turn turn() { return Turn(mutex_); }

    /// Whether a worker waits for work. It takes no turn.
    [[nodiscard]] bool is_hungry() const { return hungry_.load(std::memory_order_relaxed); }
    void offer(Task task);
    /// Waits. Nothing means that the search is over.
    [[nodiscard]] std::optional<Task> take();
    /// Ends it early.
    void end();
    [[nodiscard]] bool has_ended();
    /// Whether it ended since no work was left.
    [[nodiscard]] bool is_exhausted();
    /// Returns when the search is over, or after a while.
    void wait(std::chrono::milliseconds most);

    Emitter* emitter;
    /// The choice point under which the trace's next events would stand, if any.
    NodeId position = NodeId::none;
    /// It may be read without a turn.
    alignas(64) std::atomic<std::uint64_t> solutions = 0;
    ObjectiveBound best;
    Objective objective;
    std::vector<Decision> solution_path;

private:
    std::atomic<bool> hungry_ = false;
    alignas(64) std::recursive_mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Task> tasks_;
    std::size_t workers_;
    std::size_t idle_ = 0;
    bool ended_ = false;
    bool exhausted_ = false;
};

/// One worker's part of the tree. It gathers nodes with no lock, and emits many at a time. Its
/// node ids are its own.
class WorkerLog {
public:
    WorkerLog(Team& team, std::uint32_t worker) : team_(team), worker_(worker) {}

    void decision(const Decision& decision);
    NodeId choice_point(unsigned alternatives);
    void leaf(Port port, const Objective& objective = {});
    void completion(std::int64_t nodes) {
        entries_.push_back({.port = Port::annotation, .value = nodes});
    }
    void back_to(NodeId node);

    /// Goes on below the task's parent.
    void begin(const Task& task);
    /// Another worker is to take this alternative of a node on the path.
    [[nodiscard]] Task task_for(NodeId node, const Decision& decision);
    /// It must come straight after a node.
    void flush();

private:
    struct Entry {
        Port port = Port::new_constraint;
        Decision decision;
        /// Alternatives, nodes of a completion, or the height of a node to go back to.
        std::int64_t value = 0;
        Objective objective;
    };

    void end_node();
    void emit(const Entry& entry);

    Team& team_;
    std::uint32_t worker_;
    std::vector<Entry> entries_;
    std::uint64_t nodes_since_clock_ = 0;
    std::chrono::steady_clock::time_point flushed_at_ = std::chrono::steady_clock::now();
    /// A node's own id is its height. By that: how many of `decisions_` lead to it.
    std::vector<std::size_t> depths_;
    std::vector<Decision> decisions_;
    /// By height: the trace's ids, as of the last entry that was emitted.
    std::vector<NodeId> emitted_;
};

} // namespace cptrace::gecode
