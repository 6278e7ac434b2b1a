#include <cptrace/viewers/terminal/doctor_view.hpp>

#include <cptrace/schema/source_lines.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {

std::string render_findings(const Diagnosis& diagnosis, const Catalog& catalog, std::size_t most,
                            const Style& style) {
    constexpr std::size_t most_places = 6;
    constexpr std::size_t widest_prose = 98;
    const std::size_t width = std::min(style.width, widest_prose) - 2;
    const SourceLines lines(catalog);
    const std::size_t shown = std::min(most, diagnosis.findings.size());
    std::string text;
    for (const Finding& finding : std::span(diagnosis.findings).first(shown)) {
        text += "\n" + style.bold(finding.kind);
        if (!finding.share_of.empty()) {
            text += fmt::format(": {} of the {}", style.heat(finding.share, percent(finding.share)),
                                finding.share_of);
        }
        text += "\n  " + wrapped(finding.message, width, 2);
        std::size_t listed_places = 0;
        for (const auto& [file, line] : finding.places) {
            const std::string entry =
                listed_places < most_places
                    ? fmt::format("{:<8} {}", place_text(catalog, file, line),
                                  lines.joined(file, line, line))
                    : fmt::format("and {} more", finding.places.size() - most_places);
            text += listed_places++ <= most_places
                        ? "    " + style.faint(fitted(entry, width - 2)) + "\n"
                        : "";
        }
        text += "  " + wrapped("Try: " + finding.advice, width, 2);
    }
    if (shown < diagnosis.findings.size()) {
        text +=
            fmt::format("\n`cptrace doctor` shows {} more.\n", diagnosis.findings.size() - shown);
    }
    for (const auto& [tool, error] : diagnosis.failed) {
        text += "\n" + wrapped(fmt::format("The plug-in {} failed: {}", tool, error), width, 2);
    }
    return text;
}

std::string render_diagnosis(const Diagnosis& diagnosis, const Catalog& catalog,
                             const Style& style) {
    std::string text = (diagnosis.findings.empty() ? "\nThere are no findings.\n" : "") +
                       render_findings(diagnosis, catalog, SIZE_MAX, style);
    if (const auto& kinds = diagnosis.unchecked; !kinds.empty()) {
        text += "\n" + wrapped(fmt::format("The trace lacks the events to look for {}. A recording "
                                           "at --level full has them, if the solver reports them.",
                                           fmt::join(kinds, ", ")),
                               style.width, 0);
    }
    return text;
}

} // namespace cptrace::terminal
