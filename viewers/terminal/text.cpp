#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace cptrace::terminal {
namespace {

constexpr std::size_t narrowest = 60;

/// Three significant digits, in the largest unit that leaves a number of at least 1.
template <std::size_t N>
std::string scaled(double value, double step, const std::array<const char*, N>& units) {
    std::size_t unit = 0;
    for (; value >= 999.5 && unit + 1 < N; ++unit) {
        value /= step;
    }
    const int decimals = unit == 0 || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
    return fmt::format("{:.{}f}{}", value, decimals, units.at(unit));
}

bool starts_character(char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) != 0x80;
}

} // namespace

Style Style::of(int descriptor) {
    Style style;
    if (::isatty(descriptor) == 0) {
        return style;
    }
    const char* no_colour = std::getenv("NO_COLOR");
    const char* kind = std::getenv("TERM");
    style.colour = (no_colour == nullptr || *no_colour == '\0') &&
                   (kind == nullptr || std::string_view(kind) != "dumb");
    if (winsize size{}; ::ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
        style.width = std::max<std::size_t>(size.ws_col, narrowest);
    }
    return style;
}

std::string Style::heat(double share, std::string_view text) const {
    return paint(share >= 0.25 ? "31" : share >= 0.05 ? "33" : "36", text);
}

std::string Style::paint(std::string_view code, std::string_view text) const {
    return colour ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
}

std::string printable(std::string_view text, bool keep_line_ends) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        // U+0080 to U+009F are control characters too.
        const bool high_control = byte == 0xC2 && i + 1 < text.size() &&
                                  (static_cast<unsigned char>(text[i + 1]) & 0xE0U) == 0x80;
        if (byte == '\t') {
            result += "    ";
        } else if (byte == '\n') {
            result += keep_line_ends ? '\n' : ' ';
        } else if (byte < ' ' || byte == 0x7F || high_control) {
            result += '?';
            i += high_control ? 1 : 0;
        } else {
            result += text[i];
        }
    }
    return result;
}

std::string fitted(std::string_view text, std::size_t width) {
    constexpr std::size_t longest_character = 4;
    std::string result =
        printable(text.substr(0, (std::min(width, text.size()) + 1) * longest_character));
    std::size_t characters = 0;
    std::size_t last = 0;
    for (std::size_t i = 0; i < result.size(); ++i) {
        if (starts_character(result[i]) && ++characters > width) {
            return result.substr(0, last) + "…";
        }
        last = starts_character(result[i]) ? i : last;
    }
    return result;
}

std::string wrapped(std::string_view text, std::size_t width, std::size_t indent) {
    std::string result = printable(text);
    std::size_t line = 0;
    std::size_t last_space = 0;
    for (std::size_t at = indent; at <= result.size(); ++at) {
        if (at < result.size() && result[at] != ' ') {
            continue;
        }
        if (last_space > line + indent &&
            width_of(std::string_view(result).substr(line, at - line)) > width) {
            result.replace(last_space, 1, "\n" + std::string(indent, ' '));
            line = last_space + 1;
            at += indent;
        }
        last_space = at;
    }
    return result + "\n";
}

std::size_t width_of(std::string_view text) {
    return std::count_if(text.begin(), text.end(),
                         [](unsigned char c) { return (c & 0xC0U) != 0x80; });
}

std::vector<std::string_view> split_lines(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
    }
    return lines;
}

std::string grouped(std::uint64_t count) {
    return fmt::format("{}", fmt::group_digits(count));
}

std::string brief(std::uint64_t count) {
    return scaled(static_cast<double>(count), 1000, std::array{"", "k", "M", "G", "T", "P", "E"});
}

std::string counted(std::uint64_t count, std::string_view noun,
                    std::string (*number)(std::uint64_t)) {
    return fmt::format("{} {}{}", number(count), noun, count == 1 ? "" : "s");
}

std::string duration(double seconds) {
    return scaled(seconds * 1e9, 1000, std::array{" ns", " µs", " ms", " s"});
}

std::string percent(double share) {
    return fmt::format("{:.1f}%", 100 * share);
}

std::string percent(std::uint64_t part, std::uint64_t whole) {
    return percent(whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole));
}

std::string size_text(std::uint64_t bytes) {
    return scaled(static_cast<double>(bytes), 1024,
                  std::array{" bytes", " KiB", " MiB", " GiB", " TiB"});
}

std::string bar(double share, std::size_t width) {
    constexpr std::array eighths{" ", "▏", "▎", "▍", "▌", "▋", "▊", "▉", "█"};
    const double filled = std::clamp(share, 0.0, 1.0) * static_cast<double>(8 * width);
    auto left = static_cast<std::size_t>(std::ceil(filled));
    std::string text;
    for (std::size_t i = 0; i < width; ++i) {
        const std::size_t part = std::min<std::size_t>(left, 8);
        text += eighths.at(part);
        left -= part;
    }
    return text;
}

} // namespace cptrace::terminal
