#include <cptrace/solvers/flatzinc/parser.hpp>

#include <cptrace/solvers/flatzinc/interruption.hpp>
#include <cptrace/solvers/flatzinc/lexer.hpp>

#include <fmt/format.h>

#include <unordered_map>

namespace cptrace::flatzinc {
namespace {

using Kind = Value::Kind;

struct Type {
    bool is_variable = false;
    VariableType base = VariableType::integer;
    std::optional<RangeSet> domain;
};

/// What the annotations of a declaration or a constraint say.
struct Annotations {
    std::string_view path;
    std::string_view name;
    std::string_view expression_name;
    std::string_view departure;
    VariableIndex defines = no_variable;
    Strength strength = Strength::unspecified;
    bool output = false;
    bool defined = false;
    bool introduced = false;
    std::vector<Range> index_sets;
};

/// An item may have two paths, of which the longer tells more. But where a constraint came to
/// define a variable, MiniZinc puts the path of that variable's declaration in front of the
/// constraint's own.
std::string_view better_path(std::string_view a, std::string_view b) {
    const auto [shorter, longer] = a.size() < b.size() ? std::pair(a, b) : std::pair(b, a);
    const std::size_t joint = longer.find(";;");
    return !shorter.empty() && joint != std::string_view::npos && !longer.starts_with(shorter) &&
                   longer.substr(joint + 2).starts_with(shorter)
               ? longer.substr(joint + 2)
               : longer;
}

class Parser {
public:
    Parser(std::string text, const std::string& file)
        : model_{std::make_shared<const std::string>(std::move(text))}, lexer_(*model_.text, file) {
    }

    Model parse(const std::atomic<bool>* stop) && {
        while (!lexer_.at("solve")) {
            throw_if_stopped(stop);
            if (lexer_.accept("predicate")) {
                skip_predicate();
            } else if (lexer_.at("constraint")) {
                constraint();
            } else if (lexer_.at("array")) {
                array_declaration();
            } else if (lexer_.peek().kind == Token::Kind::end) {
                lexer_.fail_expected("a solve item");
            } else {
                scalar_declaration();
            }
            lexer_.expect(";");
        }
        solve();
        lexer_.expect(";");
        lexer_.expect(Token::Kind::end, "nothing after the solve item");
        merge_equal_variables(model_);
        return std::move(model_);
    }

private:
    void skip_predicate() {
        while (!lexer_.at(";") && lexer_.peek().kind != Token::Kind::end) {
            lexer_.take();
        }
    }

    void constraint() {
        Constraint constraint;
        constraint.line = lexer_.take().line;
        constraint.predicate = lexer_.expect(Token::Kind::word, "a predicate's name").text;
        lexer_.expect("(");
        constraint.arguments = list(Kind::array, stack_.size(), ")", false, 1);
        const Annotations notes = annotations();
        constraint.path = notes.path;
        constraint.name = notes.name;
        constraint.expression_name = notes.expression_name;
        constraint.defines = notes.defines;
        constraint.strength = notes.strength;
        if (!notes.departure.empty()) {
            model_.departures.push_back({model_.constraints.size(), notes.departure});
        }
        model_.constraints.push_back(constraint);
    }

    void solve() {
        model_.solve_line = lexer_.take().line;
        while (lexer_.accept("::")) {
            const Value annotation = value(true, 1);
            stack_.push_back(annotation);
        }
        model_.search = gather(Kind::array, 0);
        if (lexer_.accept("satisfy")) {
            return;
        }
        if (!lexer_.at("minimize") && !lexer_.at("maximize")) {
            lexer_.fail_expected("satisfy, minimize or maximize");
        }
        model_.goal = lexer_.take().text == "minimize" ? Goal::minimize : Goal::maximize;
        const Token where = lexer_.peek();
        const Value objective = value(false, 1);
        const Type type{true, has_type(objective, VariableType::real) ? VariableType::real
                                                                      : VariableType::integer};
        require_type(objective, type, where);
        model_.objective = objective.is(Kind::variable) ? objective.variable()
                                                        : add_variable(type, objective, where);
    }

    Type type() {
        Type type{lexer_.accept("var")};
        if (lexer_.accept("bool")) {
            type.base = VariableType::boolean;
            type.domain = RangeSet{{0, 1}};
            return type;
        }
        if (lexer_.accept("float")) {
            type.base = VariableType::real;
            return type;
        }
        if (lexer_.accept("set")) {
            lexer_.expect("of");
            type.base = VariableType::set;
        }
        if (lexer_.accept("int")) {
            return type;
        }
        const Token where = lexer_.peek();
        if (where.kind != Token::Kind::integer && where.kind != Token::Kind::real &&
            !lexer_.at("{")) {
            lexer_.fail_expected("a FlatZinc type, a constraint or a solve item");
        }
        const Value domain = value(false, 1);
        if (domain.is(Kind::real_range) && type.base != VariableType::set) {
            type.base = VariableType::real;
        } else if (!domain.is(Kind::set)) {
            lexer_.fail(where, "expected a range or a set of integers");
        }
        type.domain = std::move(model_.sets.back());
        model_.sets.pop_back();
        return type;
    }

    void scalar_declaration() {
        const Type declared = type();
        lexer_.expect(":");
        const Token name = lexer_.expect(Token::Kind::word, "a name");
        const Annotations notes = annotations();
        std::optional<Value> initial;
        if (!declared.is_variable || lexer_.at("=")) {
            lexer_.expect("=");
            const Token where = lexer_.peek();
            initial = value(false, 1);
            require_type(*initial, declared, where);
            if (!declared.is_variable) {
                return define(name, *initial);
            }
        }
        const VariableIndex index = add_variable(declared, initial, name);
        Variable& variable = model_.variables[index];
        variable.name = name.text;
        variable.path = notes.path;
        variable.output = notes.output;
        variable.hidden = !notes.output;
        variable.defined = notes.defined;
        variable.introduced = notes.introduced;
        define(name, {Kind::variable, 0, index});
    }

    std::int64_t array_size() {
        lexer_.expect("array");
        lexer_.expect("[");
        const Token first = lexer_.expect(Token::Kind::integer, "an index set, such as 1..4");
        if (first.integer != 1) {
            lexer_.fail(first, "a FlatZinc array starts at 1");
        }
        lexer_.expect("..");
        const Token last = lexer_.expect(Token::Kind::integer, "the array's size");
        lexer_.expect("]");
        lexer_.expect("of");
        return std::max<std::int64_t>(last.integer, 0);
    }

    void array_declaration() {
        const std::int64_t size = array_size();
        const Type declared = type();
        lexer_.expect(":");
        const Token name = lexer_.expect(Token::Kind::word, "a name");
        Annotations notes = annotations();
        const Value elements = declared.is_variable && !lexer_.at("=")
                                   ? unlisted_elements(declared, size, name)
                                   : listed_elements(declared, size, name);
        if (notes.output && declared.is_variable) {
            for (const Value& element : model_.elements(elements)) {
                model_.variables[element.variable()].hidden = false;
            }
        }
        model_.arrays.push_back({name.text, notes.path, elements, declared.is_variable,
                                 notes.output && declared.is_variable,
                                 std::move(notes.index_sets)});
        define(name, elements);
    }

    Value unlisted_elements(const Type& type, std::int64_t size, const Token& name) {
        if (size > max_unlisted_variables - unlisted_) {
            lexer_.fail(name, fmt::format("arrays that do not list their elements may hold {} "
                                          "variables in all",
                                          max_unlisted_variables));
        }
        // Each gets a copy of the domain, so a domain of many ranges counts many times.
        unlisted_ +=
            size * std::max<std::int64_t>(type.domain ? std::ssize(type.domain->ranges()) : 1, 1);
        if (unlisted_ > max_unlisted_variables) {
            lexer_.fail(name, "the array is too large to leave its elements unlisted");
        }
        for (std::int64_t i = 0; i < size; ++i) {
            stack_.push_back({Kind::variable, 0, add_variable(type, std::nullopt, name)});
        }
        return gather(Kind::array, 0);
    }

    Value listed_elements(const Type& type, std::int64_t size, const Token& name) {
        lexer_.expect("=");
        lexer_.expect("[");
        const Value array = list(Kind::array, 0, "]", false, 1);
        if (array.size != size) {
            lexer_.fail(name, fmt::format("{} is declared with {} elements, but lists {}",
                                          name.text, size, array.size));
        }
        for (Value& element :
             std::span(model_.values).subspan(static_cast<std::size_t>(array.payload))) {
            require_type(element, type, name);
            if (element.is(Kind::variable)) {
                restrict_to(model_.variables[element.variable()], type.domain);
            } else if (type.is_variable) {
                // Gecode's front end makes a variable of it too, which shapes its default search.
                element = {Kind::variable, 0, add_variable(type, element, name)};
                model_.variables.back().hidden = false;
            }
        }
        return array;
    }

    VariableIndex add_variable(const Type& type, std::optional<Value> initial, const Token& where) {
        const auto index = static_cast<VariableIndex>(model_.variables.size());
        Variable& variable = model_.variables.emplace_back();
        variable.type = type.base;
        variable.representative = index;
        variable.line = where.line;
        if (initial && initial->is(Kind::variable)) {
            variable.representative = initial->variable();
        } else if (initial && initial->is(Kind::set)) {
            variable.domain.required = model_.set(*initial);
            restrict_to(variable, model_.set(*initial));
        } else if (initial) {
            const std::int64_t code =
                type.base == VariableType::real ? encode_real(as_real(*initial)) : initial->payload;
            restrict_to(variable, RangeSet{{code, code}});
        }
        restrict_to(variable, type.domain);
        return index;
    }

    static double as_real(const Value& value) {
        return value.is(Kind::real) ? value.real() : static_cast<double>(value.payload);
    }

    static void restrict_to(Variable& variable, const std::optional<RangeSet>& domain) {
        if (domain && variable.bounded) {
            variable.domain.values.intersect(domain->ranges());
        } else if (domain) {
            variable.domain.values = *domain;
            variable.bounded = true;
        }
    }

    [[nodiscard]] bool has_type(const Value& value, VariableType type) const {
        constexpr std::array kinds{Kind::integer, Kind::boolean, Kind::set, Kind::real};
        return value.is(Kind::variable) ? model_.variables[value.variable()].type == type
                                        : value.is(kinds.at(number(type)));
    }

    void require_type(const Value& value, const Type& type, const Token& where) const {
        constexpr std::array names{"an integer", "a Boolean", "a set", "a float"};
        const bool widened = type.base == VariableType::real && value.is(Kind::integer);
        if (!has_type(value, type.base) && !widened) {
            lexer_.fail(where, fmt::format("expected {}", names.at(number(type.base))));
        }
        if (value.is(Kind::variable) && !type.is_variable) {
            lexer_.fail(where, "a parameter cannot be given a variable");
        }
    }

    void define(const Token& name, const Value& value) {
        if (!symbols_.emplace(name.text, value).second) {
            lexer_.fail(name, fmt::format("{} is declared twice", name.text));
        }
    }

    Annotations annotations() {
        Annotations notes;
        while (lexer_.accept("::")) {
            const std::size_t values = model_.values.size();
            const std::size_t sets = model_.sets.size();
            interpret(value(true, 1), notes);
            model_.values.resize(values);
            model_.sets.resize(sets);
        }
        return notes;
    }

    void interpret(const Value& annotation, Annotations& notes) const {
        const std::string_view word = model_.word(annotation);
        const auto arguments = model_.elements(annotation);
        if (arguments.size() != 1) {
            notes.output |= word == "output_var";
            notes.defined |= word == "is_defined_var";
            notes.introduced |= word == "var_is_introduced";
            notes.strength = std::max(notes.strength, strength(word));
        } else if (word == "mzn_path" || word == "cptrace_path") {
            notes.path = better_path(notes.path, model_.word(arguments[0]));
        } else if (word == "cptrace_avoids") {
            notes.departure = model_.word(arguments[0]);
        } else if (word == "mzn_constraint_name") {
            notes.name = model_.word(arguments[0]);
        } else if (word == "mzn_expression_name") {
            notes.expression_name = model_.word(arguments[0]);
        } else if (word == "defines_var" && arguments[0].is(Kind::variable)) {
            notes.defines = arguments[0].variable();
        } else if (word == "output_array") {
            notes.output = true;
            for (const Value& index_set : model_.elements(arguments[0])) {
                const bool filled = index_set.is(Kind::set) && !model_.set(index_set).empty();
                notes.index_sets.push_back(
                    filled ? Range{model_.set(index_set).min(), model_.set(index_set).max()}
                           : Range{1, 0});
            }
        }
    }

    static Strength strength(std::string_view word) {
        if (word == "val" || word == "value_propagation") {
            return Strength::value;
        }
        if (word == "domain" || word == "domain_propagation") {
            return Strength::domain;
        }
        const bool bounds = word == "bounds" || word == "boundsR" || word == "boundsD" ||
                            word == "boundsZ" || word == "bounds_propagation";
        return bounds ? Strength::bounds : Strength::unspecified;
    }

    Value value(bool in_annotation, unsigned depth) {
        if (depth > max_nesting) {
            lexer_.fail(lexer_.peek(), fmt::format("nested more than {} deep", max_nesting));
        }
        if (lexer_.accept("[")) {
            return list(Kind::array, stack_.size(), "]", in_annotation, depth + 1);
        }
        if (lexer_.accept("{")) {
            return set_literal();
        }
        const Token::Kind kind = lexer_.peek().kind;
        if (kind == Token::Kind::end || kind == Token::Kind::symbol) {
            lexer_.fail_expected("a value");
        }
        const Token token = lexer_.take();
        if (kind == Token::Kind::word) {
            return named(token, in_annotation, depth);
        }
        if (kind == Token::Kind::string) {
            return text_of(Kind::string, token);
        }
        if (!lexer_.accept("..")) {
            return kind == Token::Kind::integer
                       ? Value{Kind::integer, 0, token.integer}
                       : Value{Kind::real, 0, std::bit_cast<std::int64_t>(token.real)};
        }
        const Token high = lexer_.expect(kind, "the end of the range");
        return kind == Token::Kind::integer
                   ? add_set(Kind::set, {{token.integer, high.integer}})
                   : add_set(Kind::real_range, {{encode_real(token.real), encode_real(high.real)}});
    }

    Value named(const Token& token, bool in_annotation, unsigned depth) {
        if (token.text == "true" || token.text == "false") {
            return {Kind::boolean, 0, token.text == "true" ? 1 : 0};
        }
        if (in_annotation && lexer_.accept("(")) {
            stack_.push_back(text_of(Kind::atom, token));
            return list(Kind::call, stack_.size() - 1, ")", true, depth + 1);
        }
        // A variable may have the name of an annotation, such as `domain`.
        const auto found = in_annotation && depth == 1 ? symbols_.end() : symbols_.find(token.text);
        if (found == symbols_.end()) {
            if (!in_annotation) {
                lexer_.fail(token, fmt::format("{} is not declared", token.text));
            }
            return text_of(Kind::atom, token);
        }
        if (!lexer_.accept("[")) {
            return found->second;
        }
        const Token index = lexer_.expect(Token::Kind::integer, "an index");
        lexer_.expect("]");
        const auto elements = model_.elements(found->second);
        if (index.integer < 1 || index.integer > std::ssize(elements)) {
            lexer_.fail(index, fmt::format("{} has no element {}", token.text, index.integer));
        }
        return elements[static_cast<std::size_t>(index.integer - 1)];
    }

    Value set_literal() {
        std::vector<Range> members;
        while (!lexer_.accept("}")) {
            const std::int64_t member = lexer_.expect(Token::Kind::integer, "an integer").integer;
            members.push_back({member, member});
            if (!lexer_.at("}")) {
                lexer_.expect(",");
            }
        }
        return add_set(Kind::set, std::move(members));
    }

    /// Reads values up to `close`, and makes one of them and what the stack holds from `start`.
    Value list(Kind kind, std::size_t start, std::string_view close, bool in_annotation,
               unsigned depth) {
        while (!lexer_.accept(close)) {
            const Value element = value(in_annotation, depth);
            stack_.push_back(element);
            if (!lexer_.at(close) && !lexer_.accept(",")) {
                lexer_.fail_expected(fmt::format("',' or '{}'", close));
            }
        }
        return gather(kind, start);
    }

    Value gather(Kind kind, std::size_t start) {
        const auto elements = std::span(stack_).subspan(start);
        const Value result{kind, static_cast<std::uint32_t>(elements.size()),
                           std::ssize(model_.values)};
        model_.values.insert(model_.values.end(), elements.begin(), elements.end());
        stack_.resize(start);
        return result;
    }

    Value add_set(Kind kind, std::vector<Range> ranges) {
        model_.sets.emplace_back(std::move(ranges));
        return {kind, 0, std::ssize(model_.sets) - 1};
    }

    [[nodiscard]] Value text_of(Kind kind, const Token& token) const {
        return {kind, static_cast<std::uint32_t>(token.text.size()),
                token.text.data() - model_.text->data()};
    }

    Model model_;
    Lexer lexer_;
    std::unordered_map<std::string_view, Value> symbols_;
    /// The elements of the lists that are still open.
    std::vector<Value> stack_;
    std::int64_t unlisted_ = 0;
};

} // namespace

Model parse(std::string text, const std::string& file) {
    return parse(std::move(text), file, nullptr);
}

Model parse(std::string text, const std::string& file, const std::atomic<bool>* stop) {
    return Parser(std::move(text), file).parse(stop);
}

} // namespace cptrace::flatzinc
