// Reads an OADymPPaC document one top-level element at a time.
#pragma once

#include <cptrace/tracer/reading/line_reader.hpp>

#include <deque>
#include <map>
#include <memory>
#include <vector>

struct XML_ParserStruct;

namespace cptrace::xml {

inline constexpr std::size_t max_line_bytes = 256U << 20U;
inline constexpr std::size_t max_element_bytes = 16U << 20U;
inline constexpr std::size_t max_nesting = 32;

struct Element {
    std::string name;
    std::uint64_t line = 0;
    std::map<std::string, std::string, std::less<>> attributes;
    std::string text;
    std::vector<Element> children;

    /// Empty if it is absent.
    [[nodiscard]] const std::string& operator[](std::string_view attribute) const;
    /// The first of that name, or an element with nothing in it.
    [[nodiscard]] const Element& child(std::string_view child_name) const;
};

/// It gives what the root and its packets hold, without any `state`. A document that declares an
/// entity is refused, and nothing outside it is ever read. The functions throw Error.
class ElementReader {
public:
    /// The stream must outlive it.
    ElementReader(std::istream& stream, std::string name);

    [[nodiscard]] std::optional<Element> next();
    /// After the end: whether the document stops before its root does.
    [[nodiscard]] bool cut_short() const { return cut_short_; }

private:
    void feed();
    void open(const char* name, const char** attributes);
    void close();
    void add_text(std::string_view text);
    void refuse(const std::string& cause);

    std::string name_;
    LineReader lines_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
    std::string_view unfed_;
    bool line_end_due_ = false;
    bool ended_ = false;
    bool cut_short_ = false;
    std::string refusal_;
    std::size_t depth_ = 0;
    /// The depth of the `state` that is being passed over, or 0.
    std::size_t skipping_ = 0;
    /// Fed since the last whole element.
    std::size_t bytes_ = 0;
    std::vector<Element> open_;
    std::deque<Element> whole_;
};

} // namespace cptrace::xml
