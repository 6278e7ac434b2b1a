// Numbers, bars and users' text, made fit for a terminal.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cptrace::terminal {

/// What the output can show.
struct Style {
    bool colour = false;
    /// In characters. Longer lines of source are cut.
    std::size_t width = 140;

    /// Colour and the width only if the descriptor is a terminal, and no colour under NO_COLOR.
    [[nodiscard]] static Style of(int descriptor);

    [[nodiscard]] std::string bold(std::string_view text) const { return paint("1", text); }
    [[nodiscard]] std::string faint(std::string_view text) const { return paint("2", text); }
    /// Warmer for a larger share.
    [[nodiscard]] std::string heat(double share, std::string_view text) const;

private:
    [[nodiscard]] std::string paint(std::string_view code, std::string_view text) const;
};

/// Text from a trace, without the control characters that a terminal would obey.
[[nodiscard]] std::string printable(std::string_view text, bool keep_line_ends = false);
/// Printable, and cut with an ellipsis to at most `width` characters.
[[nodiscard]] std::string fitted(std::string_view text, std::size_t width);
/// Printable, broken at spaces into lines that each end with a line end. All but the first are
/// indented.
[[nodiscard]] std::string wrapped(std::string_view text, std::size_t width, std::size_t indent);
/// In characters.
[[nodiscard]] std::size_t width_of(std::string_view text);
[[nodiscard]] std::vector<std::string_view> split_lines(std::string_view text);

/// 1,234,567
[[nodiscard]] std::string grouped(std::uint64_t count);
/// 1.23M
[[nodiscard]] std::string brief(std::uint64_t count);
/// `number`, then the noun in the plural unless the count is 1.
[[nodiscard]] std::string counted(std::uint64_t count, std::string_view noun,
                                  std::string (*number)(std::uint64_t) = grouped);
/// 41 ns, 3.2 ms, 1.25 s
[[nodiscard]] std::string duration(double seconds);
[[nodiscard]] std::string percent(double share);
/// 0 of nothing is 0%.
[[nodiscard]] std::string percent(std::uint64_t part, std::uint64_t whole);
/// 12.5 MiB
[[nodiscard]] std::string size_text(std::uint64_t bytes);
/// Exactly `width` characters, filled in proportion to the share.
[[nodiscard]] std::string bar(double share, std::size_t width);

} // namespace cptrace::terminal
