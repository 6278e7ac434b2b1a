// An answer in sentences and lists, which a terminal and a page both show.
#pragma once

#include <cptrace/analyzers/inquiry/inquiry.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// None of its texts need be `printable`.
struct Document {
    struct Block {
        /// An `entry` has a label, such as `line 12`, and the `detail`s and `code` after it are
        /// about it.
        enum class Kind : std::uint8_t { paragraph, heading, entry, detail, item, code, aside };

        Kind kind = Kind::paragraph;
        std::string text;
        std::string label;
        /// The lines of source that an entry is about, if it has a file.
        ModelPiece piece;
    };

    /// The main file, whose lines need no file name.
    std::string model;
    std::vector<Block> blocks;

    void paragraph(std::string text) {
        blocks.push_back({Block::Kind::paragraph, std::move(text)});
    }
    void heading(std::string text) { blocks.push_back({Block::Kind::heading, std::move(text)}); }
    void detail(std::string text) { blocks.push_back({Block::Kind::detail, std::move(text)}); }
    void item(std::string text) { blocks.push_back({Block::Kind::item, std::move(text)}); }
    void aside(std::string text) { blocks.push_back({Block::Kind::aside, std::move(text)}); }
    void code(std::string text) { blocks.push_back({Block::Kind::code, std::move(text)}); }
    void entry(std::string label, std::string text);
    void entry(const ModelPiece& piece);
    /// The notes, and what was left undone.
    void close(const InquiryResult& result);

    /// `line 12`, or `rules.mzn:12`.
    [[nodiscard]] std::string place(const ModelPiece& piece) const;
};

/// Long code is cut short.
[[nodiscard]] std::string render_document(const Document& document, const Style& style);

} // namespace cptrace::terminal
