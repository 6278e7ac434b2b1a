#include <cptrace/workflows/changes/edits.hpp>

#include <cptrace/schema/words.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::tuning {
namespace {

std::vector<std::string_view> lines_in(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(take_until(text, '\n'));
    }
    return lines;
}

/// `line` is the number of lines before the two texts, and `shift` what earlier hunks have added.
std::string hunk(std::string_view before, std::string_view after, std::ptrdiff_t line,
                 std::ptrdiff_t& shift) {
    const std::vector<std::string_view> all_old = lines_in(before);
    const std::vector<std::string_view> all_new = lines_in(after);
    std::span old(all_old);
    std::span now(all_new);
    for (; !old.empty() && !now.empty() && old.front() == now.front(); ++line) {
        old = old.subspan(1);
        now = now.subspan(1);
    }
    while (!old.empty() && !now.empty() && old.back() == now.back()) {
        old = old.first(old.size() - 1);
        now = now.first(now.size() - 1);
    }
    std::string text = fmt::format("@@ -{},{} +{},{} @@\n", line + (old.empty() ? 0 : 1),
                                   old.size(), line + shift + (now.empty() ? 0 : 1), now.size());
    for (const std::string_view each : old) {
        text += fmt::format("-{}\n", each);
    }
    for (const std::string_view each : now) {
        text += fmt::format("+{}\n", each);
    }
    shift += std::ssize(now) - std::ssize(old);
    return old.empty() && now.empty() ? "" : text;
}

} // namespace

bool put_in_order(std::vector<Edit>& edits) {
    std::ranges::stable_sort(edits, {},
                             [](const Edit& each) { return std::pair(each.first, each.end); });
    return std::ranges::adjacent_find(edits, [](const Edit& one, const Edit& next) {
               return one.end > next.first;
           }) == edits.end();
}

std::string edited(std::string_view text, std::span<const Edit> edits) {
    std::string result;
    std::size_t done = 0;
    for (const Edit& edit : edits) {
        result.append(text.substr(done, edit.first - done)).append(edit.text);
        done = edit.end;
    }
    return result.append(text.substr(done));
}

std::string diff_hunks(std::string_view text, std::span<const Edit> edits) {
    std::string hunks;
    std::ptrdiff_t shift = 0;
    while (!edits.empty()) {
        const std::size_t first = text.substr(0, edits[0].first).rfind('\n') + 1;
        std::size_t end = edits[0].first + 1;
        std::vector<Edit> own;
        for (; !edits.empty() && edits[0].first < end; edits = edits.subspan(1)) {
            own.push_back({edits[0].first - first, edits[0].end - first, edits[0].text});
            end = std::min(text.find('\n', edits[0].end), text.size()) + 1;
        }
        const std::string_view before = text.substr(first, end - first);
        hunks += hunk(before, edited(before, own), std::ranges::count(text.substr(0, first), '\n'),
                      shift);
    }
    return hunks;
}

} // namespace cptrace::tuning
