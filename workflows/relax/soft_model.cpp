#include <cptrace/workflows/relax/soft_model.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/source/source_expressions.hpp>
#include <cptrace/workflows/verify/shown_values.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::ModelItem;
using flatzinc::Requirement;

bool is_soft_call(const flatzinc::TokenText& text, std::size_t at) {
    return text.is(at, {"rated", "wish", "weighted", "weighted_wish"}) && text.word(at + 1) == "(";
}

/// `marked` has the file and the position of each call that is a requirement.
void require_all_marked(const flatzinc::ModelSource& source,
                        const std::set<std::pair<std::size_t, std::size_t>>& marked) {
    std::set<bool> kinds;
    for (const ModelItem& item : source.items()) {
        const flatzinc::TokenText text = source.text(item.file);
        for (std::size_t at = item.whole.first; at < item.whole.end; ++at) {
            if (!is_soft_call(text, at)) {
                continue;
            }
            const std::string place =
                fmt::format("{}:{}", source.files()[item.file].name, text.line(at));
            if (!marked.contains({item.file, at})) {
                throw Error(
                    fmt::format("{}: {} must be a constraint of its own, or stand in a forall, "
                                "a conjunction or a predicate that is one. Put any "
                                "condition inside it.",
                                place, text.word(at)));
            }
            kinds.insert(text.word(at).starts_with("weighted"));
            if (kinds.size() > 1) {
                throw Error(place + ": a model may have ratings or costs, but not both");
            }
        }
    }
}

} // namespace

bool has_soft_constraints(const flatzinc::ModelSource& source) {
    return source.has_word("\"soft_constraints.mzn\"");
}

std::optional<SoftModel> compile_soft_model(const Inquiry& inquiry) {
    const flatzinc::ModelSource& source = inquiry.source();
    flatzinc::Draft draft(source);
    draft.print_as_data();
    flatzinc::Requirements requirements(source, draft);
    std::set<std::pair<std::size_t, std::size_t>> marked;
    bool is_weighted = false;
    const auto wrapper = [&](const Requirement& each, const std::string& key) {
        const flatzinc::TokenText text = each.text();
        if (!is_soft_call(text, each.place.first) || !call_in(text, each.place)) {
            return std::pair<std::string, std::string>();
        }
        marked.emplace(each.item->file, each.place.first);
        is_weighted = text.word(each.place.first).starts_with("weighted");
        const std::string arguments = text.whole_text({each.place.first + 1, each.place.end});
        std::string penalty = is_weighted
                                  ? "soft_cost" + arguments
                                  : fmt::format("({} - soft_rating{})", full_rating, arguments);
        if (!each.guards.empty()) {
            penalty += fmt::format(" * (({}))", fmt::join(each.guards, ") /\\ ("));
        }
        return std::pair(fmt::format("(if true then cptrace_note({}, {}) else (", key, penalty),
                         std::string(") endif)"));
    };
    for (const ModelItem& item : source.items()) {
        if (item.kind == ModelItem::Kind::constraint) {
            requirements.wrap(item, flatzinc::Requirements::Depth::predicates, wrapper);
        }
    }
    require_all_marked(source, marked);
    std::optional<Probe> probe;
    try {
        probe = inquiry.compile(draft);
    } catch (const Error&) {
        inquiry.require_sound_model();
        throw;
    }
    if (!probe) {
        return std::nullopt;
    }
    SoftModel model{std::move(*probe), is_weighted};
    std::vector<const ModelItem*> items;
    for (const FlatModel::Mark& mark : model.probe.flat.marks()) {
        const std::vector<flatzinc::RequirementStep> steps = requirements.steps(mark.key);
        if (steps.empty()) {
            throw Error("MiniZinc has changed the mark " + mark.key);
        }
        const Breach where = violation_at(source, steps);
        const Requirement& call = *steps.back().requirement;
        std::vector<std::string> indices;
        for (const auto& [name, value] : where.indices) {
            indices.push_back(fmt::format("{} = {}", name, value));
        }
        model.instances.push_back(
            {steps.size() > 1 || where.item.text.find("/\\") == std::string::npos ? where.item
                                                                                  : where.part,
             fmt::format("{}", fmt::join(indices, ", ")),
             call.text().word(call.place.first).ends_with("wish")});
        items.push_back(steps[0].requirement->item);
    }
    model.order = first_positions(items.size());
    std::ranges::stable_sort(model.order, {}, [&](std::size_t at) { return items[at]; });
    return model;
}

} // namespace cptrace
