#include <cptrace/solvers/minizinc/source/model_outline.hpp>

#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/minizinc/source/wider_types.hpp>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

class FileOutliner {
public:
    FileOutliner(std::size_t file, std::string_view text, const std::vector<SourceToken>& tokens,
                 const TypeNames& types, ModelOutline& outline)
        : file_(file), text_(text), tokens_(tokens), types_(types), outline_(outline) {}

    void read() {
        for (const Tokens item : split({0, tokens_.size()}, {";"})) {
            if (word(item.first) == "constraint") {
                add_constraint(item);
            } else if (word(item.first) == "solve") {
                add_definition({find(item, {"minimize", "maximize"}) + 1, item.end});
            } else if (word(item.first) != "type") {
                add_named(item);
            }
        }
    }

private:
    /// The tokens from `first` up to `end`.
    struct Tokens {
        std::size_t first = 0;
        std::size_t end = 0;
    };
    using Words = std::initializer_list<std::string_view>;

    [[nodiscard]] std::string_view word(std::size_t at) const {
        return at < tokens_.size() ? tokens_[at].text : "";
    }
    [[nodiscard]] bool is(std::size_t at, Words words) const {
        return std::count(words.begin(), words.end(), word(at)) != 0;
    }
    [[nodiscard]] bool is_name(std::size_t at) const {
        const std::string_view text = word(at);
        return !text.empty() &&
               (std::isalpha(static_cast<unsigned char>(text[0])) != 0 || text[0] == '\'');
    }
    /// The position after a token, or after the bracket that closes it.
    [[nodiscard]] std::size_t after(std::size_t at) const {
        return (at < tokens_.size() ? tokens_[at].last : at) + 1;
    }

    /// The first of these words that stands in no brackets, or else the end.
    [[nodiscard]] std::size_t find(Tokens part, Words words) const {
        while (part.first < part.end && !is(part.first, words)) {
            part.first = after(part.first);
        }
        return std::min(part.first, part.end);
    }

    /// None of the pieces is empty.
    [[nodiscard]] std::vector<Tokens> split(Tokens part, Words separators) const {
        std::vector<Tokens> pieces;
        while (part.first < part.end) {
            const std::size_t end = find(part, separators);
            if (end > part.first) {
                pieces.push_back({part.first, end});
            }
            part.first = end + 1;
        }
        return pieces;
    }

    [[nodiscard]] Stretch stretch(Tokens part) const {
        constexpr std::size_t longest_text = 300;
        const auto start = [&](std::size_t at) -> std::size_t {
            return tokens_[at].text.data() - text_.data();
        };
        const auto end = [&](std::size_t at) { return start(at) + tokens_[at].text.size(); };
        Stretch result{file_, start(part.first), end(part.end - 1), tokens_[part.first].line,
                       tokens_[part.end - 1].line};
        for (std::size_t at = part.first; at < part.end; ++at) {
            if (result.text.size() > longest_text) {
                result.text += " …";
                break;
            }
            result.text.append(at > part.first && end(at - 1) < start(at) ? " " : "")
                .append(word(at));
        }
        return result;
    }

    [[nodiscard]] std::set<std::string> names_in(Tokens part) const {
        std::set<std::string> names;
        for (std::size_t at = part.first; at < part.end; ++at) {
            if (is_name(at)) {
                names.emplace(word(at));
            }
        }
        return names;
    }

    void add_constraint(Tokens item) {
        ConstraintItem found{stretch({item.first, std::min(item.end + 1, tokens_.size())})};
        Tokens body{item.first + 1, item.end};
        if (const std::string_view name = word(body.first + 1);
            word(body.first) == "::" && name.size() > 1 && name[0] == '"') {
            found.name = unescape(name.substr(1, name.size() - 2));
            body.first += 2;
        }
        if (body.first < body.end) {
            found.expression = stretch(body);
            found.mentions = names_in(body);
            add_conjuncts(found, body, {}, 0);
            outline_.constraints.push_back(std::move(found));
        }
    }

    /// What follows a `let` belongs to it, and every other connective binds less tightly.
    [[nodiscard]] std::vector<Tokens> conjunction(Tokens part) const {
        const Tokens head{part.first, find(part, {"let"})};
        if (find(head, {"<->", "->", "<-", "\\/", "xor", "∨", "→", "←", "↔", "⊻"}) < head.end) {
            return {part};
        }
        std::vector<Tokens> pieces = split(head, {"/\\", "∧"});
        if (head.end < part.end && (pieces.empty() || pieces.back().end < head.end)) {
            pieces.push_back({head.end, part.end});
        } else if (head.end < part.end) {
            pieces.back().end = part.end;
        }
        return pieces;
    }

    void add_indices(Tokens generators, std::vector<std::string>& indices) const {
        for (const Tokens each : split(generators, {","})) {
            if (is_name(each.first) && word(each.first + 1) != "=") {
                indices.emplace_back(word(each.first));
            }
        }
    }

    /// The expression that a bracket, a `let`, a `forall` or a marker requires to hold, if any.
    [[nodiscard]] Tokens inside(Tokens part, std::vector<std::string>& indices) const {
        const std::size_t second = part.first + 1;
        const std::size_t third = after(second);
        if (word(part.first) == "(" && after(part.first) == part.end) {
            return {second, part.end - 1};
        }
        if (word(part.first) == "let" && word(third) == "in") {
            return {third + 1, part.end};
        }
        if (word(second) != "(") {
            return {};
        }
        if (is(part.first,
               {"redundant_constraint", "implied_constraint", "symmetry_breaking_constraint"}) &&
            third == part.end) {
            return {second, part.end};
        }
        if (word(part.first) == "forall" && word(third) == "(" && after(third) == part.end) {
            add_indices({second + 1, third - 1}, indices);
            return {third, part.end};
        }
        const Tokens list{second + 2, part.end - 2};
        if (const std::size_t bar = find(list, {"|"});
            word(part.first) == "forall" && third == part.end && word(second + 1) == "[" &&
            after(second + 1) == part.end - 1 && bar < list.end) {
            add_indices({bar + 1, list.end}, indices);
            return {list.first, bar};
        }
        return {};
    }

    void add_conjuncts(ConstraintItem& item, Tokens part, const std::vector<std::string>& indices,
                       unsigned nesting) {
        for (const Tokens piece : conjunction(part)) {
            std::vector<std::string> inner = indices;
            const Tokens body = inside(piece, inner);
            if (body.first < body.end && nesting < max_outline_nesting) {
                add_conjuncts(item, body, inner, nesting + 1);
            } else {
                item.conjuncts.push_back({stretch(piece), indices});
            }
        }
    }

    void add_named(Tokens item) {
        const bool is_test = is(item.first, {"predicate", "test"});
        const std::size_t colon = is_test ? item.first : find(item, {":"});
        const std::size_t equals = find(item, {"="});
        const std::size_t name = equals == item.first + 1 ? item.first : colon + 1;
        if (name >= equals || !is_name(name)) {
            return;
        }
        NamedItem found{std::string(word(name)), stretch(item)};
        found.mentions = names_in({equals, item.end});
        if (name > colon && colon > item.first && word(name + 1) != "(") {
            read_type(found, {item.first, colon});
            if (found.is_variable || word(item.first) == "any") {
                add_definition({equals + 1, item.end});
            }
        }
        outline_.named.push_back(std::move(found));
    }

    void read_type(NamedItem& item, Tokens type) const {
        WiderType wider = types_.widen(tokens_, type.first, type.end);
        item.is_variable = wider.has_variables;
        if (!wider.has_domain) {
            return;
        }
        std::size_t domain = find(type, {"var"}) + 1;
        while (is(domain, {"opt", "set", "of"})) {
            ++domain;
        }
        item.domain = stretch(domain < type.end ? Tokens{domain, type.end} : type);
        item.type = stretch(type);
        item.wider_type = std::move(wider.text);
    }

    void add_definition(Tokens expression) {
        if (expression.first < expression.end) {
            outline_.definitions.push_back(stretch(expression));
        }
    }

    std::size_t file_;
    std::string_view text_;
    const std::vector<SourceToken>& tokens_;
    const TypeNames& types_;
    ModelOutline& outline_;
};

} // namespace

ModelOutline outline_model(const std::vector<SourceFile>& files) {
    ModelOutline outline;
    std::vector<std::vector<SourceToken>> tokens(files.size());
    TypeNames types;
    for (std::size_t file = 0; file < files.size(); ++file) {
        types.read(tokens[file] = source_tokens(files[file].text));
    }
    for (std::size_t file = 0; file < files.size(); ++file) {
        FileOutliner(file, files[file].text, tokens[file], types, outline).read();
    }
    return outline;
}

std::vector<std::size_t> domains_behind(const ModelOutline& outline,
                                        const std::vector<std::size_t>& constraints) {
    std::set<std::string> names;
    for (const std::size_t at : constraints) {
        const std::set<std::string>& own = outline.constraints[at].mentions;
        names.insert(own.begin(), own.end());
    }
    std::set<std::size_t> found;
    std::set<std::string> variables;
    for (std::size_t known = SIZE_MAX; known != found.size();) {
        known = found.size();
        for (std::size_t at = 0; at < outline.named.size(); ++at) {
            const NamedItem& item = outline.named[at];
            const bool restricts =
                item.domain &&
                std::any_of(item.mentions.begin(), item.mentions.end(),
                            [&](const auto& name) { return variables.contains(name); });
            if ((names.contains(item.name) || restricts || constraints.empty()) &&
                found.insert(at).second) {
                names.insert(item.mentions.begin(), item.mentions.end());
                variables.insert(item.is_variable ? item.name : "");
            }
        }
    }
    std::erase_if(found, [&](std::size_t at) { return !outline.named[at].domain; });
    return {found.begin(), found.end()};
}

} // namespace cptrace::flatzinc
