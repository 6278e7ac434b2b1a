#include <cptrace/schema/source_lines.hpp>

namespace cptrace {

SourceLines::SourceLines(const Catalog& catalog) {
    for (const SourceFile& file : catalog.files) {
        auto& lines = files_.emplace_back();
        for (std::string_view rest = file.library ? std::string_view() : file.text;
             !rest.empty();) {
            lines.push_back(rest.substr(0, rest.find('\n')));
            rest.remove_prefix(std::min(rest.size(), lines.back().size() + 1));
        }
    }
}

std::string_view SourceLines::line(FileId file, std::uint32_t line) const {
    const bool held = number(file) < files_.size() && line - 1 < files_[number(file)].size();
    return held ? files_[number(file)][line - 1] : std::string_view();
}

std::string SourceLines::joined(FileId file, std::uint32_t first, std::uint32_t last) const {
    const std::uint64_t count = number(file) < files_.size() ? files_[number(file)].size() : 0;
    std::string text;
    for (std::uint32_t at = first; at <= std::min<std::uint64_t>(last, count); ++at) {
        bool quoted = false;
        bool after_blank = true;
        for (const char c : line(file, at)) {
            quoted ^= c == '"' && !text.ends_with('\\');
            if (c == '%' && !quoted) {
                break;
            }
            const bool blank = c == ' ' || c == '\t';
            text.append(after_blank && !blank && !text.empty() ? 1 : 0, ' ');
            text.append(blank ? 0 : 1, c);
            after_blank = blank;
        }
    }
    return text;
}

} // namespace cptrace
