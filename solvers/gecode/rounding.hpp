// Keeps Gecode's floating-point rounding mode away from the rest of the program.
#pragma once

#include <cfenv>

namespace cptrace::gecode {

/// Gecode's float code sets its thread to round upwards, and leaves it so. Whatever ran there next,
/// or on a thread started from there, would read `0.3` as another number. This gives the thread
/// its own mode back at the end of a scope.
class RoundingScope {
public:
    RoundingScope() = default;
    /// For work that comes in several calls. Each starts in the mode in which the last one ended,
    /// as in a search that was never interrupted.
    explicit RoundingScope(int& solver_mode) : solver_mode_(&solver_mode) {
        std::fesetround(solver_mode);
    }
    RoundingScope(const RoundingScope&) = delete;
    RoundingScope& operator=(const RoundingScope&) = delete;

    ~RoundingScope() {
        if (solver_mode_ != nullptr) {
            *solver_mode_ = std::fegetround();
        }
        std::fesetround(outer_mode_);
    }

private:
    int outer_mode_ = std::fegetround();
    int* solver_mode_ = nullptr;
};

} // namespace cptrace::gecode
