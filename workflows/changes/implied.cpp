// Constraints that follow from a packing of rectangles, and that prune where it does not.
#include <cptrace/workflows/changes/kinds.hpp>

#include <array>

namespace cptrace::tuning {
namespace {

/// A condition on the strips along one axis. MiniZinc works out the bounds, so it suits any data.
struct StripRule {
    std::string_view name;
    std::string_view description;
    /// What else it needs of rectangle `i`.
    std::string_view guard;
    std::string_view body;
};

constexpr std::array strip_rules{
    StripRule{"strips_fit", "limit what lies in each row and column of", "",
              "cumulative(x, dx, dy, height)"},
    StripRule{
        "strips_fill", "require enough in each row and column of", " /\\ is_fixed([dx[i], dy[i]])",
        "let { set of int: strips = lb_array(x)..max(i in R)(ub(x[i]) + fix(dx[i])) - 1;\n"
        "          int: spare = height * card(strips) - sum(i in R)(fix(dx[i]) * fix(dy[i])) } in\n"
        "    forall (s in strips where spare < height) (\n"
        "      let { var height - spare..height: load } in\n"
        "      bool_lin_eq([fix(dy[i]) | i in R], [x[i] in s - fix(dx[i]) + 1..s | i in R], "
        "load))"},
};

std::string definition_of(const StripRule& rule, const std::string& name) {
    return fmt::format(
        "predicate {}(array[int] of var int: x, array[int] of var int: dx,\n"
        "    array[int] of var int: y, array[int] of var int: dy) =\n"
        "  let {{ set of int: R = index_set(x) }} in\n"
        "  if card(R) > 0 /\\ forall (i in R, v in [x[i], y[i], dx[i], dy[i]]) (has_bounds(v)) "
        "/\\\n"
        "      forall (i in R) (lb(dx[i]) >= 0 /\\ lb(dy[i]) >= 0{}) then\n"
        "    let {{ int: height = max(i in R)(ub(y[i]) + ub(dy[i])) - lb_array(y) }} in\n"
        "    {}\n"
        "  endif;",
        name, rule.guard, rule.body);
}

} // namespace

void propose_implied(const Subject& subject, Proposals& proposals) {
    const ModelText& text = subject.text;
    if (text.solve_item() == nullptr) {
        return;
    }
    for (const StripRule& rule : strip_rules) {
        const std::string name = text.unused_name(std::string(rule.name));
        Change change{{"implied"}, "implied"};
        for (const ModelItem* const item : subject.hot_items(0)) {
            for (const Tokens part : text.requirements(*item)) {
                const std::size_t end = text.after(part.first + 1);
                const std::vector<Tokens> given = text.split({part.first + 2, end - 1}, {","});
                const bool is_annotated =
                    text.word(end) == "::" &&
                    (end + 2 == part.end ||
                     (text.word(end + 2) == "(" && text.after(end + 2) == part.end));
                if (text.word(part.first) != "diffn" || (end != part.end && !is_annotated) ||
                    given.size() != 4) {
                    continue;
                }
                change.edits.push_back(text.after_token(
                    part.end - 1,
                    fmt::format(" /\\{0}  {1}({2}, {4}, {3}, {5}) /\\{0}  {1}({3}, {5}, {2}, {4})",
                                text.new_line(part.first), name, text.source(given[0]),
                                text.source(given[1]), text.source(given[2]),
                                text.source(given[3]))));
                change.lines.push_back(text.line(part.first));
            }
        }
        if (!change.lines.empty()) {
            change.description = fmt::format("{} the diffn on line {}", rule.description,
                                             fmt::join(change.lines, ", "));
            if (rule.body.starts_with("cumulative")) {
                change.includes = {"cumulative.mzn"};
            }
            change.items = {definition_of(rule, name)};
            proposals.starts.push_back({{change}});
        }
    }
}

} // namespace cptrace::tuning
