// Reads how a user names some of a model's constraints.
#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>

#include <sstream>

namespace cptrace {
namespace {

/// A line with no file is in the first file that has constraints.
Members matching(const std::vector<ModelPiece>& items, const std::string& text) {
    const std::size_t colon = text.rfind(':');
    const std::string lines = colon == std::string::npos ? text : text.substr(colon + 1);
    const std::size_t dots = lines.find("..");
    const auto first = number_in<std::uint32_t>(lines.substr(0, dots));
    const auto last =
        dots == std::string::npos ? first : number_in<std::uint32_t>(lines.substr(dots + 2));
    Members found;
    for (std::size_t at = 0; at < items.size(); ++at) {
        const ModelPiece& item = items[at];
        const bool in_file = colon == std::string::npos
                                 ? item.file == items[0].file
                                 : ("/" + item.file).ends_with("/" + text.substr(0, colon));
        if ((!text.empty() && item.name == text) ||
            (first && last && in_file && *first <= item.last_line && item.first_line <= *last)) {
            found.push_back(at);
        }
    }
    return found;
}

} // namespace

Members items_named(const std::vector<ModelPiece>& items, const std::string& text) {
    Members found = matching(items, text);
    if (!found.empty()) {
        return found;
    }
    std::istringstream list(text + ",");
    for (std::string each; std::getline(list, each, ',');) {
        const Members more = matching(items, each.erase(0, each.find_first_not_of(' ')));
        if (more.empty()) {
            throw Error(fmt::format("'{}' is neither the name nor the line of a constraint. Give "
                                    "one such as 6, 6..9, rules.mzn:6 or 'night cover'.",
                                    each));
        }
        found = united(found, more);
    }
    return found;
}

Members hard_items(const std::vector<ModelPiece>& items, const std::vector<std::string>& hard,
                   const std::vector<std::string>& soft) {
    const auto named = [&](const std::string& option, const std::vector<std::string>& names) {
        Members found;
        for (const std::string& name : names) {
            try {
                found = united(found, items_named(items, name));
            } catch (const Error& error) {
                throw Error(option + ": " + error.what());
            }
        }
        return found;
    };
    const Members kept = named("--hard", hard);
    return soft.empty()
               ? kept
               : united(kept, without(first_positions(items.size()), named("--soft", soft)));
}

Members members_among(const Conflict& conflict, const std::vector<ModelPiece>& items) {
    Members own = first_positions(items.size());
    std::erase_if(own, [&](std::size_t at) {
        return std::ranges::none_of(conflict.members, [&](const Conflict::Member& member) {
            return std::tie(member.item.file, member.item.line, member.item.name,
                            member.item.text) ==
                   std::tie(items[at].file, items[at].line, items[at].name, items[at].text);
        });
    });
    return own;
}

} // namespace cptrace
