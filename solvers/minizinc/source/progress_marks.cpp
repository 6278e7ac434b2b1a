#include <cptrace/solvers/minizinc/source/progress_marks.hpp>

#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace cptrace::flatzinc {
namespace {

constexpr std::string_view mark_opening = "<cptrace-mark ";

/// A declaration's mark is a declaration, so that MiniZinc takes it in the same pass.
std::string mark_for(std::size_t position, bool declares) {
    return fmt::format(" {} trace(\"{}{}>\");",
                       declares ? fmt::format("bool: cptrace_mark_{} =", position) : "constraint",
                       mark_opening, position);
}

} // namespace

ProgressMarks::ProgressMarks(const ModelItems& items) : items_(items) {
    std::span<const ModelItem> rest = items.items();
    while (!rest.empty() && items.items().size() <= max_items) {
        const auto end = std::ranges::upper_bound(rest, rest.front().file, {}, &ModelItem::file);
        mark_file({rest.begin(), end});
        rest = {end, rest.end()};
    }
}

void ProgressMarks::mark_file(std::span<const ModelItem> own) {
    using Kind = ModelItem::Kind;
    const SourceFile& file = items_.files()[own.front().file];
    const TokenText text = items_.text(own.front().file);
    const auto end_of = [&](std::size_t token) {
        return static_cast<std::size_t>(text.word(token).data() - file.text.data()) +
               text.word(token).size();
    };
    std::string marked;
    std::size_t copied = 0;
    // Of declarations and of constraints: whether there is a mark at `copied` already.
    std::array<bool, 2> has_mark{};
    for (const ModelItem& item : own) {
        if (item.whole.first > 0 && text.line(item.whole.first - 1) < item.first_line) {
            marked.append(file.text, copied, end_of(item.whole.first - 1) - copied);
            copied = end_of(item.whole.first - 1);
            has_mark = {};
        }
        const bool declares = item.kind == Kind::declaration;
        if (item.kind <= Kind::goal && !std::exchange(has_mark.at(declares ? 0 : 1), true)) {
            marked += mark_for(&item - items_.items().data(), declares);
        }
    }
    const std::size_t last = end_of(own.back().whole.end - 1);
    marked.append(file.text, copied, last - copied);
    marked += ";" + mark_for(SIZE_MAX, false);
    // The file's own last semicolon, if it has one, ends the mark.
    marked.pop_back();
    texts_[file.name] = marked.append(file.text, last);
}

std::vector<const ModelItem*> ProgressMarks::take_from(std::string& printed) const {
    std::vector<const ModelItem*> found;
    std::string rest;
    std::size_t done = 0;
    for (std::size_t at = 0, end = 0;
         (at = printed.find(mark_opening, done)) != std::string::npos &&
         (end = printed.find('>', at)) != std::string::npos;
         done = end + 1) {
        const std::size_t first = at + mark_opening.size();
        const std::size_t position =
            number_in<std::size_t>(printed.substr(first, end - first)).value_or(SIZE_MAX);
        found.push_back(position < items_.items().size() ? &items_.items()[position] : nullptr);
        rest.append(printed, done, at - done);
    }
    printed = rest.append(printed, done);
    return found;
}

} // namespace cptrace::flatzinc
