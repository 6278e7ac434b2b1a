#include <cptrace/workflows/changes/search_edits.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::tuning {
namespace {

/// Of the named annotations that a solve item leads to.
constexpr std::size_t most_followed = 100;

bool is_branchable(const DeclaredArray& array) {
    return array.type <= VariableType::boolean && !array.is_optional && array.open > 1;
}

std::string joined(const std::vector<const DeclaredArray*>& arrays,
                   std::string DeclaredArray::*part, std::string_view separator) {
    std::string text;
    for (const DeclaredArray* const array : arrays) {
        text.append(text.empty() ? "" : separator).append(array->*part);
    }
    return text;
}

/// The slots' numbers put their edits in the order of a solve item.
Change search_change(std::string kind, std::string slot, std::string description) {
    Change change{{std::move(kind), std::move(description)}, std::move(slot)};
    change.is_only_search = true;
    return change;
}

Candidate marked_if_random(Candidate candidate, std::string_view value_choice) {
    for (Change& change : candidate.changes) {
        change.is_random = value_choice == "indomain_random";
    }
    return candidate;
}

} // namespace

SearchEdits::SearchEdits(const Subject& subject)
    : subject_(subject), text_(subject.text), solve_(*text_.solve_item()),
      goal_(text_.find(solve_.whole, {"satisfy", "minimize", "maximize"})),
      annotations_(text_.split({solve_.whole.first + 1, goal_}, {"::"})) {
    std::set<std::size_t> followed;
    find_calls({solve_.whole.first, goal_}, followed);
}

void SearchEdits::find_calls(Tokens part, std::set<std::size_t>& followed) {
    for (std::size_t at = part.first; at < part.end; ++at) {
        if (text_.is(at, {"int_search", "bool_search", "set_search"}) &&
            text_.word(at + 1) == "(") {
            const std::vector<Tokens> arguments =
                text_.split({at + 2, text_.after(at + 1) - 1}, {","});
            // A search of one variable is mostly that of the objective, whose direction matters.
            if (arguments.size() >= 3 &&
                (arguments[0].end - arguments[0].first != 3 || text_.word(at + 2) != "[")) {
                calls_.push_back({text_.word(at) == "set_search", arguments[1], arguments[2]});
            }
        }
    }
    const std::set<std::string> names = text_.names_in(part);
    for (const ModelItem& item : text_.own_items()) {
        const std::size_t colon = text_.find(item.whole, {":"});
        const bool is_defined = text_.word(item.whole.first) == "annotation";
        const std::string name(text_.word(is_defined ? item.whole.first + 1 : colon + 1));
        if ((is_defined || text_.word(colon - 1) == "ann") && names.contains(name) &&
            followed.size() < most_followed && followed.insert(item.whole.first).second) {
            find_calls({text_.find(item.whole, {"="}), item.whole.end}, followed);
        }
    }
}

Candidate SearchEdits::replace_choices(
    std::string slot, std::string description, Tokens Call::*argument,
    const std::function<std::string(const Call&, const std::string&)>& choose) const {
    Change change = search_change("branching", std::move(slot), std::move(description));
    change.is_choice = true;
    std::set<std::uint32_t> lines;
    for (const Call& call : calls_) {
        const std::string old = text_.compact(call.*argument);
        if (const std::string now = choose(call, old); now != old) {
            change.edits.push_back(text_.replace(call.*argument, now));
            lines.insert(text_.line((call.*argument).first));
        }
    }
    change.lines.assign(lines.begin(), lines.end());
    return lines.empty() ? Candidate() : Candidate{{change}};
}

Candidate SearchEdits::choose_variables(std::string_view choice) const {
    return replace_choices("2 variables", fmt::format("choose variables by {}", choice),
                           &Call::variable_choice, [&](const Call& call, const std::string& old) {
                               return call.is_of_sets && choice == "dom_w_deg"
                                          ? old
                                          : std::string(choice);
                           });
}

Candidate SearchEdits::choose_values(std::string_view choice) const {
    const bool suits_sets = choice.ends_with("_min") || choice.ends_with("_max");
    Candidate result =
        replace_choices("3 values", fmt::format("choose values by {}", choice), &Call::value_choice,
                        [&](const Call& call, const std::string& old) {
                            const bool suits =
                                call.is_of_sets ? suits_sets : choice.starts_with("indomain");
                            return suits ? std::string(choice) : old;
                        });
    return marked_if_random(std::move(result), choice);
}

Candidate SearchEdits::flip_values() const {
    const std::map<std::string, std::string> opposites{
        {"indomain", "indomain_max"},
        {"indomain_min", "indomain_max"},
        {"indomain_max", "indomain_min"},
        {"indomain_split", "indomain_reverse_split"},
        {"indomain_reverse_split", "indomain_split"}};
    return replace_choices("3 values", "try values from the other end", &Call::value_choice,
                           [&](const Call& /*call*/, const std::string& old) {
                               return opposites.contains(old) ? opposites.at(old) : old;
                           });
}

bool SearchEdits::is_search(Tokens annotation) const {
    return !text_.word(annotation.first).starts_with("restart_") &&
           !text_.is(annotation.first, {"relax_and_reconstruct", "warm_start", "warm_start_array"});
}

Candidate SearchEdits::drop_search() const {
    Change change = search_change("branching", "1 order", "leave the branching to the solver");
    change.leaves_search_to_solver = true;
    for (const Tokens annotation : annotations_) {
        if (is_search(annotation) && text_.word(annotation.first - 1) == "::") {
            change.edits.push_back({text_.after_token(annotation.first - 2, "").end,
                                    text_.replace(annotation, "").end, ""});
            change.lines.push_back(text_.line(annotation.first));
        }
    }
    return change.edits.empty() ? Candidate() : Candidate{{change}};
}

Candidate SearchEdits::put_first(std::string description, const std::string& search) const {
    Change change = search_change("branching", "1 order", std::move(description));
    const auto own =
        std::ranges::find_if(annotations_, [this](Tokens each) { return is_search(each); });
    if (own == annotations_.end()) {
        change.edits = {text_.after_token(solve_.whole.first, " :: " + search)};
    } else {
        change.edits = {text_.before(own->first, "seq_search([" + search + "," +
                                                     text_.new_line(own->first) + "    "),
                        text_.after_token(own->end - 1, "])")};
    }
    change.lines = {own == annotations_.end() ? solve_.first_line : text_.line(own->first)};
    return {{change}};
}

Candidate SearchEdits::branch_first(const std::vector<const DeclaredArray*>& arrays,
                                    std::string_view variables, std::string_view values) const {
    if (arrays.empty()) {
        return {};
    }
    if (calls_.size() == 1 && arrays.size() == 1 && arrays == decided() && arrays[0]->is_searched) {
        return choose_variables(variables).with(choose_values(values));
    }
    const bool are_boolean = std::ranges::all_of(
        arrays, [](const DeclaredArray* each) { return each->type == VariableType::boolean; });
    Candidate result =
        put_first(fmt::format("branch first on {}, by {} and {}",
                              joined(arrays, &DeclaredArray::name, ", "), variables, values),
                  fmt::format("{}_search({}, {}, {})", are_boolean ? "bool" : "int",
                              joined(arrays, &DeclaredArray::list, " ++ "), variables, values));
    return marked_if_random(std::move(result), values);
}

Candidate SearchEdits::split_objective() const {
    const DeclaredArray* const named = subject_.find(text_.word(goal_ + 1));
    if (subject_.goal == Goal::satisfy || (named != nullptr && named->type == VariableType::real)) {
        return {};
    }
    return put_first("branch first on the objective, by halves",
                     fmt::format("int_search([{}], input_order, indomain_{}split)",
                                 text_.source({goal_ + 1, solve_.whole.end}),
                                 subject_.goal == Goal::maximize ? "reverse_" : ""));
}

Candidate SearchEdits::follow_failures() const {
    return calls_.empty() ? branch_first(decided(), "dom_w_deg", "indomain_min")
                          : choose_variables("dom_w_deg");
}

Candidate SearchEdits::annotate(Change change, std::string_view prefix,
                                const std::string& annotation) const {
    const auto own = std::ranges::find_if(
        annotations_, [&](Tokens each) { return text_.word(each.first).starts_with(prefix); });
    if (own != annotations_.end()) {
        change.edits = {text_.replace(*own, annotation)};
        change.lines = {text_.line(own->first)};
        return text_.text(*own) == annotation ? Candidate() : Candidate{{change}};
    }
    change.edits = {text_.after_token(goal_ - 1, text_.new_line(solve_.whole.first) +
                                                     "      :: " + annotation)};
    change.lines = {text_.line(goal_ - 1)};
    // The model may have one under another name, which cannot be replaced.
    const auto compiled = subject_.annotations.lower_bound(prefix);
    return compiled != subject_.annotations.end() && compiled->starts_with(prefix)
               ? Candidate()
               : Candidate{{change}};
}

Candidate SearchEdits::restart(const std::string& annotation) const {
    return annotate(search_change("restarts", "4 restarts", "restart by " + annotation), "restart_",
                    annotation);
}

Candidate SearchEdits::relax(const std::vector<const DeclaredArray*>& arrays, int percent) const {
    Change change =
        search_change("neighbourhood", "5 neighbourhood",
                      fmt::format("keep {}% of {} from the best solution at each restart", percent,
                                  joined(arrays, &DeclaredArray::name, ", ")));
    change.gives_up_proofs = !subject_.annotations.contains("relax_and_reconstruct");
    return annotate(change, "relax_and_reconstruct",
                    fmt::format("relax_and_reconstruct({}, {})",
                                joined(arrays, &DeclaredArray::list, " ++ "), percent));
}

std::vector<const DeclaredArray*> SearchEdits::decided() const {
    constexpr std::size_t most = 5;
    const bool any_searched = std::ranges::any_of(subject_.arrays, [](const DeclaredArray& each) {
        return each.is_searched && is_branchable(each);
    });
    std::vector<const DeclaredArray*> arrays;
    for (const DeclaredArray& array : subject_.arrays) {
        if (is_branchable(array) && (any_searched ? array.is_searched : array.decisions > 0) &&
            arrays.size() < most) {
            arrays.push_back(&array);
        }
    }
    return arrays;
}

std::vector<const DeclaredArray*> SearchEdits::failing() const {
    std::vector<const DeclaredArray*> arrays;
    for (const DeclaredArray& array : subject_.arrays) {
        if (is_branchable(array) && array.failures > 0) {
            arrays.push_back(&array);
        }
    }
    std::ranges::stable_sort(arrays, std::greater(), &DeclaredArray::failures);
    return arrays;
}

bool SearchEdits::has_set_search() const {
    return std::ranges::any_of(calls_, &Call::is_of_sets);
}

} // namespace cptrace::tuning
