// Turns a solution of a script's model into timed key frames.
#pragma once

#include "script.hpp"

namespace systems::gestures {

struct Schedule {
    /// The gestures that are played, with the hands, amplitudes and times that they were given.
    std::vector<std::pair<std::int64_t, Gesture>> by_start;
    /// What was changed or dropped, each with its line of the script.
    std::vector<std::pair<std::uint32_t, std::string>> changes;
};

/// From what the model prints. Throws cptrace::Error if that is cut short.
[[nodiscard]] Schedule read_schedule(const Script& script, const std::string& solution);

/// As CSV. A row gives a hand's pose at a time, and the phase that begins then.
[[nodiscard]] std::string key_frames(const Schedule& schedule);

} // namespace systems::gestures
