#include <cptrace/schema/nogoods.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/words.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

constexpr std::string_view analysis_word = "analysis";
constexpr std::array<std::pair<std::string_view, std::uint64_t ConflictAnalysis::*>, 3> other_steps{
    {{"unknown", &ConflictAnalysis::unknown_steps},
     {"nogood", &ConflictAnalysis::nogood_steps},
     {"domain", &ConflictAnalysis::domain_steps}}};

/// Empty unless the text is like `c5|c7`.
std::vector<ConstraintId> constraints_listed(std::string_view text) {
    std::vector<ConstraintId> constraints;
    while (!text.empty()) {
        std::string_view word = take_until(text, '|');
        const auto id = take_prefix(word, "c") ? number_in<std::uint32_t>(word) : std::nullopt;
        if (!id) {
            return {};
        }
        constraints.push_back(ConstraintId{*id});
    }
    return constraints;
}

} // namespace

bool has_analyses(const Header& header) {
    return std::ranges::count(header.options, analysed_conflicts) > 0;
}

std::string ConflictAnalysis::text() const {
    std::string text(analysis_word);
    for (const Cause& cause : causes) {
        char separator = ' ';
        for (const ConstraintId id : cause.constraints) {
            text += separator;
            text.append("c").append(fmt::format_int(number(id)).c_str());
            separator = '|';
        }
        text.append("*").append(fmt::format_int(cause.steps).c_str());
    }
    for (const auto& [word, steps] : other_steps) {
        text += this->*steps > 0 ? fmt::format(" {}*{}", word, this->*steps) : "";
    }
    return text;
}

std::optional<ConflictAnalysis> ConflictAnalysis::read(std::string_view text) {
    if (take_until(text, ' ') != analysis_word) {
        return std::nullopt;
    }
    ConflictAnalysis analysis;
    while (!text.empty()) {
        std::string_view count = take_until(text, ' ');
        const std::string_view what = take_until(count, '*');
        const std::optional<std::uint32_t> steps = number_in<std::uint32_t>(count);
        if (!steps) {
            return std::nullopt;
        }
        const auto* const other = std::ranges::find_if(
            other_steps, [what](const auto& each) { return each.first == what; });
        if (other != other_steps.end()) {
            analysis.*other->second += *steps;
        } else if (auto constraints = constraints_listed(what); !constraints.empty()) {
            analysis.causes.push_back({std::move(constraints), *steps});
        } else {
            return std::nullopt;
        }
    }
    return analysis;
}

} // namespace cptrace
