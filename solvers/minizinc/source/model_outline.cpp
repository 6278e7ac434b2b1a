#include <cptrace/solvers/minizinc/source/model_outline.hpp>

#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/minizinc/source/token_text.hpp>
#include <cptrace/solvers/minizinc/source/wider_types.hpp>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

class FileOutliner : TokenText {
public:
    FileOutliner(std::size_t file, std::string_view text, const std::vector<SourceToken>& tokens,
                 const TypeNames& types, ModelOutline& outline)
        : TokenText(tokens), file_(file), text_(text), tokens_(tokens), types_(types),
          outline_(outline) {}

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
    [[nodiscard]] Stretch stretch(Tokens part) const {
        const std::string_view last = word(part.end - 1);
        return {file_,
                static_cast<std::size_t>(word(part.first).data() - text_.data()),
                static_cast<std::size_t>(last.data() - text_.data()) + last.size(),
                line(part.first),
                line(part.end - 1),
                text(part)};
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
