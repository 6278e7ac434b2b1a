// Finds what makes a member of a conflict false: an undefined part, or a variable that stands
// twice.
#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/rewriting/requirements.hpp>
#include <cptrace/solvers/minizinc/source/operands.hpp>
#include <cptrace/solvers/minizinc/source/source_expressions.hpp>
#include <cptrace/workflows/conflict/explanation.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::ModelItem;
using flatzinc::PartialExpression;
using flatzinc::Requirement;
using Depth = flatzinc::Requirements::Depth;
using Wrapping = std::pair<std::string, std::string>;

Wrapping replaced_by(const std::string& text) {
    return {"(if true then " + text + " else (", ") endif)"};
}

/// Those of one kind whose guards the requirement implies.
std::vector<PartialExpression> implied_guards(const flatzinc::ModelSource& source,
                                              const Requirement& requirement, bool divisions) {
    const flatzinc::TokenText text = requirement.text();
    const auto consequence = consequence_in(text, requirement.place);
    const flatzinc::Tokens place = bare_expression(text, consequence.value_or(requirement.place));
    if (!comparison_in(text, place) && !call_in(text, place)) {
        return {};
    }
    std::vector<PartialExpression> parts = partial_expressions_in(text, place);
    std::erase_if(parts, [&](const PartialExpression& part) {
        // An element of Booleans that is undefined is itself false.
        const auto* const array = source.variable(text.word(part.place.first));
        return part.is_division != divisions ||
               (!divisions && array != nullptr &&
                array->base == flatzinc::DeclaredVariable::Base::boolean);
    });
    for (PartialExpression& part : parts) {
        if (consequence) {
            part.guard = fmt::format(
                "({}) -> ({})", text.whole_text({requirement.place.first, consequence->first - 1}),
                part.guard);
        }
    }
    return parts;
}

/// The guards are a cause if there is no solution with them in place of their requirements, and
/// there is one with neither.
void find_undefined(Inquiry& inquiry, const ModelItem& item, bool divisions, Conflict& conflict) {
    const flatzinc::ModelSource& source = inquiry.source();
    std::vector<std::string> texts;
    const auto draft_with = [&](const Members& kept) {
        flatzinc::Draft draft(source);
        flatzinc::Requirements requirements(source, draft);
        texts.clear();
        requirements.wrap(
            item, Depth::predicates, [&](const Requirement& each, const std::string&) {
                const std::size_t count_before = texts.size();
                std::string guards = "true";
                for (const PartialExpression& part : implied_guards(source, each, divisions)) {
                    guards += std::ranges::binary_search(kept, texts.size())
                                  ? " /\\ (" + part.guard + ")"
                                  : "";
                    texts.push_back(each.text().text(part.place));
                }
                return texts.size() > count_before ? replaced_by(guards) : Wrapping();
            });
        draft.append(flatzinc::definedness_items);
        return draft;
    };
    const auto test = [&](const Members& kept) { return quick_verdict(inquiry, draft_with(kept)); };
    (void)draft_with({});
    const Members all = first_positions(texts.size());
    if (all.empty() || test(all) != Verdict::unsatisfiable || test({}) != Verdict::satisfiable) {
        return;
    }
    std::vector<std::string> named;
    for (const std::size_t at : shrink(all, test, [&] { return inquiry.stopped(); }).members) {
        named.push_back(texts[at]);
    }
    conflict.causes.push_back(
        {divisions ? "division-by-zero" : "index-out-of-range", piece_of(source, item),
         fmt::format("{} cannot be avoided in {}, and MiniZinc takes that as false.",
                     divisions ? "A division by zero" : "An index outside its array",
                     fmt::join(named, " or "))});
}

std::vector<std::string> shown_list(std::string list) {
    std::erase_if(list, [](char c) { return c == '[' || c == ']' || c == ' '; });
    return flatzinc::split_at(list, ',');
}

/// For an identifier of the compiler's. `lines` are as find_repetition has them traced.
std::string name_of_identifier(Inquiry& inquiry, const std::vector<std::string>& lines,
                               const std::string& identifier) {
    for (const std::string& line : lines) {
        const std::size_t space = line.find(' ');
        const auto variable = number_in<std::size_t>(line.substr(0, space));
        const std::vector<std::string> elements = shown_list(variable ? line.substr(space) : "");
        if (const auto found = std::ranges::find(elements, identifier);
            variable && found != elements.end()) {
            return inquiry.shapes()[*variable].element_name(found - elements.begin());
        }
    }
    return inquiry.source().variable(identifier) != nullptr ? identifier : "One expression";
}

/// While it compiles, MiniZinc shows a variable as its identifier.
void find_repetition(Inquiry& inquiry, const ModelItem& item, Conflict& conflict) try {
    const flatzinc::ModelSource& source = inquiry.source();
    flatzinc::Draft draft(source);
    flatzinc::Requirements requirements(source, draft);
    bool has_call = false;
    requirements.wrap(
        item, Depth::predicates, [&](const Requirement& each, const std::string& key) {
            const flatzinc::TokenText text = each.text();
            const auto call = call_in(text, each.place);
            if (!call || !text.is(call->name, {"alldifferent", "all_different"}) ||
                !each.guards.empty() ||
                text.find(call->arguments[0], {"in"}) < call->arguments[0].end) {
                return replaced_by("true");
            }
            has_call = true;
            return replaced_by(flatzinc::tracing(
                fmt::format(R"("call " ++ show([cptrace_e + 0 | cptrace_e in {}]) ++ "\t" ++ {})",
                            text.whole_text(call->arguments[0]), key)));
        });
    // Another constraint might make two variables one.
    for (const ModelItem& other : source.items()) {
        if (other.kind == ModelItem::Kind::constraint && &other != &item) {
            draft.drop(other);
        }
    }
    for (std::size_t at = 0; at < source.variables().size(); ++at) {
        const flatzinc::DeclaredVariable& variable = source.variables()[at];
        if (!variable.index_sets.empty() && !variable.is_defined) {
            draft.append(fmt::format("constraint {};",
                                     flatzinc::tracing(fmt::format(R"("{} " ++ show(array1d({})))",
                                                                   at, variable.name))));
        }
    }
    const std::optional<Probe> probe = has_call ? inquiry.compile(draft) : std::nullopt;
    const std::vector<std::string> lines = flatzinc::traced_lines(probe ? probe->flat.said() : "");
    for (const std::string& line : lines) {
        const std::size_t tab = line.find('\t');
        const auto elements = shown_list(line.starts_with("call ") ? line.substr(5, tab - 5) : "");
        std::map<std::string, std::size_t> first;
        for (std::size_t at = 0; at < elements.size(); ++at) {
            const auto [earlier, is_new] = first.emplace(elements[at], at);
            if (is_new || number_in<std::int64_t>(elements[at])) {
                continue;
            }
            const auto steps = requirements.steps(line.substr(tab + 1));
            const std::string indices = steps.empty() ? "" : steps[0].indices;
            conflict.causes.push_back(
                {"repeated-variable", piece_of(source, item),
                 fmt::format("{} stands twice in alldifferent{}{}, at positions {} and {}, and it "
                             "cannot differ from itself.",
                             name_of_identifier(inquiry, lines, elements[at]),
                             indices.empty() ? "" : " for ", indices, earlier->second + 1,
                             at + 1)});
            return;
        }
    }
} catch (const Error&) { // NOLINT(bugprone-empty-catch): its elements are no integers.
}

} // namespace

void find_causes(Inquiry& inquiry, const MemberItems& items, Conflict& conflict) {
    for (const ModelItem* const item : items) {
        find_undefined(inquiry, *item, false, conflict);
        find_undefined(inquiry, *item, true, conflict);
        find_repetition(inquiry, *item, conflict);
    }
}

} // namespace cptrace
