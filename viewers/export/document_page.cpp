#include <cptrace/viewers/export/document_page.hpp>

#include <cptrace/viewers/export/markup.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace cptrace::exports {
namespace {

using Block = terminal::Document::Block;

/// The title is that of every report, by which a later one knows that it may replace the file.
constexpr std::string_view document_head = R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><title>cptrace</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; font: 14px/1.5 system-ui, sans-serif }
body { margin: 0; display: flex; flex-wrap: wrap; align-items: flex-start }
main, aside { flex: 1 1 480px; min-width: 0; box-sizing: border-box; padding: 8px 24px 32px }
aside { position: sticky; top: 0; max-height: 100vh; overflow: auto; background: #8881 }
h2 { margin: 24px 0 4px; font-size: 1.15em } p { overflow-wrap: anywhere }
.entry { margin: 12px 0 2px } .entry b, .entry a { margin-right: 10px; font-weight: 600 }
.detail { margin: 2px 0 2px 24px } pre { margin: 0; font-size: 12.5px }
main pre { margin: 4px 0 4px 24px; max-height: 16em; overflow: auto; opacity: .8 }
aside pre > span { display: block; min-width: max-content; scroll-margin: 30vh }
aside i { display: inline-block; width: 3em; margin-right: 1em; text-align: right; font-style: normal;
  opacity: .6; user-select: none }
.marked { background: #e69f0040 } :target { background: #e69f0090 }
</style>
)";

std::string page_text(std::string_view text) {
    return escaped_markup(terminal::printable(text, true));
}

std::string block_html(const Block& block, std::span<const SourceFile> files) {
    const std::string text = page_text(block.text);
    const auto file = std::ranges::find(files, block.piece.file, &SourceFile::name);
    switch (block.kind) {
    case Block::Kind::paragraph:
    case Block::Kind::item:
    case Block::Kind::aside:
        return "<p>" + text + "</p>\n";
    case Block::Kind::heading:
        return "<h2>" + text + "</h2>\n";
    case Block::Kind::detail:
        return "<p class=\"detail\">" + text + "</p>\n";
    case Block::Kind::code:
        return "<pre>" + text + "</pre>\n";
    case Block::Kind::entry:
        break;
    }
    const std::string label = file == files.end()
                                  ? "<b>" + page_text(block.label) + "</b>"
                                  : fmt::format("<a href=\"#f{}-{}\">{}</a>", file - files.begin(),
                                                block.piece.line, page_text(block.label));
    return fmt::format("<p class=\"entry\">{} <code>{}</code></p>\n", label, text);
}

std::string source_html(const terminal::Document& document, const SourceFile& file,
                        std::size_t position) {
    std::set<std::uint32_t> marked;
    for (const Block& block : document.blocks) {
        const ModelPiece& piece = block.piece;
        for (std::uint32_t line = piece.line; piece.file == file.name && line <= piece.last_line;
             ++line) {
            marked.insert(line);
        }
    }
    if (marked.empty() && position > 0) {
        return {};
    }
    std::string html = "<h2>" + page_text(file.name) + "</h2><pre>";
    std::uint32_t line = 0;
    for (const std::string_view text : terminal::split_lines(file.text)) {
        ++line;
        html +=
            fmt::format(R"(<span id="f{}-{}"{}><i>{}</i>{}</span>)", position, line,
                        marked.contains(line) ? " class=\"marked\"" : "", line, page_text(text));
    }
    return html + "</pre>\n";
}

} // namespace

std::string document_page(const terminal::Document& document, std::string_view title,
                          std::span<const SourceFile> files) {
    std::string html = fmt::format("{}<main><h1>{}</h1>\n", document_head, page_text(title));
    for (const Block& block : document.blocks) {
        html += block_html(block, files);
    }
    html += "</main><aside>";
    for (std::size_t at = 0; at < files.size(); ++at) {
        html += source_html(document, files[at], at);
    }
    return html + "</aside></html>\n";
}

} // namespace cptrace::exports
