#include <cptrace/solvers/minizinc/source/loop_advice.hpp>

#include <cptrace/solvers/minizinc/source/model_outline.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

bool mentions_any(const TokenText& text, Tokens part, const std::set<std::string>& names) {
    for (std::size_t at = part.first; at < part.end; ++at) {
        if (text.is_name(at) && names.contains(std::string(text.word(at)))) {
            return true;
        }
    }
    return false;
}

/// Outer ones first.
std::vector<Loop> loops_in(const TokenText& text, Tokens part) {
    std::vector<Loop> loops;
    for (std::size_t at = part.first; at < part.end && loops.size() < LoopAdviser::max_loops;
         ++at) {
        if (std::optional<Loop> loop = loop_at(text, at)) {
            // This passes over the comprehension of `sum([…])`, which is the same loop.
            at += loop->function.empty() ? 0 : 2;
            loops.push_back(std::move(*loop));
        }
    }
    return loops;
}

class LoopReview {
public:
    LoopReview(const TokenText& text, const Loop& loop, const std::set<std::string>& variables)
        : text_(text), loop_(loop), variables_(variables) {}

    /// Empty unless some test on the data could come earlier.
    [[nodiscard]] std::string earlier_tests() const {
        TestOrder order{std::vector<std::vector<Tokens>>(loop_.indices.size())};
        const bool hoisted = place_conditions(order);
        std::vector<std::string> moved;
        std::vector<std::string> kept;
        bool uses_index = false;
        bool keeps_data = false;
        for (const Tokens test : guards()) {
            const std::size_t earliest = last_index_in(test).value_or(0);
            // MiniZinc would run it as soon as it could, wherever it stood in a where clause.
            const bool is_guarded =
                may_be_undefined(test) && (earliest < order.latest || keeps_data);
            keeps_data = keeps_data || (is_guarded && is_data(test));
            if (is_guarded || !is_data(test)) {
                kept.push_back(text_.text(test));
            } else {
                moved.push_back(text_.text(test));
                place(test, earliest, order);
                uses_index = uses_index || last_index_in(test);
            }
        }
        if (uses_index || (hoisted && !moved.empty())) {
            return fmt::format(
                "`{}` is a test on the data, but it is compiled for every instance of the loop. {} "
                "into where clauses: {}",
                fmt::join(moved, " /\\ "),
                kept.empty() ? "Move it"
                             : fmt::format("Leave `{}` in the body, and move that test",
                                           fmt::join(kept, " /\\ ")),
                generators(order.tests));
        }
        return hoisted ? "MiniZinc tests a where clause only once all the indices of its generator "
                         "have values. Test each part as early as it can be: " +
                             generators(order.tests)
                       : "";
    }

    /// Empty unless the body or a `where` has a loop or a call that does not need the last index.
    [[nodiscard]] std::string repeated_value(const std::set<std::string>& functions) const {
        const Loop::Index& last = loop_.indices.back();
        std::vector<Tokens> parts = last.conditions;
        parts.push_back(loop_.body);
        std::set<std::string> changing = local_names();
        changing.emplace(last.name);
        for (const Tokens part : last.is_assigned ? std::vector<Tokens>() : parts) {
            for (std::size_t at = part.first; at < part.end; ++at) {
                const std::optional<Loop> inner = loop_at(text_, at);
                const Tokens value = inner ? inner->whole : call_at(at, functions);
                if (!value.empty() && !mentions_any(text_, value, changing)) {
                    return fmt::format("`{}` does not depend on {}, but it is computed again for "
                                       "each {}. Compute it once, in a declaration or a let "
                                       "outside that loop.",
                                       text_.text(value), last.name, last.name);
                }
                // What is inside it is that loop's own matter.
                at = inner ? inner->whole.end - 1 : at;
            }
        }
        return {};
    }

private:
    struct TestOrder {
        /// For each index of the loop, the tests that come straight after it.
        std::vector<std::vector<Tokens>> tests;
        /// The last index that has any.
        std::size_t latest = 0;
    };

    /// Returns the index that it put the test after.
    std::size_t place(Tokens test, std::size_t earliest, TestOrder& order) const {
        // A test that comes before it may be what makes it defined.
        const std::size_t at = may_be_undefined(test) ? std::max(earliest, order.latest) : earliest;
        order.latest = std::max(order.latest, at);
        order.tests[at].push_back(test);
        return at;
    }

    /// Places the tests of the where clauses. Returns whether MiniZinc runs any of them later.
    bool place_conditions(TestOrder& order) const {
        bool hoisted = false;
        for (std::size_t at = 0; at < loop_.indices.size(); ++at) {
            for (const Tokens test : loop_.indices[at].conditions) {
                const std::size_t placed =
                    place(test, is_data(test) ? last_index_in(test).value_or(at) : at, order);
                // MiniZinc moves a test to an earlier generator by itself, but not into one.
                hoisted = hoisted || (placed < at && shares_range(placed));
            }
        }
        return hoisted;
    }

    [[nodiscard]] bool is_data(Tokens part) const { return !mentions_any(text_, part, variables_); }

    /// Whether it has a call, a division, or an index that is computed.
    [[nodiscard]] bool may_be_undefined(Tokens part) const {
        for (std::size_t at = part.first; at < part.end; ++at) {
            const Tokens inside{at + 1, text_.after(at) - 1};
            if (text_.is(at, {"div", "mod", "/"}) ||
                (text_.is_name(at) && text_.word(at + 1) == "(") ||
                (text_.word(at) == "[" &&
                 std::ranges::any_of(text_.split(inside, {","}),
                                     [](Tokens index) { return index.end > index.first + 1; }))) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] bool shares_range(std::size_t at) const {
        return at + 1 < loop_.indices.size() &&
               loop_.indices[at].range.first == loop_.indices[at + 1].range.first;
    }

    [[nodiscard]] std::optional<std::size_t> last_index_in(Tokens part) const {
        for (std::size_t at = loop_.indices.size(); at-- > 0;) {
            if (mentions_any(text_, part, {std::string(loop_.indices[at].name)})) {
                return at;
            }
        }
        return std::nullopt;
    }

    /// The conditions without which an instance adds nothing to the loop's result.
    [[nodiscard]] std::vector<Tokens> guards() const {
        const Tokens body = text_.without_brackets(loop_.body);
        const std::string_view neutral = loop_.function == "forall"   ? "true"
                                         : loop_.function == "exists" ? "false"
                                         : loop_.function == "sum"    ? "0"
                                                                      : "";
        Tokens guard;
        if (neutral.empty() || text_.word(body.first) == "let") {
            return {};
        }
        if (text_.word(body.first) == "if" && text_.after(body.first) == body.end) {
            const Tokens inner{body.first + 1, body.end - 1};
            const std::size_t other = text_.find(inner, {"else", "elseif"});
            if (other == inner.end ? neutral != "false"
                                   : text_.text({other + 1, inner.end}) == neutral) {
                guard = {inner.first, text_.find(inner, {"then"})};
            }
        } else if (neutral == "true") {
            const std::size_t arrow = text_.find(body, {"->", "→", "let"});
            const Tokens rest{arrow + 1, body.end};
            if (text_.is(arrow, {"->", "→"}) && arrow < body.end &&
                text_.find(body, {"<->", "↔", "<-", "←"}) == body.end &&
                text_.find(rest, {"->", "→"}) == rest.end) {
                guard = {body.first, arrow};
            }
        } else if (neutral == "false") {
            guard = text_.conjunction(body).size() > 1 ? body : Tokens{};
        } else if (const std::size_t open = body.first + (text_.word(body.first) == "bool2int");
                   open > body.first && text_.word(text_.after(open)) == "*" &&
                   text_.find(body, {"+", "-"}) == body.end) {
            guard = {open, text_.after(open)};
        }
        return guard.empty() ? std::vector<Tokens>()
                             : text_.conjunction(text_.without_brackets(guard));
    }

    [[nodiscard]] std::string generators(const std::vector<std::vector<Tokens>>& tests) const {
        std::vector<std::string> parts;
        for (std::size_t at = 0; at < loop_.indices.size(); ++at) {
            const Loop::Index& index = loop_.indices[at];
            std::string& part = parts.emplace_back(index.name);
            if (!tests[at].empty() || !shares_range(at)) {
                part += (index.is_assigned ? " = " : " in ") + text_.text(index.range);
            }
            for (const Tokens& test : tests[at]) {
                const bool loose =
                    tests[at].size() > 1 &&
                    text_.find(test, {"\\/", "∨", "->", "<-", "<->", "xor"}) < test.end;
                part += fmt::format(" {} {}{}{}", &test == &tests[at].front() ? "where" : "/\\",
                                    loose ? "(" : "", text_.text(test), loose ? ")" : "");
            }
        }
        return fmt::format("{} ({}) (…)", loop_.function.empty() ? "for" : loop_.function,
                           fmt::join(parts, ", "));
    }

    /// Those that a `let` in the body declares.
    [[nodiscard]] std::set<std::string> local_names() const {
        std::set<std::string> names;
        for (std::size_t at = loop_.body.first; at < loop_.body.end; ++at) {
            if (text_.word(at) == ":") {
                names.emplace(text_.word(at + 1));
            }
        }
        return names;
    }

    /// Of one of the user's functions, or of one that runs through a whole array.
    [[nodiscard]] Tokens call_at(std::size_t at, const std::set<std::string>& functions) const {
        const Tokens call{at, text_.after(at + 1)};
        const bool on_array = text_.is(at, {"sum", "min", "max", "sort", "sort_by", "arg_min",
                                            "arg_max", "array2set", "product"}) &&
                              call.end == at + 4;
        return text_.word(at + 1) == "(" &&
                       (on_array || functions.contains(std::string(text_.word(at))))
                   ? call
                   : Tokens{};
    }

    const TokenText& text_;
    const Loop& loop_;
    const std::set<std::string>& variables_;
};

} // namespace

LoopAdviser::LoopAdviser(const ModelItems& items) : items_(items) {
    std::vector<SourceFile> models;
    for (const ModelItem& item : items.items()) {
        if (&item == &items.items().front() || item.file != (&item - 1)->file) {
            models.push_back(items.files()[item.file]);
        }
        if (item.kind == ModelItem::Kind::function) {
            functions_.emplace(item.name);
        }
    }
    for (const NamedItem& named : outline_model(models).named) {
        if (named.is_variable || named.whole.text.starts_with("any")) {
            variables_.insert(named.name);
        }
    }
    variables_.insert({"var", "any", "predicate"});
    // A chain of functions that is longer than this counts as data, which makes poorer advice.
    constexpr int most_rounds = 20;
    for (int round = 0, added = 1; round < most_rounds && added > 0; ++round) {
        added = 0;
        for (const ModelItem& item : items.items()) {
            if (item.kind == ModelItem::Kind::function &&
                mentions_any(items.text(item.file), item.whole, variables_)) {
                added += variables_.emplace(item.name).second ? 1 : 0;
            }
        }
    }
}

std::vector<const ModelItem*> LoopAdviser::with_functions(const ModelItem& item) const {
    std::vector<const ModelItem*> found{&item};
    for (std::size_t next = 0; next < std::min(found.size(), max_loops); ++next) {
        const Names names = items_.text(found[next]->file).names_in(found[next]->whole);
        for (const ModelItem& each : items_.items()) {
            if (each.kind == ModelItem::Kind::function && names.contains(std::string(each.name)) &&
                std::ranges::count(found, &each) == 0 && found.size() < max_loops) {
                found.push_back(&each);
            }
        }
    }
    return found;
}

LoopAdviser::Names LoopAdviser::variables_in(const ModelItem& item,
                                             const std::vector<Loop>& loops) const {
    const TokenText text = items_.text(item.file);
    Names names = variables_;
    bool in_variable_type = false;
    for (std::size_t at = item.whole.first; at < item.whole.end; ++at) {
        if (in_variable_type && text.word(at) == ":") {
            names.emplace(text.word(at + 1));
        }
        in_variable_type =
            text.is(at, {"var", "any"}) || (in_variable_type && text.word(at) != ":");
    }
    for (const Loop& loop : loops) {
        for (const Loop::Index& index : loop.indices) {
            if (!text.word(index.range.first).starts_with("index_set") &&
                mentions_any(text, index.range, names)) {
                names.emplace(index.name);
            }
        }
    }
    return names;
}

std::optional<LoopAdvice> LoopAdviser::advise(const ModelItem& item) const {
    std::optional<LoopAdvice> second_best;
    std::size_t reviewed = 0;
    for (const ModelItem* const each : with_functions(item)) {
        const TokenText text = items_.text(each->file);
        const std::vector<Loop> loops = loops_in(text, each->body);
        const Names variables = variables_in(*each, loops);
        for (std::size_t at = 0; at < loops.size() && reviewed < max_loops; ++at, ++reviewed) {
            const LoopReview review(text, loops[at], variables);
            const std::uint32_t line = text.line(loops[at].whole.first);
            if (std::string advice = review.earlier_tests(); !advice.empty()) {
                return {{std::move(advice), each->file, line}};
            }
            if (std::string advice = second_best ? "" : review.repeated_value(functions_);
                !advice.empty()) {
                second_best = {std::move(advice), each->file, line};
            }
        }
    }
    return second_best;
}

std::vector<std::string> LoopAdviser::range_sizes(const ModelItem& item) const {
    const TokenText text = items_.text(item.file);
    std::vector<std::string> sizes;
    Names unusable = variables_;
    Tokens part = text.without_brackets(item.body);
    for (std::optional<Loop> loop;
         item.kind == ModelItem::Kind::constraint && sizes.size() < max_loops &&
         (loop = loop_at(text, part.first)) && loop->whole.end == part.end;
         part = text.without_brackets(loop->body)) {
        for (const Loop::Index& index : loop->indices) {
            const std::string range = text.text(index.range);
            if (!index.conditions.empty() || index.is_assigned || range.ends_with("…") ||
                mentions_any(text, index.range, unusable)) {
                return {};
            }
            const bool is_set = text.find(index.range, {".."}) < index.range.end;
            sizes.push_back(fmt::format("{}({})", is_set ? "card" : "length", range));
            unusable.emplace(index.name);
        }
    }
    return sizes;
}

} // namespace cptrace::flatzinc
