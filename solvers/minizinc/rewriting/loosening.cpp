#include <cptrace/solvers/minizinc/rewriting/loosening.hpp>

#include <cptrace/solvers/minizinc/source/loops.hpp>
#include <cptrace/solvers/minizinc/source/source_expressions.hpp>

#include <fmt/format.h>

namespace cptrace::flatzinc {
namespace {

// An enum's members are numbers to MiniZinc, and only `enum_of` tells them apart.
constexpr std::string_view loose_comparisons = R"(
function var $$E: cptrace_type(var $$E: x) = x;
function int: cptrace_type(var float: x) = 0;
function var cptrace_other: cptrace_type(var bool: x) = cptrace_none;
enum cptrace_other = {cptrace_none};
predicate cptrace_le(var int: a, var int: b, int: k, float: r) =
  cptrace_saw("int") /\ a <= b + k /\ if cptrace_marks then cptrace_note("", max(0, a - b)) endif;
predicate cptrace_lt(var int: a, var int: b, int: k, float: r) = cptrace_le(a + 1, b, k, r);
predicate cptrace_eq(var int: a, var int: b, int: k, float: r) =
  cptrace_le(a, b, k, r) /\ cptrace_le(b, a, k, r);
predicate cptrace_in(var int: a, set of int: s, int: k, float: r) =
  cptrace_saw("int") /\ a in cptrace_near(s, k) /\
  if cptrace_marks then cptrace_note("", not (a in s)) endif;
predicate cptrace_le(var float: a, var float: b, int: k, float: r) =
  cptrace_saw("float") /\ a <= b + r;
predicate cptrace_lt(var float: a, var float: b, int: k, float: r) =
  cptrace_saw("float") /\ a < b + r;
predicate cptrace_eq(var float: a, var float: b, int: k, float: r) =
  cptrace_le(a, b, k, r) /\ cptrace_le(b, a, k, r);
function set of int: cptrace_near(set of int: s, int: k) =
  if s = {} then s else let { array[int] of int: ends = set_to_ranges(s) } in
  array_union([ends[2 * i - 1] - k..ends[2 * i] + k | i in 1..length(ends) div 2]) endif;
function set of int: cptrace_wider(set of int: s, int: below, int: above) =
  if s = {} then s else (min(s) - below..min(s)) union s union (max(s)..max(s) + above) endif;
)";

std::string real_text(std::int64_t steps) {
    return fmt::format("{}.{:03}", steps / Loosening::steps_in_one,
                       steps % Loosening::steps_in_one);
}

class Loosener {
public:
    Loosener(const Loosening::Choice& choice, std::int64_t amount)
        : kept_(choice.kept), whole_(choice.is_real ? amount / Loosening::steps_in_one : amount),
          real_(choice.is_real ? real_text(amount) : fmt::format("{}.0", amount)) {}

    [[nodiscard]] std::size_t count() const { return count_; }

    /// The whole expression, with the parts that it requires made looser.
    [[nodiscard]] std::string text_of(const TokenText& text, Tokens whole, unsigned nesting) {
        const Tokens part = bare_expression(text, whole);
        const std::vector<Tokens> inner =
            nesting < max_outline_nesting ? required_parts(text, part) : std::vector<Tokens>();
        if (inner.empty()) {
            const std::string own = leaf_text(text, part);
            return own.empty() ? text.whole_text(whole) : "(" + own + ")";
        }
        std::string result;
        std::size_t at = whole.first;
        for (const Tokens each : inner) {
            result +=
                text.whole_text({at, each.first}) + " " + text_of(text, each, nesting + 1) + " ";
            at = each.end;
        }
        return result + text.whole_text({at, whole.end});
    }

private:
    /// Those that cannot make it false by being true.
    static std::vector<Tokens> required_parts(const TokenText& text, Tokens part) {
        const Tokens head{part.first, text.find(part, {"let"})};
        const std::optional<Loop> loop = loop_at(text, part.first);
        if (const auto consequence = consequence_in(text, part)) {
            return {*consequence};
        }
        if (const auto body = let_body_in(text, part)) {
            return {*body};
        }
        if (text.find(head, {"<->", "->", "<-", "xor", "↔", "→", "←", "⊻"}) < head.end) {
            return {};
        }
        if (std::vector<Tokens> parts = text.split(head, {"/\\", "\\/", "∧", "∨"});
            text.find(head, {"/\\", "\\/", "∧", "∨"}) < head.end) {
            return parts.back().end == head.end && head.end < part.end ? std::vector<Tokens>()
                                                                       : parts;
        }
        if (loop && loop->whole.end == part.end &&
            (loop->function == "forall" || loop->function == "exists")) {
            return {loop->body};
        }
        if (const auto marked = marked_constraint_in(text, part)) {
            return {*marked};
        }
        const auto branches = branches_in(text, part);
        return branches ? branches->results : std::vector<Tokens>();
    }

    [[nodiscard]] bool takes_next() { return !kept_.contains(count_++); }

    /// Empty if it stays as it is.
    [[nodiscard]] std::string leaf_text(const TokenText& text, Tokens part) {
        if (const auto comparison = comparison_in(text, part)) {
            if (comparison->relation == "!=" || !takes_next()) {
                return {};
            }
            const std::string_view relation = comparison->relation;
            std::string left = text.whole_text(comparison->left);
            std::string right = text.whole_text(comparison->right);
            if (relation[0] == '>') {
                std::swap(left, right);
            }
            return fmt::format("if max(enum_of(cptrace_type({0}))) = infinity then "
                               "cptrace_{2}({0}, {1}, {3}, {4}) else {5} endif",
                               left, right,
                               relation == "in"       ? "in"
                               : relation == "="      ? "eq"
                               : relation.size() == 2 ? "le"
                                                      : "lt",
                               whole_, real_, text.whole_text(part));
        }
        const std::optional<SourceCall> call = call_in(text, part);
        const bool is_capacity =
            call && text.word(call->name) == "cumulative" && call->arguments.size() == 4;
        const bool is_count =
            call && text.is(call->name, {"at_most", "at_least"}) && call->arguments.size() == 3;
        if (!(is_capacity || is_count) || !takes_next()) {
            return {};
        }
        const Tokens limit = call->arguments[is_capacity ? 3 : 0];
        return fmt::format(R"(cptrace_saw("int") /\ {} ({}) {} {} {})",
                           text.whole_text({part.first, limit.first}), text.whole_text(limit),
                           text.word(call->name) == "at_least" ? '-' : '+', whole_,
                           text.whole_text({limit.end, part.end}));
    }

    const std::set<std::size_t>& kept_;
    std::int64_t whole_;
    std::string real_;
    std::size_t count_ = 0;
};

} // namespace

Loosening::Loosening(const ModelSource& source, Draft& draft, Purpose purpose)
    : source_(source), draft_(draft) {
    draft.append(loose_comparisons);
    draft.append(fmt::format("bool: cptrace_marks = {};", purpose == Purpose::marking_misses));
    draft.append("function bool: cptrace_saw(string: kind) = " +
                 (purpose == Purpose::tracing_types ? tracing("\"loosened \" ++ kind") : "true") +
                 ";");
}

std::size_t Loosening::loosen(const ModelItem& constraint, const Choice& choice,
                              std::int64_t amount) {
    Loosener loosener(choice, amount);
    Requirements(source_, draft_, fmt::format("cptrace{}", ++count_))
        .wrap(constraint, choice.depth, [&](const Requirement& each, const std::string& /*key*/) {
            const std::size_t count_before = loosener.count();
            const std::string text = loosener.text_of(each.text(), each.place, 0);
            return loosener.count() == count_before
                       ? std::pair<std::string, std::string>()
                       : std::pair("(if true then " + text + " else (", std::string(") endif)"));
        });
    return loosener.count();
}

void Loosening::widen(const VariableShape& shape, std::int64_t below, std::int64_t above) {
    const Tokens place = shape.declared->domain;
    const TokenText text = source_.text(shape.declared->item->file);
    const std::string domain = text.whole_text(place);
    const std::size_t dots = text.find(place, {".."});
    const auto amount = [&](std::int64_t steps) {
        return shape.is_real ? real_text(steps) : std::to_string(steps);
    };
    draft_.replace(
        shape.declared->item->file, place,
        shape.domain.empty()
            ? fmt::format(" ({}) - {}..({}) + {}", text.whole_text({place.first, dots}),
                          amount(below), text.whole_text({dots + 1, place.end}), amount(above))
        : shape.is_real
            ? fmt::format(" ({:.17e}) - {}..({:.17e}) + {}", decode_real(shape.domain.min()),
                          amount(below), decode_real(shape.domain.max()), amount(above))
            : fmt::format(" cptrace_wider({}, {}, {})", domain, below, above));
}

} // namespace cptrace::flatzinc
