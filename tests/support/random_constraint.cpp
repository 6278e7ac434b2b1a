#include "random_constraint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace cptrace::test {
namespace {

constexpr int integer_count = 5;
constexpr int boolean_count = 3;

std::string random_domain(Random& random, bool extreme) {
    const std::vector<std::int64_t> ends{
        INT64_MAX - 1, INT64_MAX - 2, INT64_MAX / 2, 3037000500, 1LL << 32U, 2, 1, 0};
    const std::int64_t low = random.between(-4, 1);
    if (!extreme && random.one_in(2)) {
        return fmt::format("{}..{}", low, low + random.between(3, 6));
    }
    std::set<std::int64_t> values;
    for (std::int64_t left = random.between(1, 6); left > 0; --left) {
        values.insert(extreme ? random.pick(ends) * (random.one_in(2) ? 1 : -1)
                              : random.between(low, 5));
    }
    return fmt::format("{{{}}}", fmt::join(values, ","));
}

/// Of those that the text names.
std::string declarations(const std::string& text, Random& random, bool extreme) {
    std::string items;
    for (int i = 0; i < integer_count + boolean_count; ++i) {
        const bool integer = i < integer_count;
        const std::string name =
            integer ? fmt::format("x{}", i) : fmt::format("b{}", i - integer_count);
        if (text.find(name) != std::string::npos) {
            items += fmt::format("var {}: {} :: output_var;\n",
                                 integer ? random_domain(random, extreme) : "bool", name);
        }
    }
    return items;
}

std::string cells(int count) {
    return fmt::format("[{}]", fmt::join(std::vector<std::string>(count, "$k"), ","));
}

} // namespace

const std::vector<ConstraintPattern>& constraint_patterns() {
    static const std::vector<ConstraintPattern> patterns = [] {
        std::vector<ConstraintPattern> all{
            {"int_plus($d,$d,$d)"},
            {"int_plus($d,$d,$d) :: domain", true},
            {"int_lin_eq([$c,$c,$c,$c],[$d,$d,$d,$d],$k) :: domain", true},
            {"int_times($d,$d,$d)"},
            {"int_times($d,$c,$d)"},
            {"int_div($d,$d,$d)"},
            {"int_div($d,$c,$d)"},
            {"int_mod($d,$d,$d)"},
            {"int_mod($d,$c,$d)"},
            {"int_pow($d,$d,$d)", false, false},
            {"int_pow_fixed($d,$c,$d)", false, false},
            {"gecode_int_pow($d,$k,$d)"},
            {"int_abs($d,$d)"},
            {"int_max($d,$d,$d)"},
            {"int_min($d,$k,$d)"},
            {"array_int_maximum($d,[$d,$d,$d,$d,$k])"},
            {"array_int_minimum($d,[$d,$d,$d])"},
            {"array_int_element($d,[$k,$c,$k,$c],$d)", true},
            {"array_var_int_element($d,[$d,$d,$k,$d],$d)", true},
            {"array_bool_element($d,[true,false,false],$b)", true},
            {"array_var_bool_element($d,[$b,$b,true,$b],$b)"},
            {"bool2int($b,$d)", true},
            {"bool_not(b0,b1)", true},
            {"bool_xor(b0,b1)", true, false},
            {"bool_xor($b,$b,$b)"},
            {"bool_and(b0,b1,b2)", true},
            {"bool_or(b0,b1,b2)", true},
            {"array_bool_and([$b,$b,$b],$b)"},
            {"array_bool_and([$b,$b],false)"},
            {"array_bool_or([$b,$b,false],$b)"},
            {"array_bool_or([$b,$b],true)", true},
            {"array_bool_xor([b0,b1,b2,true])", true},
            {"bool_lin_eq([$c,$c,$c],[$b,$b,$b],$d)"},
            {"bool_lin_le([$c,$c,$c],[$b,$b,$b],$c)", true},
            {"all_different_int([$d,$d,$d,$k,$d])"},
            {"all_different_int([$d,$d,$d,$d,$d]) :: domain", true},
            {"all_different_int([$d,$k,$d,$d]) :: bounds", true},
            {"gecode_table_int([$d,$d]," + cells(30) + ")", true},
            {"gecode_table_int([$d,$d,$d,$d]," + cells(600) + ")", true},
            {"table_by_rows([$d,$d]," + cells(30) + ")", true, false},
            {"table_by_rules([$d,$d,$d]," + cells(45) + ")", true, false},
            {"table_by_sweep([$d,$d]," + cells(30) + ")", true, false},
            {"gecode_schedule_unary([$d,$d,$d,$d],[1,2,1,3])"},
            {"gecode_schedule_unary([$d,$d,$d,$k],[$k,$k,$k,$k])", false, false},
            {"gecode_schedule_unary([$d,$d,$d],[$k,$k,$k]) :: value_propagation", false, false},
            {"gecode_cumulatives([$d,$d,$d,$d],[2,3,1,2],[1,2,2,1],3)"},
            {"gecode_cumulatives([$d,$d,$k],[$d,$k,$k],[$k,$d,$k],$d)", false, false},
            {"polynomial_eq([$d,$d,$d],[$c,$k,1,0,$c,0,1,$k,$c,1,0,0,$k,0,0,0])", false, false},
            {"polynomial_le([$d,$d],[$c,$k,$k,$c,$k,$k,$c,0,0])", false, false},
            {"polynomial_ne([$d,$d],[$c,$k,1,$c,0,$k])", false, false},
            {"linear_disjunction([$d,$d],[1,$c,$c,$c,1,$c,$c,$c,2,$c,$c,$c])", false, false},
        };
        // Each of these is also reified, and half reified.
        for (const auto& [name, arguments, consistent] :
             std::vector<std::tuple<std::string, std::string, bool>>{
                 {"int_eq", "$d,$d", true},
                 {"int_eq", "$d,$k", true},
                 {"int_ne", "$d,$d", true},
                 {"int_ne", "$k,$d", true},
                 {"int_le", "$d,$d", true},
                 {"int_lt", "$k,$d", true},
                 {"bool_eq", "b0,b1", true},
                 {"bool_le", "b0,b1", true},
                 {"bool_lt", "b0,b1", true},
                 {"bool_clause", "[b0],[b1]", true},
                 {"set_in", "$d,{0,2,3}", true},
                 {"int_lin_le", "[1,-1],[$d,$d],$c", true},
                 {"int_lin_le", "[$c,$c,$c,$c,$c],[$d,$d,$d,$d,$d],$k", true},
                 {"int_lin_eq", "[$c,$c],[$d,$d],$k", false},
                 {"int_lin_eq", "[$c,$c,$c,$c,$c,$c],[$d,$d,$d,$d,$d,$k],$k", false},
                 {"int_lin_ne", "[$c,$c,$c],[$d,$d,$d],$k", false}}) {
            all.push_back({fmt::format("{}({})", name, arguments), consistent});
            all.push_back({fmt::format("{}_reif({},b2)", name, arguments), consistent});
            // Gecode 6.2 takes bool_clause_imp for bool_clause_reif.
            all.push_back(
                {fmt::format("{}_imp({},b2)", name, arguments), consistent, name != "bool_clause"});
        }
        return all;
    }();
    return patterns;
}

std::string one_constraint(const ConstraintPattern& pattern, Operands operands, Random& random) {
    std::string text = pattern.text;
    for (std::size_t at = text.find("$d"); operands == Operands::shared && at != std::string::npos;
         at = text.find("$d")) {
        text[at + 1] = 'x';
    }
    text = filled(text, random, operands == Operands::shared ? 3 : integer_count, boolean_count);
    return declarations(text, random, operands == Operands::extreme) + "constraint " + text +
           ";\nsolve satisfy;\n";
}

std::string several_constraints(std::uint64_t seed, Mix mix) {
    Random random(seed);
    std::string text;
    for (std::int64_t left = random.between(3, 6); left > 0;) {
        const ConstraintPattern pattern = random.pick(constraint_patterns());
        // An equality makes one variable of two, and Gecode's globals need distinct ones.
        if ((pattern.on_gecode || mix == Mix::any) && !pattern.text.starts_with("int_eq($d,$d")) {
            text +=
                "constraint " + filled(pattern.text, random, integer_count, boolean_count) + ";\n";
            --left;
        }
    }
    const std::string search = fmt::format(
        "int_search([$d,$d,$d],{},{},complete)",
        random.pick<std::string>({"input_order", "first_fail", "anti_first_fail", "smallest",
                                  "largest", "occurrence", "most_constrained", "max_regret",
                                  "dom_w_deg", "random"}),
        random.pick<std::string>({"indomain", "indomain_min", "indomain_max", "indomain_middle",
                                  "indomain_median", "indomain_random", "indomain_split",
                                  "indomain_reverse_split", "indomain_split_random",
                                  "indomain_interval", "outdomain_min", "outdomain_max",
                                  "outdomain_median", "outdomain_random"}));
    const std::string goal =
        mix == Mix::optimising
            ? random.pick<std::string>({"minimize $x", "maximize $x",
                                        ":: restart_luby(1) minimize $x",
                                        ":: restart_geometric(1.5,1) maximize $x"})
            : "satisfy";
    text += filled("solve :: " + search + " " + goal + ";\n", random, integer_count, boolean_count);
    return declarations(text, random, false) + text;
}

} // namespace cptrace::test
