// Tasks that share a resource, one at a time.
#include <cptrace/solvers/reference/constraints/constraints.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::reference {
namespace {

class OnTasks : public Propagator {
public:
    OnTasks(std::vector<Task> tasks, SolverEvents reads) : tasks_(std::move(tasks)), reads_(reads) {
        if (std::ranges::any_of(tasks_, [](const Task& task) { return task.duration < 0; })) {
            throw Error("a task has a negative duration");
        }
    }

    void attach(const Store& /*store*/, Watches& watches) override {
        for (const Task& task : tasks_) {
            watches.push_back({task.start, reads_});
        }
    }

protected:
    std::vector<Task> tasks_;

private:
    SolverEvents reads_;
};

class FixedTasks final : public OnTasks {
public:
    explicit FixedTasks(std::vector<Task> tasks) : OnTasks(std::move(tasks), on::value) {}

    Outcome propagate(Store& store) override {
        for (std::size_t i = settled_; i < tasks_.size(); ++i) {
            const Task task = tasks_[i];
            if (!store.fixed(task.start)) {
                continue;
            }
            std::swap(tasks_[i], tasks_[settled_]);
            store.set(settled_, settled_ + 1);
            const Wide start = store.value(task.start);
            for (const Task& other : std::span(tasks_).subspan(settled_)) {
                const Range overlap{saturated(start - other.duration + 1),
                                    saturated(start + task.duration - 1)};
                if (overlap.low <= overlap.high && !store.remove(other.start, {&overlap, 1})) {
                    return Outcome::failed;
                }
            }
        }
        return settled_ + 1 >= tasks_.size() ? Outcome::entailed : Outcome::progress;
    }

private:
    /// A cell: the tasks before it are fixed, and the others have made way for them.
    std::uint64_t settled_ = 0;
};

/// Raises the earliest starts, and then does the same with time running backwards. Each rule takes
/// time that is quadratic in the number of tasks.
class EdgeFinder final : public OnTasks {
public:
    explicit EdgeFinder(std::vector<Task> tasks) : OnTasks(std::move(tasks), on::bounds) {}

    Outcome propagate(Store& store) override {
        const bool all_fixed =
            std::ranges::all_of(tasks_, [&](const Task& task) { return store.fixed(task.start); });
        return unless_failed(narrow(store, false) && narrow(store, true),
                             all_fixed ? Outcome::entailed : Outcome::progress);
    }

    [[nodiscard]] bool costly() const override { return true; }

private:
    struct Window {
        Wide release;
        Wide deadline;
        Wide duration;
        /// The earliest start that the rules have found.
        Wide earliest;
        Var start;
    };

    static constexpr Wide long_ago = -largest_sum;

    bool narrow(Store& store, bool backwards) {
        windows_.clear();
        for (const auto [start, duration] : tasks_) {
            const Wide release = store.min(start);
            const Wide deadline = Wide{store.max(start)} + duration;
            windows_.push_back(backwards ? Window{-deadline, -release, duration, -deadline, start}
                                         : Window{release, deadline, duration, release, start});
        }
        std::ranges::sort(windows_, {}, &Window::release);
        for (Window& window : windows_) {
            detect_precedences(window);
            if (!find_edges(window.deadline)) {
                return false;
            }
        }
        return std::ranges::all_of(windows_, [&](const Window& window) {
            return backwards
                       ? store.set_max(window.start, saturated(-window.earliest - window.duration))
                       : store.set_min(window.start, saturated(window.earliest));
        });
    }

    /// A task comes after all those that it cannot end in time for.
    void detect_precedences(Window& task) const {
        Wide end = long_ago;
        for (const Window& other : windows_) {
            if (&other != &task && task.release + task.duration > other.deadline - other.duration) {
                end = std::max(end, other.release) + other.duration;
            }
        }
        task.earliest = std::max(task.earliest, end);
    }

    /// Takes the tasks that must end by a deadline. Any other that does not fit in with them comes
    /// after them all. False if they do not fit by themselves.
    bool find_edges(Wide deadline) {
        Wide end = long_ago;
        Wide work_left = 0;
        for (const Window& task : windows_) {
            if (task.deadline <= deadline) {
                end = std::max(end, task.release) + task.duration;
                work_left += task.duration;
            }
        }
        Wide so_far = long_ago;
        for (Window& task : windows_) {
            const Wide with_it = std::max(so_far, task.release) + task.duration;
            if (task.deadline <= deadline) {
                so_far = with_it;
                work_left -= task.duration;
            } else if (with_it + work_left > deadline) {
                task.earliest = std::max(task.earliest, end);
            }
        }
        return end <= deadline;
    }

    std::vector<Window> windows_;
};

} // namespace

PropagatorPtr disjunctive(std::vector<Task> tasks) {
    return std::make_unique<EdgeFinder>(std::move(tasks));
}

PropagatorPtr disjunctive_on_values(std::vector<Task> tasks) {
    return std::make_unique<FixedTasks>(std::move(tasks));
}

} // namespace cptrace::reference
