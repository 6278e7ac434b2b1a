// Writes a script as a MiniZinc model.
#pragma once

#include "script.hpp"

namespace systems::gestures {

/// What gives way when two requests need one hand.
enum class Clash : std::uint8_t { none, latest, importance, hands, shrink };

/// Each time that the script names is a constraint on the same line of the model, so that
/// `conflict` and `relax` speak of the script's lines. It prints what `read_schedule` reads.
[[nodiscard]] std::string model_text(const Script& script, Clash clash);

/// The last of those lines.
[[nodiscard]] std::uint32_t last_timed_line(const Script& script);

} // namespace systems::gestures
