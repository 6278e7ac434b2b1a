// Counts the work of a run, so that one that would never end can be stopped.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace cptrace::rules {

/// Ends a run from wherever it is. It is a result, and no error.
struct Stopped {
    /// As in Summary::stopped_by.
    std::string_view by;
};

class Budget {
public:
    void spend(std::int64_t steps = 1) {
        if ((left_ -= steps) < 0) [[unlikely]] {
            review();
        }
    }
    [[nodiscard]] std::uint64_t spent() const { return granted_ - left_; }

    /// Is called every few thousand steps, and may throw Stopped.
    std::function<void()> on_review;

private:
    [[gnu::noinline]] void review() {
        constexpr std::int64_t grant = 4096;
        granted_ += grant - left_;
        left_ = grant;
        if (on_review) {
            on_review();
        }
    }

    std::int64_t left_ = 0;
    std::int64_t granted_ = 0;
};

} // namespace cptrace::rules
