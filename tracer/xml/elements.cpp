#include <cptrace/tracer/xml/elements.hpp>

#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cptrace::xml {
namespace {

// Expat 2.9 deprecates these two, but earlier versions lack their successors.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
XML_Size current_line(XML_Parser parser) {
    return XML_GetCurrentLineNumber(parser);
}

XML_Size current_column(XML_Parser parser) {
    return XML_GetCurrentColumnNumber(parser) + 1;
}
#pragma GCC diagnostic pop

} // namespace

const std::string& Element::operator[](std::string_view attribute) const {
    static const std::string absent;
    const auto found = attributes.find(attribute);
    return found == attributes.end() ? absent : found->second;
}

const Element& Element::child(std::string_view child_name) const {
    static const Element absent;
    const auto found = std::find_if(children.begin(), children.end(),
                                    [&](const Element& each) { return each.name == child_name; });
    return found == children.end() ? absent : *found;
}

/// The lines come as UTF-8, whatever encoding the document names.
ElementReader::ElementReader(std::istream& stream, std::string name)
    : name_(std::move(name)), lines_(stream, name_, max_line_bytes),
      parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
    static constexpr auto self = [](void* data) { return static_cast<ElementReader*>(data); };
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* data, const char* tag, const char** attributes) {
            self(data)->open(tag, attributes);
        },
        [](void* data, const char*) { self(data)->close(); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* data, const char* text, int size) {
        self(data)->add_text({text, static_cast<std::size_t>(size)});
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* data, const char*, int, const char*, int,
                                               const char*, const char*, const char*, const char*) {
        self(data)->refuse("the document declares an entity, which a trace may not");
    });
}

std::optional<Element> ElementReader::next() {
    while (whole_.empty() && !ended_) {
        feed();
    }
    if (whole_.empty()) {
        return std::nullopt;
    }
    Element element = std::move(whole_.front());
    whole_.pop_front();
    return element;
}

void ElementReader::feed() {
    constexpr std::size_t step = 65536;
    std::string_view piece = "\n";
    if (!unfed_.empty() || !std::exchange(line_end_due_, false)) {
        if (unfed_.empty()) {
            const std::optional<std::string_view> line = lines_.next();
            ended_ = !line;
            line_end_due_ = line && !lines_.unended();
            unfed_ = line.value_or("");
        }
        piece = unfed_.substr(0, step);
        unfed_.remove_prefix(piece.size());
    }
    bytes_ += piece.size();
    if (bytes_ > max_element_bytes) {
        throw lines_.error(
            fmt::format("an element is past the limit of {} MiB", max_element_bytes >> 20U));
    }
    if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), ended_ ? 1 : 0) ==
        XML_STATUS_OK) {
        return;
    }
    const XML_Error fault = XML_GetErrorCode(parser_.get());
    cut_short_ = ended_ && depth_ > 0 && refusal_.empty() &&
                 (fault == XML_ERROR_NO_ELEMENTS || fault == XML_ERROR_UNCLOSED_TOKEN ||
                  fault == XML_ERROR_PARTIAL_CHAR);
    if (!cut_short_) {
        throw Error(fmt::format("{}:{}:{}: {}", name_, current_line(parser_.get()),
                                current_column(parser_.get()),
                                refusal_.empty() ? XML_ErrorString(fault) : refusal_));
    }
}

void ElementReader::refuse(const std::string& cause) {
    refusal_ = cause;
    XML_StopParser(parser_.get(), XML_FALSE);
}

void ElementReader::open(const char* name, const char** attributes) {
    const std::string_view tag = name;
    if (++depth_ > max_nesting) {
        return refuse(fmt::format("elements are nested past the limit of {}", max_nesting));
    }
    if (depth_ == 1 && tag != "gentra4cp") {
        return refuse(fmt::format("the root is <{}>, so this is no OADymPPaC trace", tag));
    }
    skipping_ = skipping_ == 0 && tag == "state" ? depth_ : skipping_;
    if (skipping_ != 0 || depth_ == 1 || (open_.empty() && tag == "packet")) {
        return;
    }
    Element& element = open_.emplace_back(Element{name, current_line(parser_.get())});
    for (; *attributes != nullptr; attributes += 2) {
        element.attributes.emplace(attributes[0], attributes[1]);
    }
}

void ElementReader::close() {
    if (skipping_ != 0) {
        skipping_ = skipping_ == depth_ ? 0 : skipping_;
        bytes_ = 0;
    } else if (!open_.empty()) {
        Element element = std::move(open_.back());
        open_.pop_back();
        if (open_.empty()) {
            whole_.push_back(std::move(element));
            bytes_ = 0;
        } else {
            open_.back().children.push_back(std::move(element));
        }
    }
    --depth_;
}

void ElementReader::add_text(std::string_view text) {
    if (skipping_ == 0 && !open_.empty()) {
        open_.back().text += text;
    }
}

} // namespace cptrace::xml
