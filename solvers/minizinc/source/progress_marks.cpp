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

bool has_loop_or_call(const TokenText& text, Tokens part) {
    for (std::size_t at = part.first; at < part.end; ++at) {
        const bool is_table = text.word(at) == "[" && text.word(at + 1) == "|";
        if (is_table) {
            at = text.after(at) - 1;
        } else if (text.word(at) == "|" || (text.is_name(at) && text.word(at + 1) == "(")) {
            return true;
        }
    }
    return false;
}

/// MiniZinc moves a declaration up to its first use, past the marks between them. One that is slow
/// would then be taken for another.
bool may_move_slow_declaration(const ModelItems& items) {
    const std::vector<ModelItem>& all = items.items();
    std::vector<std::set<std::string>> names;
    std::vector<bool> may_be_slow;
    std::map<std::string, std::size_t> declared;
    for (const ModelItem& item : all) {
        const TokenText text = items.text(item.file);
        if (item.kind == ModelItem::Kind::declaration) {
            declared.emplace(text.word(text.find(item.whole, {":"}) + 1), names.size());
        }
        names.push_back(text.names_in(item.whole));
        may_be_slow.push_back(has_loop_or_call(text, item.whole));
    }
    std::vector<bool> is_computed(all.size());
    for (std::size_t user = 0; user < all.size(); ++user) {
        is_computed[user] = true;
        for (std::vector<std::size_t> waiting{user}; !waiting.empty();) {
            const std::size_t next = waiting.back();
            waiting.pop_back();
            for (const std::string& name : names[next]) {
                const auto found = declared.find(name);
                const std::size_t used = found == declared.end() ? user : found->second;
                // The files may come in any order.
                const bool moves = !is_computed[used] || all[used].file != all[user].file;
                if (moves && may_be_slow[used]) {
                    return true;
                }
                if (!is_computed[used]) {
                    is_computed[used] = true;
                    waiting.push_back(used);
                }
            }
        }
    }
    return false;
}

} // namespace

ProgressMarks::ProgressMarks(const ModelItems& items) : items_(items) {
    if (items.items().size() > max_items) {
        return;
    }
    const bool with_declarations = !may_move_slow_declaration(items);
    std::span<const ModelItem> rest = items.items();
    while (!rest.empty()) {
        const auto end = std::ranges::upper_bound(rest, rest.front().file, {}, &ModelItem::file);
        mark_file({rest.begin(), end}, with_declarations);
        rest = {end, rest.end()};
    }
}

void ProgressMarks::mark_file(std::span<const ModelItem> own, bool with_declarations) {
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
        if (item.kind <= Kind::goal && (with_declarations || !declares) &&
            !std::exchange(has_mark.at(declares ? 0 : 1), true)) {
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
