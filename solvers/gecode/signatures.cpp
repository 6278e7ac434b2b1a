#include <cptrace/solvers/gecode/signatures.hpp>

#include <cptrace/solvers/flatzinc/expressions.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>

namespace cptrace::gecode {
namespace {

using Values = std::span<const flatzinc::Value>;
/// One bit for each number of arguments that a predicate takes.
using Arities = std::unordered_map<std::string, unsigned>;

constexpr std::array<const char*, 7> names_by_arity{
    "",
    "all_different_int all_equal_int increasing_int increasing_bool decreasing_int decreasing_bool "
    "array_bool_and array_bool_or array_bool_xor set_convex array_set_seq",

    "bool_xor all_different_offset int_abs int_negate array_bool_and array_bool_or array_bool_xor "
    "array_bool_and_imp array_bool_or_imp array_bool_xor_imp bool_clause bool_not bool2int int_in "
    "set_in array_int_lt array_int_lq array_bool_lt array_bool_lq array_int_minimum "
    "array_int_maximum sort table_int table_bool schedule_unary circuit nvalue member_int "
    "member_bool set_eq set_le set_lt equal set_ne set_subset set_superset set_card disjoint "
    "array_set_union array_set_partition array_set_seq_union int2float float_abs float_sqrt "
    "float_eq float_le float_lt float_ne float_acos float_asin float_atan float_cos float_exp "
    "float_ln float_log10 float_log2 float_sin float_tan",

    "int_plus int_minus int_times int_pow int_div int_mod int_min int_max bool_or bool_or_imp "
    "bool_and bool_and_imp bool_xor bool_xor_imp bool_clause_reif bool_clause_imp bool_left_imp "
    "bool_right_imp array_int_element array_var_int_element array_bool_element "
    "array_var_bool_element int_in_reif int_in_imp set_in_reif set_in_imp count at_least_int "
    "at_most_int global_cardinality global_cardinality_closed minimum_arg_int_offset "
    "maximum_arg_int_offset minimum_arg_bool_offset maximum_arg_bool_offset table_int_reif "
    "table_int_imp table_bool_reif table_bool_imp schedule_unary_optional circuit_cost precede "
    "among member_int_reif member_bool_reif set_union array_set_element array_var_set_element "
    "set_intersect set_diff set_symdiff set_eq_reif set_le_reif set_lt_reif equal_reif set_ne_reif "
    "set_subset_reif set_superset_reif link_set_to_booleans array_set_element_union "
    "array_set_element_intersect array_set_element_partition precede_set float_eq_reif "
    "float_le_reif float_lt_reif float_times float_div float_plus float_max float_min float_lin_eq "
    "float_lin_le float_lin_lt",

    "int_element bool_element count_reif count_imp bin_packing_load global_cardinality_low_up "
    "global_cardinality_low_up_closed inverse_offsets cumulatives circuit_cost_array nooverlap "
    "array_set_element_intersect_in int_set_channel range set_weights inverse_set "
    "float_lin_eq_reif float_lin_le_reif float_lin_lt_reif",

    "among_seq_int among_seq_bool schedule_cumulative_optional",
    "regular int_element2d bool_element2d cumulatives"};

Arities make_arities() {
    Arities arities;
    for (unsigned arity = 1; arity < names_by_arity.size(); ++arity) {
        std::istringstream names(names_by_arity.at(arity));
        for (std::string name; names >> name;) {
            arities[name] |= 1U << arity;
        }
    }
    for (const char* type : {"int", "bool"}) {
        for (const char* relation : {"eq", "ne", "le", "lt", "ge", "gt"}) {
            for (const std::string_view suffix : {"", "_reif", "_imp"}) {
                const unsigned reified = suffix.empty() ? 0 : 1;
                arities[fmt::format("{}_{}{}", type, relation, suffix)] = 1U << (2 + reified);
                arities[fmt::format("{}_lin_{}{}", type, relation, suffix)] = 1U << (3 + reified);
            }
        }
    }
    return arities;
}

/// The positions of the arguments that must be lists of one length.
Range parallel_lists(std::string_view kind) {
    if (kind.find("_lin_") != std::string_view::npos || kind == "sort") {
        return {0, 1};
    }
    if (kind.starts_with("global_cardinality_low_up")) {
        return {1, 3};
    }
    if (kind == "cumulatives") {
        return {0, 2};
    }
    return kind == "nooverlap" ? Range{0, 3} : Range{0, 0};
}

std::string shape_fault(const flatzinc::Model& model, std::string_view kind, Values arguments) {
    const auto length = [&](std::int64_t at) { return std::ssize(model.elements(arguments[at])); };
    const Range lists = parallel_lists(kind);
    for (std::int64_t at = lists.low; at <= lists.high; ++at) {
        if (length(at) != length(lists.low)) {
            return fmt::format("arguments {} and {} differ in length", lists.low + 1, at + 1);
        }
    }
    if ((kind == "nooverlap" || kind.starts_with("table_")) && length(0) == 0) {
        return "it has no variables";
    }
    if (kind == "cumulatives" && arguments.size() == 6 && length(3) != length(0)) {
        return "arguments 1 and 4 differ in length";
    }
    if (kind.ends_with("_element2d")) {
        const auto size = [&](std::size_t at) {
            const bool range = arguments[at].is(flatzinc::Value::Kind::set) &&
                               model.set(arguments[at]).ranges().size() == 1;
            return range ? static_cast<double>(model.set(arguments[at]).size()) : 0;
        };
        if (length(2) == 0 || size(3) * size(4) != static_cast<double>(length(2))) {
            return "its array does not have one element for each row and column";
        }
    }
    std::int64_t transitions = 0;
    if (kind == "regular" &&
        (__builtin_mul_overflow(arguments[1].payload, arguments[2].payload, &transitions) ||
         transitions != length(3))) {
        return "its table does not have one entry for each state and symbol";
    }
    return {};
}

} // namespace

std::string signature_fault(const flatzinc::Model& model, const flatzinc::Constraint& constraint) {
    static const Arities arities = make_arities();
    const std::string_view kind = flatzinc::kind_of(constraint);
    const auto found = arities.find(std::string(kind));
    if (found == arities.end()) {
        return fmt::format("Gecode does not know the constraint {}", constraint.predicate);
    }
    const Values arguments = model.elements(constraint.arguments);
    if (arguments.size() >= names_by_arity.size() ||
        (found->second & (1U << arguments.size())) == 0) {
        return fmt::format("{} takes {} arguments, not {}", constraint.predicate,
                           std::bit_width(found->second) - 1, arguments.size());
    }
    const std::string fault = shape_fault(model, kind, arguments);
    return fault.empty() ? fault : fmt::format("{}: {}", constraint.predicate, fault);
}

} // namespace cptrace::gecode
