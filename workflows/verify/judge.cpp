#include <cptrace/workflows/verify/judge.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/source/free_locals.hpp>
#include <cptrace/solvers/minizinc/source/operands.hpp>
#include <cptrace/workflows/verify/data_origins.hpp>
#include <cptrace/workflows/verify/shown_values.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace cptrace {
namespace {

using flatzinc::DeclaredVariable;
using flatzinc::Draft;
using flatzinc::GivenVariable;
using flatzinc::ModelItem;
using flatzinc::Requirement;
using flatzinc::Requirements;

/// A value outside such a domain would end the compilation, so the domain becomes a constraint.
flatzinc::ModelRequest with_open_definitions(const flatzinc::ModelSource& source,
                                             std::vector<GivenVariable> given,
                                             const std::set<std::string>& reals) {
    Draft draft(source);
    for (const DeclaredVariable& variable : source.variables()) {
        if (!variable.is_defined || variable.base != DeclaredVariable::Base::ranged ||
            variable.is_set || variable.is_optional) {
            continue;
        }
        const std::string domain = source.text(variable.item->file).whole_text(variable.domain);
        const auto [loop, index] = each_element(variable);
        const std::string element = variable.name + index;
        const bool is_real = reals.contains(variable.name);
        const flatzinc::TokenText text = source.text(variable.item->file);
        const std::size_t dots = text.find(variable.domain, {".."});
        // As comparisons, a float's bounds allow for rounding.
        draft.put_before(*variable.item,
                         is_real && dots < variable.domain.end
                             ? fmt::format("constraint {0}({1} >= {2} /\\ {1} <= {3}); ", loop,
                                           element, text.whole_text({variable.domain.first, dots}),
                                           text.whole_text({dots + 1, variable.domain.end}))
                             : fmt::format("constraint {}({} in {}); ", loop, element, domain));
        draft.replace(variable.item->file, variable.domain,
                      is_real ? " float" : " enum_of(" + domain + ")");
    }
    std::erase_if(given, [](const GivenVariable& each) { return !each.declared->is_defined; });
    assign_values(given, draft);
    return draft.request();
}

/// Only a model that has a float in it waits for the shapes.
std::set<std::string> real_variables(Inquiry& inquiry) {
    const flatzinc::ModelSource& source = inquiry.source();
    const bool may_have =
        std::ranges::any_of(source.variables(), [&](const DeclaredVariable& each) {
            const flatzinc::TokenText text = source.text(each.item->file);
            bool has_real = source.has_word("float");
            for (std::size_t at = each.domain.first; at < each.domain.end; ++at) {
                has_real =
                    has_real || text.word(at) == "." ||
                    (number_in<double>(text.word(at)) && !number_in<std::int64_t>(text.word(at)));
            }
            return each.is_defined && !each.domain.empty() && has_real;
        });
    std::set<std::string> names;
    for (std::size_t at = 0; may_have && at < inquiry.shapes().size(); ++at) {
        if (inquiry.shapes()[at].is_real) {
            names.insert(source.variables()[at].name);
        }
    }
    return names;
}

bool is_rounding(const Breach::Comparison& comparison) {
    constexpr double tolerance = 1e-6;
    const auto has = number_in<double>(comparison.has);
    const auto limit = number_in<double>(comparison.limit);
    const bool are_integers =
        number_in<std::int64_t>(comparison.has) && number_in<std::int64_t>(comparison.limit);
    return has && limit && !are_integers && comparison.relation.ends_with('=') &&
           comparison.relation != "!=" &&
           std::abs(*has - *limit) <= tolerance * std::max(1.0, std::abs(*limit));
}

/// The first of the items whose lines MiniZinc names, from this place in what it has said.
const ModelItem* item_named_in(std::string_view said, const flatzinc::ModelSource& source,
                               const std::vector<const ModelItem*>& items) {
    const ModelItem* first = nullptr;
    std::size_t first_place = said.size();
    for (const ModelItem* const item : items) {
        const std::string file =
            std::filesystem::path(source.files()[item->file].name).filename().string() + ":";
        for (std::size_t at = said.find(file); at < first_place; at = said.find(file, at + 1)) {
            const std::string_view rest = said.substr(at + file.size());
            const auto line =
                number_in<std::uint32_t>(rest.substr(0, rest.find_first_not_of("0123456789")));
            if (line && *line >= item->first_line && *line <= item->last_line) {
                first = item;
                first_place = at;
            }
        }
    }
    return first;
}

std::string_view from_the_fault(std::string_view said) {
    const std::size_t at = std::min(said.find("Error: "), said.find("model inconsistency"));
    return said.substr(at == std::string_view::npos ? 0 : at);
}

} // namespace

Judge::Judge(Inquiry& inquiry, const std::vector<GivenVariable>& given, bool is_partial)
    : inquiry_(inquiry),
      source_(with_open_definitions(inquiry.source(), given, real_variables(inquiry))),
      assigned_(given), is_partial_(is_partial) {
    std::erase_if(assigned_, [](const GivenVariable& each) { return each.declared->is_defined; });
    for (const ModelItem& item : source_.items()) {
        if (item.kind == ModelItem::Kind::constraint) {
            constraints_.push_back(&item);
        }
    }
}

Draft Judge::draft_with(const Items& items) const {
    Draft draft(source_);
    draft.drop_goal(false);
    for (const ModelItem* const item : constraints_) {
        if (!std::ranges::binary_search(items, item)) {
            draft.drop(*item);
        }
    }
    assign_values(assigned_, draft);
    return draft;
}

std::optional<std::vector<std::size_t>> Judge::broken_marks(const Probe& probe) {
    const std::vector<FlatModel::Mark>& marks = probe.flat.marks();
    std::vector<std::int64_t> values(marks.size());
    std::ranges::transform(marks, values.begin(),
                           [](const FlatModel::Mark& mark) { return mark.fixed.value_or(0); });
    // A solver may leave a mark set that need not be, so it is asked for fewer until there are
    // none.
    std::vector<FlatModel::Bound> fewer;
    while (!is_partial_ && !probe.flat.is_decided()) {
        ProbeAnswer answer = inquiry_.solve(probe, Inquiry::unlimited, fewer, true);
        if (answer.verdict == Verdict::unsatisfiable && !fewer.empty()) {
            break;
        }
        if (answer.verdict != Verdict::satisfiable) {
            return std::nullopt;
        }
        values = std::move(answer.values);
        fewer = {{.most = 0}, {}};
        for (std::size_t at = 0; at < marks.size(); ++at) {
            if (!marks[at].fixed) {
                fewer[values[at] != 0 ? 1 : 0].marks.push_back(at);
            }
        }
        if (fewer[1].marks.empty()) {
            break;
        }
        fewer[1].most = std::ssize(fewer[1].marks) - 1;
    }
    std::vector<std::size_t> broken;
    for (std::size_t at = 0; at < marks.size(); ++at) {
        if (values[at] != 0) {
            broken.push_back(at);
        }
    }
    return broken;
}

bool Judge::attempt(const Items& items, Form form, Depth depth, std::string& complaint,
                    const Items& posted) try {
    Draft draft = draft_with(items);
    Requirements requirements(source_, draft);
    ShownValues shown(source_, requirements);
    const auto wrapper = [&](const Requirement& requirement, const std::string& key) {
        const auto [before, after] = guarded(requirement);
        return form == Form::implied
                   ? std::pair("(" + before, fmt::format("{} \\/ cptrace_broken({}))", after, key))
                   : std::pair("(let { var bool: cptrace_holds = " + before,
                               fmt::format("{} }} in if (if is_fixed(cptrace_holds) then "
                                           "fix(cptrace_holds) else false endif) then true else "
                                           "let {{ array[int] of bool: cptrace_shown = {} }} in "
                                           "cptrace_note({}, not cptrace_holds) endif)",
                                           after, shown.printing(requirement, key), key));
    };
    for (const ModelItem* const item : items) {
        if (!std::ranges::binary_search(posted, item)) {
            requirements.wrap(*item, depth, wrapper);
        }
    }
    draft.append(flatzinc::definedness_items);
    draft.append("function var bool: cptrace_broken(string: key) :: promise_total = "
                 "let { var bool: b; constraint cptrace_mark(key, b) } in b;");
    const std::optional<Probe> probe = inquiry_.compile(draft);
    complaint = probe ? probe->flat.said() : "";
    const auto broken = probe && !probe->flat.is_refuted() ? broken_marks(*probe) : std::nullopt;
    if (!broken) {
        return false;
    }
    shown.read(broken->empty() ? "" : probe->flat.said());
    std::set<std::string_view> seen;
    for (const std::size_t at : *broken) {
        const std::string& key = probe->flat.marks()[at].key;
        const std::vector<flatzinc::RequirementStep> steps = requirements.steps(key);
        if (steps.empty()) {
            throw Error("MiniZinc has changed the mark " + key);
        }
        if (seen.insert(key).second) {
            Breach violation = violation_at(source_, steps);
            shown.fill(violation, *steps.back().requirement, key);
            add(std::move(violation));
        }
    }
    return true;
} catch (const Error& error) {
    complaint = error.what();
    return false;
}

void Judge::add(Breach violation) {
    if (violation.comparison && is_rounding(*violation.comparison)) {
        ++judgement_.rounded;
        return;
    }
    if (!origins_) {
        origins_ = data_origins(inquiry_.source());
    }
    std::set<std::string_view> seen;
    for (const auto& [name, value] : violation.indices) {
        seen.insert(name);
    }
    for (const flatzinc::SourceToken& token : flatzinc::source_tokens(violation.part.text)) {
        const auto origin = origins_->find(token.text);
        if (origin != origins_->end() && seen.insert(origin->first).second) {
            violation.data.emplace_back(*origin);
        }
    }
    judgement_.violations.push_back(std::move(violation));
}

Verdict Judge::verdict_on(const Draft& draft, std::string* said) {
    const std::optional<Probe> probe = inquiry_.compile(draft);
    if (probe && said != nullptr) {
        *said = probe->flat.said();
    }
    return !probe                                     ? Verdict::unknown
           : is_partial_ && !probe->flat.is_refuted() ? Verdict::satisfiable
                                                      : inquiry_.solve(*probe).verdict;
}

bool Judge::bisect(const ModelItem& item, Depth depth) try {
    const auto wrap = [&](Draft& draft, Requirements& requirements, const std::string& test) {
        requirements.wrap(item, depth, [](const Requirement& /*each*/, const std::string& key) {
            return std::pair("if cptrace_keeps(" + key + ") then (", ") else true endif");
        });
        draft.append(test);
    };
    Draft listing = draft_with({&item});
    Requirements listed(source_, listing);
    wrap(listing, listed,
         "function bool: cptrace_keeps(string: key) = not " + flatzinc::tracing("key") + ";");
    std::string said;
    if (verdict_on(listing, &said) != Verdict::satisfiable) {
        return false;
    }
    const std::size_t count_before = judgement_.violations.size();
    std::vector<std::vector<std::string>> groups{flatzinc::traced_lines(said)};
    while (!groups.empty() && !inquiry_.stopped()) {
        const std::vector<std::string> keys = std::move(groups.back());
        groups.pop_back();
        Draft draft = draft_with({&item});
        Requirements requirements(source_, draft);
        wrap(draft, requirements, flatzinc::membership_test("cptrace_keeps", keys));
        if (keys.empty() || verdict_on(draft) != Verdict::unsatisfiable) {
            continue;
        }
        const auto middle = keys.begin() + std::ssize(keys) / 2;
        if (keys.size() > 1) {
            groups.emplace_back(middle, keys.end());
            groups.emplace_back(keys.begin(), middle);
        } else if (const auto steps = listed.steps(keys[0]); !steps.empty()) {
            add(violation_at(source_, steps));
        }
    }
    if (inquiry_.stopped()) {
        judgement_.unchecked.push_back(piece_of(source_, item));
    }
    return judgement_.violations.size() > count_before;
} catch (const Error&) {
    return false;
}

void Judge::judge_alone(const ModelItem& item) {
    Verdict verdict = Verdict::unknown;
    try {
        verdict = verdict_on(draft_with({&item}));
    } catch (const Error&) {
        inquiry_.require_sound_model();
    }
    const ModelPiece piece = piece_of(source_, item);
    if (verdict == Verdict::unknown) {
        judgement_.unchecked.push_back(piece);
    }
    if (verdict != Verdict::unsatisfiable) {
        return;
    }
    const auto count = [&] { return judgement_.violations.size() + judgement_.rounded; };
    const std::size_t count_before = count();
    std::string complaint;
    for (const auto& [form, depth] :
         {std::pair(Form::shown, Depth::quick), std::pair(Form::shown, Depth::constraints),
          std::pair(Form::implied, Depth::predicates)}) {
        if (attempt({&item}, form, depth, complaint) && count() > count_before) {
            return;
        }
    }
    if (!bisect(item, Depth::predicates) && !bisect(item, Depth::constraints)) {
        add({.item = piece, .part = piece});
    }
}

void Judge::judge(const Items& items) {
    std::string complaint;
    if (items.size() == 1) {
        judge_alone(*items[0]);
    } else if (inquiry_.stopped()) {
        for (const ModelItem* const item : items) {
            judgement_.unchecked.push_back(piece_of(source_, *item));
        }
    } else if (!items.empty() && !attempt(items, Form::shown, Depth::quick, complaint)) {
        const ModelItem* const blamed = item_named_in(from_the_fault(complaint), source_, items);
        Items first;
        Items rest;
        for (std::size_t at = 0; at < items.size(); ++at) {
            const bool is_first = blamed != nullptr ? items[at] == blamed : 2 * at < items.size();
            (is_first ? first : rest).push_back(items[at]);
        }
        judge(first);
        judge(rest);
    }
}

void Judge::judge_together() {
    Items items = flatzinc::with_free_locals(source_);
    std::erase_if(items, [&](const ModelItem* item) {
        const ModelPiece piece = piece_of(source_, *item);
        const auto is_own = [&](const ModelPiece& each) {
            return each.file == piece.file && each.line == piece.line && each.text == piece.text;
        };
        return std::ranges::any_of(judgement_.violations, is_own, &Breach::item) ||
               std::ranges::any_of(judgement_.unchecked, is_own);
    });
    const Verdict verdict = items.size() < 2 ? Verdict::satisfiable : verdict_on(draft_with(items));
    for (std::size_t at = items.size(); verdict == Verdict::unsatisfiable && at-- > 0;) {
        Items fewer = items;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
        if (verdict_on(draft_with(fewer)) == Verdict::unsatisfiable) {
            items = std::move(fewer);
        }
    }
    for (const ModelItem* const item : items) {
        const ModelPiece piece = piece_of(source_, *item);
        if (verdict == Verdict::unknown) {
            judgement_.unchecked.push_back(piece);
        } else if (verdict == Verdict::unsatisfiable && items.size() > 1) {
            add({.item = piece,
                 .part = piece,
                 .undefined = "holds alone, but shares a local variable with another constraint "
                              "that needs a different value"});
        }
    }
}

void Judge::judge_declarations(const std::string& said) {
    Items declarations;
    for (const ModelItem& item : source_.items()) {
        if (item.kind == ModelItem::Kind::declaration) {
            declarations.push_back(&item);
        }
    }
    const ModelItem* const blamed = item_named_in(from_the_fault(said), source_, declarations);
    const ModelPiece piece = blamed != nullptr
                                 ? piece_of(source_, *blamed)
                                 : ModelPiece{.file = source_.name(), .text = "a declaration"};
    add({.item = piece, .part = piece, .undefined = "it has no value that its declaration allows"});
    for (const ModelItem* const item : constraints_) {
        judgement_.unchecked.push_back(piece_of(source_, *item));
    }
}

Judgement Judge::result() {
    std::ranges::stable_sort(judgement_.violations, {}, [&](const Breach& each) {
        return std::tuple(each.item.file != source_.name(), each.item.file, each.item.line);
    });
    return std::move(judgement_);
}

std::optional<Judgement> Judge::run_if_simple() && {
    std::string complaint;
    // What a posted constraint implies for an open variable would be blamed on another.
    const Items posted = is_partial_ ? Items() : flatzinc::with_free_locals(source_);
    return attempt(constraints_, Form::shown, Depth::quick, complaint, posted)
               ? std::optional(result())
               : std::nullopt;
}

Judgement Judge::run() && {
    std::string said;
    Verdict verdict = Verdict::unknown;
    try {
        verdict = verdict_on(draft_with({}), &said);
    } catch (const Error&) {
        inquiry_.require_sound_model();
        throw;
    }
    if (verdict == Verdict::unsatisfiable) {
        judge_declarations(said);
    } else {
        judge(constraints_);
        judge_together();
    }
    return result();
}

Judgement judge_values(Inquiry& inquiry, const std::vector<GivenVariable>& given, bool is_partial) {
    std::optional<Judgement> simple = Judge(inquiry, given, is_partial).run_if_simple();
    return simple ? std::move(*simple) : Judge(inquiry, given, is_partial).run();
}

} // namespace cptrace
