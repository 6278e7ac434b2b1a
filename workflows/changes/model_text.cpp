#include <cptrace/workflows/changes/model_text.hpp>

#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/source/model_outline.hpp>

#include <algorithm>

namespace cptrace::tuning {

ModelText::ModelText(std::vector<SourceFile> sources)
    : ModelItems(std::move(sources)), TokenText(ModelItems::text(0)) {
    for (const ModelItem& item : items()) {
        read(item);
    }
}

void ModelText::read(const ModelItem& item) {
    const TokenText own = ModelItems::text(item.file);
    names_.merge(own.names_in(item.whole));
    if (item.kind == ModelItem::Kind::function) {
        functions_.emplace(item.name);
    }
    const Tokens type{item.whole.first, own.find(item.whole, {":"})};
    if (item.kind == ModelItem::Kind::declaration && own.find(type, {"var"}) < type.end) {
        variables_[std::string(own.word(type.end + 1))] = {
            own.is(type.first, {"array", "list"}), own.find(type, {"opt"}) < type.end,
            own.find(item.whole, {"="}) < item.whole.end, item.file == 0 ? type : Tokens()};
    }
}

std::span<const ModelItem> ModelText::own_items() const {
    return {items().begin(), std::ranges::upper_bound(items(), 0U, {}, &ModelItem::file)};
}

const ModelItem* ModelText::solve_item() const {
    const std::span<const ModelItem> own = own_items();
    const auto found = std::ranges::find(own, ModelItem::Kind::goal, &ModelItem::kind);
    return found != own.end() ? &*found : nullptr;
}

std::string ModelText::unused_name(std::string stem) const {
    while (names_.contains(stem)) {
        stem += '_';
    }
    return stem;
}

std::size_t ModelText::offset(std::size_t token) const {
    return word(token).empty() ? whole().size()
                               : static_cast<std::size_t>(word(token).data() - whole().data());
}

std::string ModelText::source(Tokens part, std::vector<Edit> edits) const {
    const Edit place = replace(part, {});
    for (Edit& edit : edits) {
        edit.first -= place.first;
        edit.end -= place.first;
    }
    return edited(std::string_view(whole()).substr(place.first, place.end - place.first), edits);
}

std::string ModelText::compact(Tokens part, std::string_view from, std::string_view to) const {
    std::string result;
    for (std::size_t at = part.first; at < part.end; ++at) {
        result += is_name(at) && is_name(at - 1) && at > part.first ? " " : "";
        result += word(at) == from ? to : word(at) == to ? from : word(at);
    }
    return result;
}

bool ModelText::mentions(Tokens part, std::string_view name) const {
    return names_in(part).contains(std::string(name));
}

Edit ModelText::replace(Tokens part, std::string with) const {
    const std::size_t first = offset(part.first);
    return {first, part.empty() ? first : after_token(part.end - 1, {}).end, std::move(with)};
}

Edit ModelText::before(std::size_t token, std::string with) const {
    return {offset(token), offset(token), std::move(with)};
}

Edit ModelText::after_token(std::size_t token, std::string with) const {
    const std::size_t end = offset(token) + word(token).size();
    return {end, end, std::move(with)};
}

std::string ModelText::new_line(std::size_t token) const {
    const std::string_view line = std::string_view(whole()).substr(0, offset(token));
    const std::string_view start = line.substr(line.rfind('\n') + 1);
    return "\n" + std::string(start.substr(0, start.find_first_not_of(" \t")));
}

std::optional<flatzinc::Loop> ModelText::forall_of(Tokens part) const {
    part = without_brackets(part);
    std::optional<flatzinc::Loop> loop = loop_at(*this, part.first);
    return loop && loop->function == "forall" && loop->whole.end == part.end ? loop : std::nullopt;
}

bool ModelText::has_connective(Tokens part) const {
    return find(part, {"/\\", "\\/", "->", "<-", "<->", "xor", "not", "let", "∧", "∨", "→", "←",
                       "↔", "⊻"}) < part.end;
}

void ModelText::add_requirements(Tokens part, unsigned nesting, std::vector<Tokens>& found) const {
    part = without_brackets(part);
    if (part.empty() || nesting > flatzinc::max_outline_nesting) {
        return;
    }
    found.push_back(part);
    std::vector<Tokens> inner = conjunction(part);
    if (inner.size() == 1) {
        const bool is_marked = is(part.first, {"redundant_constraint", "implied_constraint"}) &&
                               after(part.first + 1) == part.end;
        const std::optional<flatzinc::Loop> loop = forall_of(part);
        inner[0] = loop ? loop->body : is_marked ? Tokens{part.first + 1, part.end} : Tokens();
    }
    for (const Tokens each : inner) {
        add_requirements(each, nesting + 1, found);
    }
}

std::vector<Tokens> ModelText::requirements(const ModelItem& item) const {
    std::vector<Tokens> found;
    if (item.kind == ModelItem::Kind::constraint) {
        add_requirements(item.body, 0, found);
    } else if (word(item.whole.first) == "predicate") {
        add_requirements({find(item.whole, {"="}) + 1, item.whole.end}, 0, found);
    }
    return found;
}

std::optional<std::vector<Edit>> ModelText::edits_of(const Candidate& candidate) const {
    const std::vector<std::string> included = flatzinc::included_names(whole());
    const auto has = [&](const std::string& file) {
        return std::ranges::count(included, file) > 0;
    };
    const std::size_t last = solve_item() != nullptr ? solve_item()->whole.first : 0;
    std::vector<Edit> edits;
    std::set<std::string> added;
    for (const Change& change : candidate.changes) {
        for (const std::string& file : change.includes) {
            if (!has("globals.mzn") && !has(file) && added.insert(file).second) {
                edits.push_back(before(0, "include \"" + file + "\";\n"));
            }
        }
        for (const std::string& item : change.items) {
            if (added.insert(item).second) {
                edits.push_back(before(last, item + "\n"));
            }
        }
        edits.insert(edits.end(), change.edits.begin(), change.edits.end());
    }
    return put_in_order(edits) ? std::optional(std::move(edits)) : std::nullopt;
}

} // namespace cptrace::tuning
