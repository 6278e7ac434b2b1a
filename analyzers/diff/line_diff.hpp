// Sets the lines of two profiles side by side.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

namespace cptrace {

struct LineChange {
    enum class Match : std::uint8_t { same, edited, removed, added };

    Match match = Match::same;
    /// In the first run and in the second. One is empty for a line that only the other has.
    std::array<std::optional<ProfileRow>, 2> rows;
    /// Of its item, on one line. The second run's, if that has it.
    std::string text;

    /// Zero on a side that lacks the line.
    [[nodiscard]] Cost cost(std::size_t side) const {
        return rows.at(side) ? rows.at(side)->cost : Cost{};
    }

    [[nodiscard]] double compile_seconds(std::size_t side) const {
        return rows.at(side) ? rows.at(side)->compile_seconds : 0;
    }
    [[nodiscard]] double compile_change() const { return compile_seconds(1) - compile_seconds(0); }

    /// The second run's figure less the first's, after each is divided by its run's divisor.
    template <class Number>
    [[nodiscard]] double change(Number Cost::*figure, const std::array<double, 2>& divisors) const {
        return static_cast<double>(cost(1).*figure) / divisors[1] -
               static_cast<double>(cost(0).*figure) / divisors[0];
    }
};

inline constexpr std::array<std::string_view, 4> match_names{"same", "edited", "removed", "added"};

struct NamedProfile {
    /// By line.
    const Profile& profile;
    const Catalog& catalog;
};

/// Whether both have the times of a whole compilation.
[[nodiscard]] bool both_compiled(const Profile& first, const Profile& second);

/// Lines match by their text, wherever they stand. Of the rest, two match as edited if they have
/// one name, or most of their words in common. The largest change comes first: in time if both
/// runs have enough samples, and else in wake-ups.
[[nodiscard]] std::vector<LineChange> diff_lines(NamedProfile first, NamedProfile second);
/// The same, with the changes as LineChange::change gives them.
[[nodiscard]] std::vector<LineChange> diff_lines(NamedProfile first, NamedProfile second,
                                                 const std::array<double, 2>& divisors);

} // namespace cptrace
