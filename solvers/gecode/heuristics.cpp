#include <cptrace/solvers/gecode/heuristics.hpp>

#include <fmt/format.h>

namespace cptrace::gecode {

using namespace Gecode;

template <class Choice>
Choice HeuristicReader::pick(std::string_view name, Table<Choice> table) const {
    for (const auto& [known, choice] : table) {
        if (known == name) {
            return choice;
        }
    }
    note_(fmt::format("Gecode has no choice {} for these variables, and uses {}.", name,
                      table.begin()->first));
    return table.begin()->second;
}

std::string_view HeuristicReader::supported(std::string_view value) const {
    const std::string_view nearest = value == "indomain_middle"     ? "indomain_median"
                                     : value == "indomain_interval" ? "indomain_split"
                                                                    : value;
    if (nearest != value) {
        note_(fmt::format("Gecode has no choice {}, and uses {}.", value, nearest));
    }
    return nearest;
}

void HeuristicReader::read(VariableType type, std::string_view variable, std::string_view value,
                           Heuristics& heuristics) const {
    if (type == VariableType::integer) {
        heuristics.integer = integer(variable, supported(value));
    } else if (type == VariableType::boolean) {
        heuristics.boolean = boolean(variable, supported(value));
    } else if (type == VariableType::set) {
        heuristics.set = set(variable, value);
    } else {
        heuristics.real = real(variable, value);
    }
}

IntAssign HeuristicReader::assignment(std::string_view value) const {
    return pick<IntAssign>(value, {{"indomain_min", INT_ASSIGN_MIN()},
                                   {"indomain_max", INT_ASSIGN_MAX()},
                                   {"indomain_median", INT_ASSIGN_MED()},
                                   {"indomain_random", INT_ASSIGN_RND(random_)}});
}

IntHeuristic HeuristicReader::integer(std::string_view variable, std::string_view value) const {
    using Variables = TieBreak<IntVarBranch>;
    return {
        pick<Variables>(variable, {{"input_order", INT_VAR_NONE()},
                                   {"first_fail", INT_VAR_SIZE_MIN()},
                                   {"anti_first_fail", INT_VAR_SIZE_MAX()},
                                   {"smallest", INT_VAR_MIN_MIN()},
                                   {"largest", INT_VAR_MAX_MAX()},
                                   {"occurrence", INT_VAR_DEGREE_MAX()},
                                   {"max_regret", INT_VAR_REGRET_MIN_MAX()},
                                   {"most_constrained", {INT_VAR_SIZE_MIN(), INT_VAR_DEGREE_MAX()}},
                                   {"random", INT_VAR_RND(random_)},
                                   {"dom_w_deg", INT_VAR_AFC_SIZE_MAX(decay)},
                                   {"afc_min", INT_VAR_AFC_MIN(decay)},
                                   {"afc_max", INT_VAR_AFC_MAX(decay)},
                                   {"afc_size_min", INT_VAR_AFC_SIZE_MIN(decay)},
                                   {"afc_size_max", INT_VAR_AFC_SIZE_MAX(decay)},
                                   {"action_min", INT_VAR_ACTION_MIN(decay)},
                                   {"action_max", INT_VAR_ACTION_MAX(decay)},
                                   {"action_size_min", INT_VAR_ACTION_SIZE_MIN(decay)},
                                   {"action_size_max", INT_VAR_ACTION_SIZE_MAX(decay)}}),
        pick<IntValBranch>(value, {{"indomain_min", INT_VAL_MIN()},
                                   {"indomain_max", INT_VAL_MAX()},
                                   {"indomain_median", INT_VAL_MED()},
                                   {"indomain_split", INT_VAL_SPLIT_MIN()},
                                   {"indomain_reverse_split", INT_VAL_SPLIT_MAX()},
                                   {"indomain_random", INT_VAL_RND(random_)},
                                   {"indomain", INT_VALUES_MIN()}}),
        value == "indomain_split"           ? Relation::less_equal
        : value == "indomain_reverse_split" ? Relation::greater
                                            : Relation::equal};
}

BoolHeuristic HeuristicReader::boolean(std::string_view variable, std::string_view value) const {
    using Variables = TieBreak<BoolVarBranch>;
    return {pick<Variables>(variable, {{"input_order", BOOL_VAR_NONE()},
                                       {"first_fail", BOOL_VAR_NONE()},
                                       {"anti_first_fail", BOOL_VAR_NONE()},
                                       {"smallest", BOOL_VAR_NONE()},
                                       {"largest", BOOL_VAR_NONE()},
                                       {"max_regret", BOOL_VAR_NONE()},
                                       {"occurrence", BOOL_VAR_DEGREE_MAX()},
                                       {"most_constrained", BOOL_VAR_DEGREE_MAX()},
                                       {"random", BOOL_VAR_RND(random_)},
                                       {"dom_w_deg", BOOL_VAR_AFC_MAX(decay)},
                                       {"afc_min", BOOL_VAR_AFC_MIN(decay)},
                                       {"afc_max", BOOL_VAR_AFC_MAX(decay)},
                                       {"afc_size_min", BOOL_VAR_AFC_MIN(decay)},
                                       {"afc_size_max", BOOL_VAR_AFC_MAX(decay)},
                                       {"action_max", BOOL_VAR_ACTION_MAX(decay)},
                                       {"action_size_max", BOOL_VAR_ACTION_MAX(decay)}}),
            pick<BoolValBranch>(value, {{"indomain_min", BOOL_VAL_MIN()},
                                        {"indomain_max", BOOL_VAL_MAX()},
                                        {"indomain_median", BOOL_VAL_MIN()},
                                        {"indomain_split", BOOL_VAL_MIN()},
                                        {"indomain_reverse_split", BOOL_VAL_MAX()},
                                        {"indomain_random", BOOL_VAL_RND(random_)},
                                        {"indomain", BOOL_VAL_MIN()}})};
}

SetHeuristic HeuristicReader::set(std::string_view variable, std::string_view value) const {
    const bool excluding = value == "outdomain_min" || value == "outdomain_max";
    return {pick<SetVarBranch>(variable, {{"input_order", SET_VAR_NONE()},
                                          {"first_fail", SET_VAR_SIZE_MIN()},
                                          {"anti_first_fail", SET_VAR_SIZE_MAX()},
                                          {"smallest", SET_VAR_MIN_MIN()},
                                          {"largest", SET_VAR_MAX_MAX()},
                                          {"random", SET_VAR_RND(random_)},
                                          {"afc_min", SET_VAR_AFC_MIN(decay)},
                                          {"afc_max", SET_VAR_AFC_MAX(decay)},
                                          {"afc_size_min", SET_VAR_AFC_SIZE_MIN(decay)},
                                          {"afc_size_max", SET_VAR_AFC_SIZE_MAX(decay)},
                                          {"action_min", SET_VAR_ACTION_MIN(decay)},
                                          {"action_max", SET_VAR_ACTION_MAX(decay)},
                                          {"action_size_min", SET_VAR_ACTION_SIZE_MIN(decay)},
                                          {"action_size_max", SET_VAR_ACTION_SIZE_MAX(decay)}}),
            pick<SetValBranch>(value, {{"indomain_min", SET_VAL_MIN_INC()},
                                       {"indomain_max", SET_VAL_MAX_INC()},
                                       {"outdomain_min", SET_VAL_MIN_EXC()},
                                       {"outdomain_max", SET_VAL_MAX_EXC()}}),
            excluding ? Relation::excludes : Relation::includes};
}

FloatHeuristic HeuristicReader::real(std::string_view variable, std::string_view value) const {
    using Variables = TieBreak<FloatVarBranch>;
    return {pick<Variables>(variable,
                            {{"input_order", FLOAT_VAR_NONE()},
                             {"first_fail", FLOAT_VAR_SIZE_MIN()},
                             {"anti_first_fail", FLOAT_VAR_SIZE_MAX()},
                             {"smallest", FLOAT_VAR_MIN_MIN()},
                             {"largest", FLOAT_VAR_MAX_MAX()},
                             {"occurrence", FLOAT_VAR_DEGREE_MAX()},
                             {"most_constrained", {FLOAT_VAR_SIZE_MIN(), FLOAT_VAR_DEGREE_MAX()}},
                             {"random", FLOAT_VAR_RND(random_)},
                             {"afc_min", FLOAT_VAR_AFC_MIN(decay)},
                             {"afc_max", FLOAT_VAR_AFC_MAX(decay)},
                             {"afc_size_min", FLOAT_VAR_AFC_SIZE_MIN(decay)},
                             {"afc_size_max", FLOAT_VAR_AFC_SIZE_MAX(decay)},
                             {"action_min", FLOAT_VAR_ACTION_MIN(decay)},
                             {"action_max", FLOAT_VAR_ACTION_MAX(decay)},
                             {"action_size_min", FLOAT_VAR_ACTION_SIZE_MIN(decay)},
                             {"action_size_max", FLOAT_VAR_ACTION_SIZE_MAX(decay)}}),
            pick<FloatValBranch>(value, {{"indomain_split", FLOAT_VAL_SPLIT_MIN()},
                                         {"indomain_reverse_split", FLOAT_VAL_SPLIT_MAX()}})};
}

} // namespace cptrace::gecode
