// What a script asks for, with its named scripts and repeats expanded. It follows the STEP language
// of Ruttkay, Huang and Eliëns. Times are in milliseconds.
#pragma once

#include "terms.hpp"

#include <array>
#include <optional>

namespace systems::gestures {

inline constexpr std::size_t most_gestures = 300;
inline constexpr std::size_t most_actions = 3000;

/// As bits, from 1.
inline constexpr std::array<std::string_view, 3> hand_names{"left", "right", "both"};
/// As quarters of the full size, from 2.
inline constexpr std::array<std::string_view, 3> amplitude_names{"p", "m", "f"};

/// One use of a gesture.
struct Gesture {
    std::string name;
    std::size_t request = 0;
    std::int64_t hands = 2;
    std::int64_t amplitude = 4;
    /// The poses at the two ends of the stroke.
    std::string from = "start";
    std::string to = "end";
    /// Every second one is the inverse of the first.
    std::int64_t strokes = 1;

    std::int64_t prepare = 0;
    std::int64_t hold_before = 0;
    std::int64_t stroke = 0;
    std::int64_t least = 0;
    std::int64_t most = 0;
    std::int64_t hold_after = 0;
    std::int64_t retract = 0;
};

struct Action {
    enum class Kind : std::uint8_t { gesture, wait, seq, par, choice };

    Kind kind = Kind::seq;
    /// The time to wait, or a position among the script's gestures.
    std::int64_t number = 0;
    std::vector<Action> parts;
};

struct Timing {
    /// `at`, `after`, `until` or `by`.
    std::string key;
    std::int64_t time = 0;
    std::uint32_t line = 0;
};

struct Request {
    /// Of its outermost action.
    std::string name;
    std::uint32_t line = 0;
    Action action;
    std::vector<Timing> timings;
    std::int64_t importance = 0;
};

struct Script {
    std::vector<Gesture> gestures;
    std::vector<Request> requests;
    /// Enough time to play all the requests one after another, after the last time that is named.
    std::int64_t horizon = 0;
};

/// Throws cptrace::Error, with the place.
[[nodiscard]] Script read_script(std::string_view text, const std::string& file);

} // namespace systems::gestures
