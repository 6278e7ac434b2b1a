#include <cptrace/schema/outside_solver.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/words.hpp>

#include <fmt/format.h>

#include <cmath>

namespace cptrace {
namespace {

constexpr std::string_view progress_word = "progress";

std::string objective_or_dash(const Objective& objective) {
    return objective.index() == 0 ? "-" : objective_text(objective);
}

} // namespace

std::string unreported(const Header& header) {
    const auto found = std::ranges::find(header.options, unreported_option, &Property::name);
    return found != header.options.end() ? found->value : "";
}

std::string Progress::text() const {
    return fmt::format("{} {:.6f} {} {}", progress_word, seconds, objective_or_dash(objective),
                       objective_or_dash(bound));
}

std::optional<Progress> Progress::read(std::string_view text) {
    const auto seconds = take_until(text, ' ') == progress_word
                             ? number_in<double>(take_until(text, ' '))
                             : std::nullopt;
    if (!seconds || !std::isfinite(*seconds)) {
        return std::nullopt;
    }
    return Progress{*seconds, objective_in(take_until(text, ' ')), objective_in(text)};
}

Objective objective_in(std::string_view text) {
    if (const auto integer = number_in<std::int64_t>(text)) {
        return *integer;
    }
    const std::optional<double> real = number_in<double>(text);
    return real && std::isfinite(*real) ? Objective(*real) : Objective();
}

} // namespace cptrace
