// Reads values out of the elements of OADymPPaC XML.
#pragma once

#include <cptrace/schema/event.hpp>
#include <cptrace/tracer/xml/elements.hpp>

namespace cptrace::xml {

/// The message gives the cause alone.
class BadElement : public Error {
public:
    using Error::Error;
};

/// What stands between the separators.
[[nodiscard]] std::vector<std::string> words_in(std::string_view text,
                                                std::string_view separators = " \t\r\n");
/// With one space between its words.
[[nodiscard]] std::string on_one_line(std::string_view text);

[[nodiscard]] std::optional<std::int64_t> integer_in(std::string_view text);
/// Its `values` and `range` children or, with none, its `min` and `max`. Throws BadElement.
[[nodiscard]] RangeSet values_in(const Element& element, bool real);
/// Of an `update`. Other kinds count as `dom`.
[[nodiscard]] SolverEvents solver_events_in(const Element& update);
[[nodiscard]] Objective objective_in(std::string_view text);

} // namespace cptrace::xml
