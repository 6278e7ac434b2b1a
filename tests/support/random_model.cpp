#include "random_model.hpp"

#include <algorithm>
#include <numeric>

namespace cptrace::test {
namespace {

const std::vector<std::string> patterns{
    "int_ne($d,$d)",
    "int_le($x,$x)",
    "int_lt($d,$d)",
    "int_eq($d,$d)",
    "int_eq_reif($x,$k,$b)",
    "int_eq_reif($x,$x,$b)",
    "int_ne_reif($x,$x,$b)",
    "int_le_reif($x,$x,$b)",
    "int_lt_reif($k,$x,$b)",
    "int_le_imp($x,$x,$b)",
    "int_eq_imp($x,$k,$b)",
    "int_lin_le([$c,$c,$c],[$x,$x,$x],$k)",
    "int_lin_eq([$c,$c,$c],[$x,$x,$x],$k)",
    "int_lin_eq([1,-1,$c],[$d,$d,$d],$k) :: domain",
    "int_lin_ne([$c,$c],[$x,$x],$k)",
    "int_lin_le_reif([$c,$c],[$x,$x],$k,$b)",
    "int_lin_eq_reif([$c,$c],[$x,$x],$k,$b)",
    "int_lin_ne_reif([$c,$c],[$x,$x],$k,$b)",
    "int_lin_le([$c,$c,$c],[n0,n1,$x],$k)",
    "int_lin_le([$c,$c],[n0,n1],1)",
    "int_plus($x,$x,$x)",
    "int_times($x,$x,$x)",
    "int_abs($d,$d)",
    "int_max($x,$x,$x)",
    "int_min($x,$k,$x)",
    "array_int_maximum($d,[$d,$d,$d])",
    "array_int_element($d,[$k,$k,$k,$k],$d)",
    "array_var_int_element($x,[$x,$x,$k,$x],$x)",
    "array_var_bool_element($x,[$b,$b,true,$b],$b)",
    "bool_clause([$b,$b],[$b])",
    "array_bool_or([$b,$b,$b],$b)",
    "array_bool_and([$b,$b],$b)",
    "bool_xor($b,$b,$b)",
    "bool_not($b,$b)",
    "bool_eq_reif($b,$b,$b)",
    "bool_le($b,$b)",
    "bool_lin_le([$c,$c,$c],[$b,$b,$b],1)",
    "bool_lin_eq([1,1,1,1,1,1],[b0,b1,b2,b3,b4,b5],$k)",
    "bool_lin_le([-1,-1,-1,-1,-1],[b0,b1,b2,b3,b4],-3)",
    "all_different_int([$d,$d,$d,$d])",
    "all_different_int([$d,$d,$d,$d,$d]) :: domain",
    "all_different_int([$d,$d,$d,$d]) :: bounds",
    "gecode_table_int([$d,$d],[$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k,$k])",
    "count([$d,$d,$d],$k,$d)",
    "gecode_schedule_unary([$d,$d,$d],[1,2,1])",
    "set_in_reif($x,{0,2,3},$b)",
    "set_in($x,$s)",
    "set_card($s,$x)",
    "set_subset($s,$s)",
};

} // namespace

std::string filled(const std::string& pattern, Random& random, int integers, int booleans) {
    const auto numbered = [&](char letter, std::uint64_t count) {
        return letter + std::to_string(random.below(count));
    };
    std::vector<int> unused(integers);
    std::iota(unused.begin(), unused.end(), 0);
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
        const char letter = pattern[i] == '$' ? pattern[++i] : '\0';
        if (letter == 'd') {
            const int chosen = random.pick(unused);
            std::erase(unused, chosen);
            text += 'x' + std::to_string(chosen);
        } else if (letter == 'k' || letter == 'c') {
            text += std::to_string(letter == 'k' ? random.between(0, 4)
                                                 : random.pick<int>({-3, -2, -1, -1, 1, 1, 2, 3}));
        } else if (letter != '\0') {
            text += numbered(letter, letter == 'x' ? integers : letter == 'b' ? booleans : 2);
        } else {
            text += pattern[i];
        }
    }
    return text;
}

std::string random_flatzinc(std::uint64_t seed) {
    constexpr int integers = 8;
    constexpr int booleans = 6;
    Random random(seed);
    std::string text;
    for (int i = 0; i < integers; ++i) {
        text += "var " + random.pick<std::string>({"0..4", "-2..5", "0..6", "{0,1,3,4,6}"}) +
                ": x" + std::to_string(i) + " :: output_var;\n";
    }
    for (int i = 0; i < booleans; ++i) {
        text += "var bool: b" + std::to_string(i) + " :: output_var;\n";
    }
    text += "var 0..1: n0 :: output_var;\nvar 0..1: n1 :: output_var;\n"
            "var set of 0..4: s0 :: output_var;\nvar set of 1..4: s1 :: output_var;\n"
            "constraint bool2int(b0,n0);\nconstraint bool2int(b1,n1);\n";
    for (std::int64_t left = random.between(7, 14); left > 0; --left) {
        const std::string item = filled(random.pick(patterns), random, integers, booleans);
        // Gecode gives wrong solutions for a table that has one variable twice.
        const char* const clash = item.starts_with("int_eq(")        ? "table_int("
                                  : item.starts_with("gecode_table") ? "int_eq("
                                                                     : nullptr;
        if (clash == nullptr || text.find(clash) == std::string::npos) {
            text += "constraint " + item + ";\n";
        }
    }
    const auto value = random.pick<std::string>({"min", "max", "split", "median"});
    return text +
           filled("solve :: seq_search([bool_search([$b,$b], input_order, indomain_max, "
                  "complete), int_search([$d,$d,$d,$d,$d,$d], first_fail, indomain_" +
                      value + ", complete)]) " +
                      random.pick<std::string>({"satisfy", "minimize $x", "maximize $x"}) + ";\n",
                  random, integers, booleans);
}

} // namespace cptrace::test
