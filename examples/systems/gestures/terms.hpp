// The syntax of a script: terms such as `play(wave(hand = left), at = 500)`, each ended by a full
// stop.
#pragma once

#include "common/scanner.hpp"

#include <vector>

namespace systems::gestures {

inline constexpr std::uint64_t most_bytes = 1 << 20;
inline constexpr int most_nesting = 100;
/// An hour, in milliseconds.
inline constexpr std::int64_t largest_number = 3'600'000;

struct Term {
    /// Empty for a number.
    std::string name;
    std::int64_t number = 0;
    std::vector<Term> arguments;
    /// What stands before its `=`, if anything.
    std::string key;
    Place place;
};

/// Throws cptrace::Error, with the place.
[[nodiscard]] std::vector<Term> parse_terms(std::string_view text, const std::string& file);

} // namespace systems::gestures
