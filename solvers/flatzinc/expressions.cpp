#include <cptrace/solvers/flatzinc/expressions.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <unordered_map>

namespace cptrace::flatzinc {
namespace {

using Kind = Value::Kind;
using Values = std::span<const Value>;

/// Of the elements of a list, or the terms on one side of a sum.
constexpr std::size_t most_shown = 4;

enum class Shape : std::uint8_t {
    infix,
    linear,
    call,
    element,
    offset_element,
    matrix_element,
    chain,
    clause
};

/// How a predicate reads.
struct Form {
    Shape shape = Shape::call;
    std::string_view symbol;
    /// The number of arguments without the result.
    std::size_t operands = 0;
    /// The argument that the operands determine, or -1 for a relation.
    int result = -1;
    /// Whether the result only implies the relation.
    bool implied = false;
};

using Forms = std::unordered_map<std::string, Form>;

void add_relation(Forms& forms, const std::string& name, Form form) {
    forms[name] = form;
    form.result = static_cast<int>(form.operands);
    forms[name + "_reif"] = form;
    form.implied = true;
    forms[name + "_imp"] = form;
}

Forms make_forms() {
    using Pairs = std::initializer_list<std::pair<const char*, const char*>>;
    Forms forms;
    for (const char* type : {"int", "bool", "float", "set"}) {
        for (const auto& [name, symbol] : Pairs{
                 {"eq", "="}, {"ne", "!="}, {"le", "<="}, {"lt", "<"}, {"ge", ">="}, {"gt", ">"}}) {
            add_relation(forms, fmt::format("{}_{}", type, name), {Shape::infix, symbol, 2});
            add_relation(forms, fmt::format("{}_lin_{}", type, name), {Shape::linear, symbol, 3});
        }
        forms[fmt::format("{}_element", type)] = {Shape::offset_element, "", 3, 3};
        forms[fmt::format("{}_element2d", type)] = {Shape::matrix_element, "", 5, 5};
        forms[fmt::format("array_{}_element", type)] = {Shape::element, "", 2, 2};
        forms[fmt::format("array_var_{}_element", type)] = {Shape::element, "", 2, 2};
    }
    for (const char* name : {"in", "subset", "superset"}) {
        add_relation(forms, fmt::format("set_{}", name), {Shape::infix, name, 2});
    }
    add_relation(forms, "bool_clause", {Shape::clause, "", 2});
    for (const auto& [name, symbol] : Pairs{{"int_plus", "+"},
                                            {"float_plus", "+"},
                                            {"int_minus", "-"},
                                            {"int_times", "*"},
                                            {"float_times", "*"},
                                            {"int_div", "div"},
                                            {"float_div", "/"},
                                            {"int_mod", "mod"},
                                            {"bool_and", "/\\"},
                                            {"bool_or", "\\/"},
                                            {"bool_xor", "xor"},
                                            {"set_union", "union"},
                                            {"set_intersect", "intersect"},
                                            {"set_diff", "diff"},
                                            {"set_symdiff", "symdiff"}}) {
        forms[name] = {Shape::infix, symbol, 2, 2};
    }
    for (const std::string_view name :
         {"bool2int", "int2float", "bool_not", "int_abs", "set_card", "float_abs", "float_sqrt",
          "float_exp", "float_ln", "float_log2", "float_log10", "float_sin", "float_cos",
          "float_tan", "float_asin", "float_acos", "float_atan"}) {
        forms[std::string(name)] = {Shape::call, name.substr(name.find('_') + 1), 1, 1};
    }
    for (const std::string_view name :
         {"int_min", "int_max", "int_pow", "float_min", "float_max", "count"}) {
        forms[std::string(name)] = {Shape::call, name.substr(name.find('_') + 1), 2, 2};
    }
    forms["array_int_maximum"] = {Shape::call, "max", 1, 0};
    forms["array_int_minimum"] = {Shape::call, "min", 1, 0};
    forms["nvalue"] = {Shape::call, "nvalue", 1, 0};
    forms["among"] = {Shape::call, "among", 2, 0};
    forms["array_bool_and"] = {Shape::chain, "/\\", 1, 1};
    forms["array_bool_or"] = {Shape::chain, "\\/", 1, 1};
    forms["array_bool_and_imp"] = {Shape::chain, "/\\", 1, 1, true};
    forms["array_bool_or_imp"] = {Shape::chain, "\\/", 1, 1, true};
    return forms;
}

const Form* form_of(const Model& model, const Constraint& constraint) {
    static const Forms forms = make_forms();
    const auto found = forms.find(std::string(kind_of(constraint)));
    if (found == forms.end()) {
        return nullptr;
    }
    const Form& form = found->second;
    const Values arguments = model.elements(constraint.arguments);
    const bool fits = arguments.size() == form.operands + (form.result >= 0 ? 1 : 0) &&
                      (form.shape != Shape::linear ||
                       model.elements(arguments[0]).size() == model.elements(arguments[1]).size());
    return fits ? &form : nullptr;
}

/// Integers pass through long double unchanged.
long double as_number(const Value& value) {
    return value.is(Kind::real) ? value.real() : static_cast<long double>(value.payload);
}

std::string number_text(long double value) {
    return std::abs(value) < 1e19L && value == std::floor(value)
               ? fmt::format("{}{}", value < 0 ? "-" : "",
                             static_cast<std::uint64_t>(std::abs(value)))
               : fmt::format("{}", static_cast<double>(value));
}

/// The position of the term of a linear equation that the equation defines, or -1.
std::ptrdiff_t defined_term(const Model& model, const Constraint& constraint, const Form& form) {
    if (form.shape != Shape::linear || form.symbol != "=" || form.result >= 0) {
        return -1;
    }
    const Values arguments = model.elements(constraint.arguments);
    const Values terms = model.elements(arguments[1]);
    // Where MiniZinc has dropped `defines_var`, the result is the latest variable that it made.
    std::ptrdiff_t latest = -1;
    for (std::ptrdiff_t i = 0; i < std::ssize(terms); ++i) {
        if (!terms[i].is(Kind::variable) ||
            std::abs(as_number(model.elements(arguments[0])[i])) != 1) {
            continue;
        }
        if (terms[i].variable() == constraint.defines) {
            return i;
        }
        const Variable& variable = model.variables[terms[i].variable()];
        if (variable.introduced && !variable.defined && variable.path == constraint.path &&
            (latest < 0 || terms[i].variable() > terms[latest].variable())) {
            latest = i;
        }
    }
    return latest;
}

class Writer {
public:
    Writer(const Model& model, Vocabulary& vocabulary) : model_(model), vocabulary_(vocabulary) {}

    /// The constraint without its result.
    Expression body(const Form& form, Values arguments) {
        const Values operands = arguments.subspan(form.result == 0 ? 1 : 0, form.operands);
        switch (form.shape) {
        case Shape::infix:
            return {fmt::format("{} {} {}", compared(operands[0], operands[1]), form.symbol,
                                compared(operands[1], operands[0])),
                    true};
        case Shape::linear:
            return {relation(form.symbol, operands), true};
        case Shape::element:
            return {fmt::format("{}[{}]", plain(operands[1]), plain(operands[0]))};
        case Shape::offset_element:
            return {element(operands[0], operands[1], operands[2])};
        case Shape::matrix_element:
            return {fmt::format("{}[{},{}]", plain(operands[2]), plain(operands[0]),
                                plain(operands[1]))};
        case Shape::chain:
            return chain(model_.elements(operands[0]), {}, form.symbol);
        case Shape::clause:
            return chain(model_.elements(operands[0]), model_.elements(operands[1]), "\\/");
        case Shape::call:
            break;
        }
        return {call(form.symbol, operands)};
    }

    /// A linear equation, solved for one of its terms.
    Expression solved(Values arguments, std::ptrdiff_t term) {
        const Values weights = model_.elements(arguments[0]);
        const long double sign = as_number(weights[term]);
        Sum sum;
        for (const bool positive : {true, false}) {
            for (std::ptrdiff_t i = 0; i < std::ssize(weights); ++i) {
                const long double weight = -sign * as_number(weights[i]);
                if (i != term && (weight > 0) == positive) {
                    add(sum, weight, model_.elements(arguments[1])[i]);
                }
            }
        }
        return {finish(sum, sign * as_number(arguments[2])), true};
    }

    std::string call(std::string_view name, Values arguments) {
        return fmt::format("{}({})", name, list(arguments, arguments.size()));
    }

    std::string operand(const Value& value) {
        if (!value.is(Kind::variable)) {
            return plain(value);
        }
        return bracketed(vocabulary_.variable(value.variable()));
    }

    static std::string bracketed(const Expression& expression) {
        return expression.compound ? "(" + expression.text + ")" : expression.text;
    }

private:
    struct Sum {
        std::string text;
        std::size_t terms = 0;
    };

    std::string plain(const Value& value) {
        switch (value.kind) {
        case Kind::boolean:
            return value.payload != 0 ? "true" : "false";
        case Kind::integer:
        case Kind::real:
            return number_text(as_number(value));
        case Kind::set:
            return Catalog().values_text(VariableId::none, model_.set(value).ranges());
        case Kind::variable:
            return vocabulary_.variable(value.variable()).text;
        case Kind::array:
            if (std::string name = vocabulary_.array_name(value); !name.empty()) {
                return name;
            }
            return "[" + list(model_.elements(value), most_shown) + "]";
        default:
            return "…";
        }
    }

    /// With an index that MiniZinc has come to fix, it is that element, whose name has its enums.
    std::string element(const Value& index, const Value& first, const Value& array) {
        const Values elements = model_.elements(array);
        const auto position =
            static_cast<std::uint64_t>(index.payload) - static_cast<std::uint64_t>(first.payload);
        return index.is(Kind::integer) && position < elements.size()
                   ? operand(elements[position])
                   : fmt::format("{}[{}]", plain(array), plain(index));
    }

    std::string list(Values values, std::size_t most) {
        std::vector<std::string> parts;
        for (const Value& value : values.first(values.size() > most ? most - 1 : values.size())) {
            parts.push_back(plain(value));
        }
        if (parts.size() < values.size()) {
            parts.emplace_back("…");
        }
        return fmt::format("{}", fmt::join(parts, ", "));
    }

    std::string compared(const Value& value, const Value& other) {
        return value.is(Kind::integer) && other.is(Kind::variable)
                   ? vocabulary_.value_of(other.variable(), value.payload)
                   : operand(value);
    }

    Expression chain(Values positive, Values negative, std::string_view symbol) {
        std::vector<std::string> parts;
        const std::size_t count = positive.size() + negative.size();
        for (std::size_t i = 0; i < std::min(count, most_shown); ++i) {
            parts.push_back(i < negative.size() ? "not " + operand(negative[i])
                                                : operand(positive[i - negative.size()]));
        }
        if (count == 0) {
            return {symbol == "\\/" ? "false" : "true"};
        }
        if (count > most_shown) {
            parts.emplace_back("…");
        }
        return {fmt::format("{}", fmt::join(parts, fmt::format(" {} ", symbol))), true};
    }

    /// Terms with negative weights move to the other side, so that no side starts with a minus.
    std::string relation(std::string_view symbol, Values operands) {
        const Values weights = model_.elements(operands[0]);
        Sum left;
        Sum right;
        for (std::size_t i = 0; i < weights.size(); ++i) {
            const long double weight = as_number(weights[i]);
            add(weight < 0 ? right : left, std::abs(weight), model_.elements(operands[1])[i]);
        }
        long double constant = 0;
        if (operands[2].is(Kind::variable)) {
            add(right, 1, operands[2]);
        } else {
            constant = as_number(operands[2]);
        }
        const bool on_left = right.terms > 0 && (constant < 0 || left.terms == 0);
        return fmt::format("{} {} {}", finish(left, on_left ? -constant : 0), symbol,
                           finish(right, on_left ? 0 : constant));
    }

    void add(Sum& sum, long double weight, const Value& term) {
        if (++sum.terms > most_shown) {
            sum.text += sum.terms == most_shown + 1 ? " + …" : "";
            return;
        }
        sum.text += sign(sum, weight);
        sum.text += std::abs(weight) == 1 ? "" : number_text(std::abs(weight)) + "*";
        sum.text += operand(term);
    }

    static std::string finish(const Sum& sum, long double constant) {
        if (constant == 0 && sum.terms > 0) {
            return sum.text;
        }
        return sum.text + sign(sum, constant) + number_text(std::abs(constant));
    }

    static const char* sign(const Sum& sum, long double value) {
        if (sum.text.empty()) {
            return value < 0 ? "-" : "";
        }
        return value < 0 ? " - " : " + ";
    }

    const Model& model_;
    Vocabulary& vocabulary_;
};

} // namespace

std::string_view kind_of(const Constraint& constraint) {
    std::string_view kind = constraint.predicate;
    kind.remove_prefix(kind.starts_with("gecode_") ? 7 : kind.starts_with("fzn_") ? 4 : 0);
    if (kind.starts_with("count_eq")) {
        return kind == "count_eq"        ? "count"
               : kind == "count_eq_reif" ? "count_reif"
               : kind == "count_eq_imp"  ? "count_imp"
                                         : kind;
    }
    return kind;
}

VariableIndex result_of(const Model& model, const Constraint& constraint) {
    const Form* form = form_of(model, constraint);
    if (form == nullptr) {
        return no_variable;
    }
    const Values arguments = model.elements(constraint.arguments);
    if (const std::ptrdiff_t term = defined_term(model, constraint, *form); term >= 0) {
        return model.elements(arguments[1])[term].variable();
    }
    return form->result >= 0 && arguments[form->result].is(Kind::variable)
               ? arguments[form->result].variable()
               : no_variable;
}

Expression write_definition(const Model& model, const Constraint& constraint,
                            Vocabulary& vocabulary) {
    const Form* form = form_of(model, constraint);
    if (form == nullptr) {
        return {};
    }
    Writer writer(model, vocabulary);
    const Values arguments = model.elements(constraint.arguments);
    const std::ptrdiff_t term = defined_term(model, constraint, *form);
    return term >= 0 ? writer.solved(arguments, term) : writer.body(*form, arguments);
}

std::string write_constraint(const Model& model, const Constraint& constraint,
                             Vocabulary& vocabulary) {
    Writer writer(model, vocabulary);
    const Values arguments = model.elements(constraint.arguments);
    const Form* form = form_of(model, constraint);
    if (form == nullptr) {
        return writer.call(kind_of(constraint), arguments);
    }
    const Expression body = write_definition(model, constraint, vocabulary);
    if (const VariableIndex result = result_of(model, constraint); result != no_variable) {
        const Expression name = vocabulary.variable(result);
        // A variable that is named after this very expression would only repeat it.
        if (name.text.starts_with(body.text)) {
            return "the value of " + body.text;
        }
        if (form->result < 0) {
            return Writer::bracketed(name) + " = " + body.text;
        }
    }
    if (form->result < 0) {
        return body.text;
    }
    const Value& result = arguments[form->result];
    if (result.is(Kind::boolean) && (result.payload != 0 || !form->implied)) {
        return result.payload != 0 ? body.text : "not " + Writer::bracketed(body);
    }
    return fmt::format("{} {} {}", writer.operand(result), form->implied ? "->" : "=",
                       Writer::bracketed(body));
}

} // namespace cptrace::flatzinc
