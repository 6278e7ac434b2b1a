#include <cptrace/analyzers/nogoods/nogood_themes.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/schema/nogoods.hpp>

#include <algorithm>
#include <utility>

namespace cptrace {
namespace {

constexpr std::size_t most_arrays = 10'000;
constexpr std::size_t longest_patterned = 400;

bool is_in_word(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
           c == '.' || static_cast<unsigned char>(c) > 127;
}

bool is_number(std::string_view word) {
    const char first = word[word.starts_with('-') ? 1 : 0];
    return first >= '0' && first <= '9';
}

/// Takes a word, a number with its sign, or one other character. The text must not be empty.
std::string_view take_token(std::string_view& text) {
    const bool is_signed = text.size() > 1 && text[0] == '-' && text[1] >= '0' && text[1] <= '9';
    std::size_t length = 1;
    while ((is_signed || is_in_word(text[0])) && length < text.size() && is_in_word(text[length])) {
        ++length;
    }
    const std::string_view token = text.substr(0, length);
    text.remove_prefix(length);
    return token;
}

bool is_word(std::string_view token) {
    return token.size() > 1 || is_in_word(token[0]);
}

/// A literal with its indices and values taken out.
struct LiteralShape {
    static constexpr char index_mark = '\1';
    static constexpr char value_mark = '\2';

    std::string skeleton;
    std::vector<std::string_view> slots;

    explicit LiteralShape(std::string_view text) {
        for (int depth = 0; !text.empty();) {
            const std::string_view token = take_token(text);
            depth += token == "[" ? 1 : token == "]" ? -1 : 0;
            // An enum's value stands last, after a comparison.
            const bool is_last_value = text.empty() && skeleton.ends_with("= ");
            if (is_word(token) && !text.starts_with('[') &&
                (depth > 0 || is_number(token) || is_last_value)) {
                skeleton += depth > 0 ? index_mark : value_mark;
                slots.push_back(token);
            } else if (token[0] > value_mark || token[0] < 0) {
                skeleton += token;
            }
        }
    }

    auto operator<=>(const LiteralShape&) const = default;
};

/// Empty unless there are a few, and none is another's negation. A solver learns such a nogood
/// about a reified constraint and the literal that it stands for.
std::vector<LiteralShape> literals_in(std::string_view nogood) {
    std::vector<std::string_view> texts;
    while (!nogood.empty() && texts.size() <= NogoodThemes::max_literals) {
        texts.push_back(nogood.substr(0, nogood.find(literal_separator)));
        nogood.remove_prefix(
            std::min(nogood.size(), texts.back().size() + literal_separator.size()));
    }
    const auto is_negated = [&](std::string_view text) {
        return std::ranges::count(texts, "not (" + std::string(text) + ")") > 0;
    };
    if (texts.size() < 2 || texts.size() > NogoodThemes::max_literals ||
        std::ranges::any_of(texts, is_negated)) {
        return {};
    }
    std::vector<LiteralShape> literals(texts.begin(), texts.end());
    std::ranges::sort(literals);
    return literals;
}

/// Gives equal words one letter, in the order in which they come.
class Letters {
public:
    explicit Letters(std::string_view alphabet) : alphabet_(alphabet) {}

    std::string letter_for(std::string_view word) {
        const auto at = static_cast<std::size_t>(std::ranges::find(words_, word) - words_.begin());
        words_.resize(std::max(words_.size(), at + 1), word);
        return alphabet_[at % alphabet_.size()] + std::string(at / alphabet_.size(), '\'');
    }

private:
    std::string_view alphabet_;
    std::vector<std::string_view> words_;
};

} // namespace

void NogoodThemes::consume(const EventBatch& batch) {
    for (; variables_seen_ < catalog_.variables.size(); ++variables_seen_) {
        const VariableDeclaration& each = catalog_.variables[variables_seen_];
        // A solver with no sets has only Booleans such as `2 in s[1]`.
        if (const std::size_t in = each.name.find(" in ");
            each.introduced && in != std::string::npos && in == each.name.find(' ')) {
            std::string_view set = std::string_view(each.name).substr(in + 4);
            arrays_.try_emplace(std::string(set.empty() ? set : take_token(set)));
        } else if (!each.introduced) {
            arrays_.try_emplace(std::string(array_name(each)));
        }
    }
    for (const Event& event : batch.events) {
        if (const Extra* extra = batch.extra(event);
            extra != nullptr && event.port == Port::nogood) {
            ++count_;
            count_arrays(extra->text);
            count_pattern(extra->text);
        }
    }
}

void NogoodThemes::count_arrays(std::string_view text) {
    const bool takes_any = catalog_.variables.empty();
    std::string_view previous;
    while (!text.empty()) {
        const std::string_view token = take_token(text);
        if (!is_word(token) || is_number(token) || token == previous) {
            continue;
        }
        auto found = arrays_.find(token);
        if (found == arrays_.end() && takes_any && arrays_.size() < most_arrays &&
            (text.starts_with('[') || text.find_first_of("<>=!") == 0)) {
            found = arrays_.try_emplace(std::string(token)).first;
        }
        if (found != arrays_.end()) {
            previous = token;
            found->second.nogoods += std::exchange(found->second.latest, count_) != count_ ? 1 : 0;
        }
    }
}

void NogoodThemes::count_pattern(std::string_view text) {
    // A modeller could not write one about a variable that is known only by its line.
    if (text.size() > longest_patterned || text.find("internal") != std::string_view::npos ||
        text.find("{line ") != std::string_view::npos) {
        return;
    }
    Letters indices("ijklmnpq");
    Letters values("abcdefgh");
    std::string pattern;
    std::string place;
    for (const LiteralShape& literal : literals_in(text)) {
        pattern += pattern.empty() ? "" : literal_separator;
        auto slot = literal.slots.begin();
        for (const char c : literal.skeleton) {
            if (c == LiteralShape::index_mark) {
                place.append(*slot).append(",");
                pattern += indices.letter_for(*slot++);
            } else {
                pattern +=
                    c == LiteralShape::value_mark ? values.letter_for(*slot++) : std::string(1, c);
            }
        }
    }
    if (place.empty() || (patterns_.size() >= max_patterns && !patterns_.contains(pattern))) {
        return;
    }
    Sightings& seen = patterns_[pattern];
    if (seen.nogoods++ == 0) {
        seen.example = text;
    }
    if (seen.places.size() < max_places) {
        seen.places.insert(std::hash<std::string>()(place));
    }
}

std::vector<NogoodArray> NogoodThemes::arrays(std::size_t most) const {
    std::vector<NogoodArray> ranked;
    for (const auto& [name, mentions] : arrays_) {
        if (mentions.nogoods > 0) {
            ranked.push_back({name, mentions.nogoods});
        }
    }
    std::ranges::stable_sort(ranked, std::greater(), &NogoodArray::nogoods);
    ranked.resize(std::min(ranked.size(), most));
    return ranked;
}

std::vector<NogoodPattern> NogoodThemes::patterns(std::size_t most) const {
    std::vector<NogoodPattern> ranked;
    for (const auto& [text, seen] : patterns_) {
        if (seen.places.size() >= least_places) {
            ranked.push_back({text, seen.nogoods, seen.places.size(), seen.example});
        }
    }
    std::ranges::sort(ranked, [](const NogoodPattern& a, const NogoodPattern& b) {
        return std::tie(b.places, b.nogoods, a.text) < std::tie(a.places, a.nogoods, b.text);
    });
    ranked.resize(std::min(ranked.size(), most));
    return ranked;
}

} // namespace cptrace
