// The order in which the variables with pending events are taken.
#pragma once

#include <cptrace/solvers/reference/kernel/store.hpp>

namespace cptrace::reference {

/// A queue of variables, each in it at most once. Every order reaches the same fixpoint.
class Schedule {
public:
    Schedule() = default;
    Schedule(const Schedule&) = delete;
    Schedule& operator=(const Schedule&) = delete;
    virtual ~Schedule() = default;

    virtual void push(Var x, const Store& store) = 0;
    /// `Var::none` if it is empty.
    virtual Var pop() = 0;
};

inline constexpr std::array<std::string_view, 4> schedule_names{"fifo", "lifo", "priority",
                                                                "random"};

/// `priority` takes first the variable that had the fewest values when it came in. Throws Error for
/// a name that is not in `schedule_names`.
[[nodiscard]] std::unique_ptr<Schedule> make_schedule(std::string_view name,
                                                      std::uint32_t seed = 0);

} // namespace cptrace::reference
