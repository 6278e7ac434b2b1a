#include <cptrace/solvers/minizinc/naming/optionals.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/words.hpp>
#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/minizinc/source/source_tokens.hpp>

#include <map>

namespace cptrace::flatzinc {
namespace {

constexpr std::size_t deepest_structure = 50;

/// The items that matter are `opt int: p = reverse_map_var_opt(B,X);`,
/// `array [1..2] of opt int: o = [P,Q];` and `record(int: w): r = (w: W);`, in any order.
class OutputModel {
public:
    explicit OutputModel(std::string_view text) {
        while (!text.empty()) {
            const std::string_view line = text.substr(0, text.find('\n'));
            text.remove_prefix(std::min(line.size() + 1, text.size()));
            const std::size_t equals = line.find(" = ");
            const std::size_t colon = line.rfind(": ", equals);
            const std::string_view type = line.substr(0, colon);
            if (equals != std::string_view::npos && colon != std::string_view::npos &&
                !type.starts_with("function ") && !type.starts_with("output ") &&
                (type.find("opt ") != std::string_view::npos ||
                 (type.find("set of ") != std::string_view::npos &&
                  line.find("X_INTRODUCED_") != std::string_view::npos) ||
                 type.find('(') != std::string_view::npos || is_generated(line.substr(colon + 2)) ||
                 reshapes(line.substr(equals + 3)))) {
                values_[line.substr(colon + 2, equals - colon - 2)] = line.substr(equals + 3);
            }
        }
    }

    std::vector<OptionalVariable> variables() && {
        for (const auto& [name, value] : values_) {
            if (!is_generated(name)) {
                name_ = name;
                walk(source_tokens(value), 0, 0);
            }
        }
        return std::move(found_);
    }

private:
    using Tokens = std::vector<SourceToken>;

    /// Whether it is like `array2d(1..3,1..3,X);`, with a generated X.
    static bool reshapes(std::string_view value) {
        return value.starts_with("array") && is_generated(value.substr(value.rfind(',') + 1));
    }

    static std::string_view word(const Tokens& tokens, std::size_t at) {
        return at < tokens.size() ? tokens[at].text : ";";
    }

    /// Through the value that starts at a token.
    void walk(const Tokens& tokens, std::size_t at, std::size_t depth) {
        const std::string_view first = word(tokens, at);
        if (depth > deepest_structure) {
            return;
        }
        if (first.starts_with("reverse_map_var_opt")) {
            add(word(tokens, at + 2), word(tokens, at + 4));
        } else if (first == "reverse_map_ab2si") {
            add_members(word(tokens, at + 2));
        } else if (first == "[" || first == "(") {
            walk_elements(tokens, at, depth);
        } else if (first.starts_with("array") && word(tokens, at + 1) == "(") {
            // The elements come after the index sets.
            for (at += 2; at < tokens.size() && tokens[at].text != "[" &&
                          !(is_generated(tokens[at].text) && word(tokens, at + 1) == ")");) {
                at = tokens[at].last + 1;
            }
            walk(tokens, at, depth + 1);
        } else if (const auto value = values_.find(first);
                   value != values_.end() && is_generated(first)) {
            walk(source_tokens(value->second), 0, depth + 1);
        } else if (is_generated(first)) {
            add({}, first);
        }
    }

    void walk_elements(const Tokens& tokens, std::size_t open, std::size_t depth) {
        positions_.push_back(0);
        for (std::size_t at = open + 1; at < tokens[open].last;) {
            if (tokens[at].text == "," || tokens[at].text == "|") {
                ++at;
                continue;
            }
            at += word(tokens, at + 1) == ":" ? 2 : 0;
            walk(tokens, at, depth + 1);
            ++positions_.back();
            while (at < tokens[open].last && tokens[at].text != "," && tokens[at].text != "|") {
                at = tokens[at].last + 1;
            }
        }
        positions_.pop_back();
    }

    /// The array is like `[X,Y]` or `array1d(2..4,[X,false,Y])`.
    void add_members(std::string_view array) {
        const auto found = values_.find(array);
        std::string_view text = found != values_.end() ? found->second : "";
        std::optional<std::int64_t> member =
            take_prefix(text, "array1d(") ? number_in<std::int32_t>(take_until(text, '.')) : 1;
        take_until(text, '[');
        for (text = take_until(text, ']'); member && !text.empty(); ++*member) {
            if (const std::string_view element = take_until(text, ','); is_generated(element)) {
                add({}, element);
                found_.back().member = member;
            }
        }
    }

    void add(std::string_view occurs, std::string_view value) {
        OptionalVariable& variable = found_.emplace_back(
            OptionalVariable{std::string(name_), -1, std::string(occurs), std::string(value)});
        if (const auto definition = values_.find(occurs); definition != values_.end()) {
            variable.occurs_definition = definition->second;
        }
        if (!positions_.empty()) {
            variable.position = positions_.front();
            variable.inner_positions.assign(positions_.begin() + 1, positions_.end());
        }
    }

    std::map<std::string_view, std::string_view> values_;
    std::string_view name_;
    std::vector<std::int64_t> positions_;
    std::vector<OptionalVariable> found_;
};

} // namespace

std::vector<std::int64_t> OptionalVariable::positions() const {
    std::vector<std::int64_t> all = inner_positions;
    all.insert(all.begin(), position < 0 ? 0 : 1, position);
    return all;
}

std::vector<OptionalVariable> find_optionals(std::string_view output_model) {
    return OutputModel(output_model).variables();
}

} // namespace cptrace::flatzinc
