#include <cptrace/solvers/minizinc/rewriting/requirements.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/rewriting/global_parts.hpp>
#include <cptrace/solvers/minizinc/source/loops.hpp>
#include <cptrace/solvers/minizinc/source/source_expressions.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

std::size_t parameters_of(const TokenText& text, const ModelItem& function) {
    const std::size_t colon = text.is(function.whole.first, {"predicate", "test"})
                                  ? function.whole.first
                                  : text.find(function.whole, {":"});
    return colon + 2;
}

/// Adds the names of `TYPE: name` pieces. Returns whether they only give names to expressions, so
/// that they require nothing themselves.
bool add_locals(const TokenText& text, Tokens list, Requirement& scope) {
    bool only_names = true;
    for (const Tokens piece : text.split(list, {",", ";"})) {
        const std::size_t colon = text.find(piece, {":"});
        const std::size_t var = text.find({piece.first, colon}, {"var", "any"});
        scope.locals.emplace(text.word(colon + 1));
        if (var < colon) {
            scope.local_variables.emplace(text.word(colon + 1));
        }
        only_names = only_names && text.word(piece.first) != "constraint" &&
                     (var == colon || (text.is(colon - 1, {"int", "bool", "float", "any"}) &&
                                       text.find({colon, piece.end}, {"="}) < piece.end));
    }
    return only_names;
}

/// Those of that name and number of arguments. None if one of them is no predicate with a body.
std::vector<const ModelItem*> predicates_for(const ModelItems& model, std::string_view name,
                                             std::size_t arity, bool& is_declared) {
    std::vector<const ModelItem*> found;
    for (const ModelItem& item : model.items()) {
        const TokenText text = model.text(item.file);
        if (item.kind != ModelItem::Kind::function || item.name != name) {
            continue;
        }
        is_declared = true;
        const std::size_t open = parameters_of(text, item);
        if (text.split({open + 1, text.after(open) - 1}, {","}).size() != arity) {
            continue;
        }
        if (text.word(item.whole.first) != "predicate" ||
            text.find(item.whole, {"="}) + 1 >= item.whole.end) {
            return {};
        }
        found.push_back(&item);
    }
    return found;
}

std::string key_for(std::size_t number, const Requirement& requirement) {
    const bool is_inner = requirement.item->kind == ModelItem::Kind::function;
    std::string key = fmt::format(R"({}{} ")", is_inner ? R"(cptrace_key ++ "\t)" : "\"", number);
    for (std::size_t at = 0; at < requirement.indices.size(); ++at) {
        const std::string& index = requirement.indices[at];
        key += fmt::format(" ++ {} ++ show({})",
                           string_literal((at == 0 ? "" : ", ") + index + " = "), index);
    }
    return key;
}

} // namespace

Requirements::Requirements(const ModelSource& source, Draft& draft, std::string prefix)
    : source_(source), draft_(draft), prefix_(std::move(prefix)) {
    for (const DeclaredVariable& variable : source.variables()) {
        variables_.insert(variable.name);
    }
    for (const ModelItem& item : source.items()) {
        const TokenText text = source.text(item.file);
        const Tokens head{item.whole.first, parameters_of(text, item)};
        if (item.kind == ModelItem::Kind::function &&
            text.find(head, {"predicate", "var", "any"}) < head.end) {
            variables_.emplace(item.name);
        }
    }
}

bool Requirements::varies(const Requirement& scope, Tokens part) const {
    const TokenText text = scope.text();
    for (std::size_t at = part.first; at < part.end; ++at) {
        const std::string word(text.word(at));
        if (text.word(at + 1) == "(" &&
            (word.starts_with("index_set") ||
             text.is(at, {"length", "dom", "dom_array", "lb", "ub", "lb_array", "ub_array",
                          "is_fixed", "fix", "has_bounds"}))) {
            at = text.after(at + 1) - 1;
        } else if (word == "var" || (scope.locals.contains(word)
                                         ? scope.local_variables.contains(word)
                                         : scope.model == &source_ && variables_.contains(word))) {
            return true;
        }
    }
    return false;
}

bool Requirements::enter_loop(Requirement& whole) const {
    const TokenText text = whole.text();
    const std::optional<Loop> loop = loop_at(text, whole.place.first);
    if (!loop || loop->function != "forall" || loop->whole.end != whole.place.end) {
        return false;
    }
    for (const Loop::Index& index : loop->indices) {
        const std::string name(index.name);
        const DeclaredVariable* const array = source_.variable(text.whole_text(index.range));
        const bool is_of_variables = varies(whole, index.range);
        // It is not known whether any other range is an array of variables, or a variable set.
        if (is_of_variables && !index.is_assigned && array == nullptr) {
            return false;
        }
        whole.locals.insert(name);
        whole.local_variables.erase(name);
        if (is_of_variables && !index.is_assigned && array->index_sets.empty()) {
            whole.guards.push_back(name + " in " + array->name);
        } else if (is_of_variables) {
            whole.local_variables.insert(name);
        }
        if (name != "_" && !index.is_assigned && !whole.local_variables.contains(name)) {
            whole.indices.push_back(name);
        }
        for (const Tokens condition : index.conditions) {
            if (varies(whole, condition)) {
                whole.guards.push_back(text.whole_text(condition));
            }
        }
    }
    whole.place = loop->body;
    return true;
}

bool Requirements::enter_let(Requirement& whole) const {
    const TokenText text = whole.text();
    const std::optional<Tokens> body = let_body_in(text, whole.place);
    if (!body || !add_locals(text, {whole.place.first + 2, body->first - 2}, whole)) {
        return false;
    }
    whole.place = *body;
    return true;
}

void Requirements::split(Requirement whole, unsigned nesting,
                         std::vector<Requirement>& found) const {
    const TokenText text = whole.text();
    whole.place = bare_expression(text, whole.place);
    if (whole.place.empty() ||
        text.whole_text({whole.place.first, std::min(whole.place.end, whole.place.first + 2)}) ==
            "true") {
        return;
    }
    std::vector<Tokens> parts = text.conjunction(whole.place);
    const std::optional<SourceBranches> branches = branches_in(text, whole.place);
    Requirement inner = whole;
    if (parts.size() > 1) {
        // Each is split in its turn.
    } else if (const std::optional<Tokens> marked = marked_constraint_in(text, whole.place)) {
        parts = {*marked};
    } else if (branches && std::ranges::none_of(branches->conditions,
                                                [&](Tokens each) { return varies(whole, each); })) {
        parts = branches->results;
    } else if (text.word(whole.place.first) == "let" ? enter_let(inner) : enter_loop(inner)) {
        parts = {inner.place};
    } else {
        parts.clear();
    }
    if (parts.empty() || nesting == max_outline_nesting) {
        found.push_back(std::move(whole));
        return;
    }
    for (const Tokens part : parts) {
        inner.place = part;
        split(inner, nesting + 1, found);
    }
}

std::string Requirements::copy_callees(const Requirement& call, Depth depth,
                                       const Wrapper& wrapper) {
    const std::optional<SourceCall> found = call_in(call.text(), call.place);
    const std::string_view name = call.text().word(call.place.first);
    if (!found || depth == Depth::constraints || call.model != &source_ || !call.guards.empty() ||
        name.starts_with('\'')) {
        return {};
    }
    const std::array<const ModelItems*, 3> models{&source_, &exact_global_parts(),
                                                  &quick_global_parts()};
    std::string prefix = fmt::format("{}_{}_", prefix_, number(depth));
    bool is_declared = false;
    for (std::size_t at = 0; at < number(depth) && !is_declared; ++at) {
        const ModelItems& model = *models.at(at);
        const auto callees = predicates_for(model, name, found->arguments.size(), is_declared);
        for (const ModelItem* const callee : callees) {
            if (!copied_.emplace(callee, depth).second) {
                continue;
            }
            const TokenText text = model.text(callee->file);
            const std::size_t open = parameters_of(text, *callee);
            const Stretch bytes = bytes_of(model, callee->file, callee->whole);
            EditedText copy(
                model.files()[callee->file].text.substr(bytes.first, bytes.end - bytes.first));
            const Edit edit = [&](Tokens part, std::string before, std::string after) {
                const Stretch own = bytes_of(model, callee->file, part);
                copy.wrap({0, own.first - bytes.first, own.end - bytes.first}, std::move(before),
                          std::move(after));
            };
            edit({open - 1, open + 1}, prefix,
                 found->arguments.empty() ? "string: cptrace_key" : "string: cptrace_key, ");
            Requirement body{
                &model, callee, {text.find(callee->whole, {"="}) + 1, callee->whole.end}};
            (void)add_locals(text, {open + 1, text.after(open) - 1}, body);
            wrap_all(body, depth, wrapper, edit);
            draft_.append(copy.result() + ";");
        }
        if (!callees.empty()) {
            return prefix;
        }
    }
    return {};
}

void Requirements::wrap_all(const Requirement& whole, Depth depth, const Wrapper& wrapper,
                            const Edit& edit) {
    std::vector<Requirement> found;
    split(whole, 0, found);
    for (Requirement& each : found) {
        const std::string key = key_for(all_.size(), each);
        const Requirement& own = *all_.emplace_back(std::make_unique<Requirement>(std::move(each)));
        if (const std::string prefix = copy_callees(own, depth, wrapper); !prefix.empty()) {
            const bool has_arguments = own.place.first + 3 < own.place.end;
            edit({own.place.first, own.place.first + 2}, prefix, key + (has_arguments ? ", " : ""));
        } else {
            auto [before, after] = wrapper(own, key);
            edit(own.place, std::move(before), std::move(after));
        }
    }
}

void Requirements::wrap(const ModelItem& constraint, Depth depth, const Wrapper& wrapper) {
    wrap_all({&source_, &constraint, constraint.body}, depth, wrapper,
             [&](Tokens part, std::string before, std::string after) {
                 draft_.wrap(constraint.file, part, std::move(before), std::move(after));
             });
}

std::vector<RequirementStep> Requirements::steps(std::string_view key) const {
    std::vector<RequirementStep> path;
    for (const std::string& piece : split_at(key, '\t')) {
        const std::size_t space = piece.find(' ');
        const auto at = number_in<std::size_t>(std::string_view(piece).substr(0, space));
        if (!at || *at >= all_.size() || space == std::string::npos) {
            return {};
        }
        path.push_back({all_[*at].get(), piece.substr(space + 1)});
    }
    return path;
}

} // namespace cptrace::flatzinc
