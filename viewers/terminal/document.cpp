#include <cptrace/viewers/terminal/document.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::terminal {

std::string Document::place(const ModelPiece& piece) const {
    return piece.line == 0       ? piece.file
           : piece.file == model ? fmt::format("line {}", piece.line)
                                 : fmt::format("{}:{}", piece.file, piece.line);
}

void Document::entry(std::string label, std::string text) {
    blocks.push_back({Block::Kind::entry, std::move(text), std::move(label)});
}

void Document::entry(const ModelPiece& piece) {
    const std::string name = piece.name.empty() ? "" : fmt::format("\"{}\" ", piece.name);
    blocks.push_back({Block::Kind::entry, name + piece.text, place(piece), piece});
}

void Document::close(const InquiryResult& result) {
    for (const std::string& note : result.notes) {
        paragraph(note);
    }
    if (!result.stopped_by.empty()) {
        paragraph(result.stopped_by == "interrupt"
                      ? "It was interrupted, so some tests were left out."
                      : "Some tests were left out for lack of time. A larger --time-limit may tell "
                        "more.");
    }
}

std::string render_document(const Document& document, const Style& style) {
    using Kind = Document::Block::Kind;
    constexpr std::size_t indent = 11;
    constexpr std::size_t most_code_lines = 8;
    std::string text;
    Kind before = Kind::heading;
    bool has_heading = false;
    for (const auto& [kind, words, label, piece] : document.blocks) {
        has_heading = has_heading || kind == Kind::heading;
        if (!text.empty() && (kind == Kind::paragraph || kind == Kind::heading ||
                              (kind == Kind::entry && !has_heading))) {
            text += "\n";
        }
        if (kind == Kind::paragraph) {
            text += wrapped(words, style.width, 0);
        } else if (kind == Kind::heading) {
            text += style.bold(printable(words)) + "\n";
        } else if (kind == Kind::entry) {
            const std::string head = printable(fmt::format("  {:<{}} ", label, indent - 3));
            text += style.bold(head) +
                    fitted(words, style.width - std::min(style.width / 2, width_of(head))) + "\n";
        } else if (kind == Kind::detail) {
            text += std::string(indent, ' ') + wrapped(words, style.width - indent, indent);
        } else if (kind == Kind::item) {
            text += "  " + wrapped(words, style.width - 2, 4);
        } else if (kind == Kind::aside) {
            text += style.faint(printable(words)) + "\n";
        } else {
            const std::size_t margin = before == Kind::entry || before == Kind::detail ? indent : 4;
            const std::vector<std::string_view> lines = split_lines(words);
            for (std::size_t at = 0; at < std::min(lines.size(), most_code_lines + 1); ++at) {
                text += std::string(margin, ' ') +
                        style.faint(
                            fitted(at < most_code_lines ? lines[at] : "…", style.width - margin)) +
                        "\n";
            }
        }
        before = kind;
    }
    return text;
}

} // namespace cptrace::terminal
