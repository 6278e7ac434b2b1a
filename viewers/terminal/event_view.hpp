// Events as lines that a modeller can read.
#pragma once

#include <cptrace/analyzers/dump/event_lister.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// Such as `shift[N2,3] != Night`.
[[nodiscard]] std::string decision_text(const Catalog& catalog, const Decision& decision);

/// The event's attributes, without its number, depth or port. It is not yet `printable`.
[[nodiscard]] std::string event_text(const Catalog& catalog, const ListedEvent& listed);

[[nodiscard]] std::string render_event_heading(const Style& style);
[[nodiscard]] std::string render_event(const Catalog& catalog, const ListedEvent& listed,
                                       const Style& style);

} // namespace cptrace::terminal
