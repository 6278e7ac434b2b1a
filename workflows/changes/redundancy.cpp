// Leaves out constraints that the model calls redundant, where they take time.
#include <cptrace/workflows/changes/kinds.hpp>

namespace cptrace::tuning {

void propose_redundancy(const Subject& subject, Proposals& proposals) {
    constexpr double least_heat = 0.05;
    const ModelText& text = subject.text;
    std::vector<Change> changes;
    for (const ModelItem* const item : subject.hot_items(least_heat)) {
        Change change{
            {"redundancy", fmt::format("drop the redundant constraint on line {}", item->line)},
            fmt::format("redundancy {}", item->whole.first)};
        change.trusts_redundancy = true;
        for (std::size_t at = item->body.first; at < item->body.end; ++at) {
            if (!text.is(at, {"redundant_constraint", "implied_constraint"}) ||
                text.word(at + 1) != "(" || text.word(at - 1) == "predicate") {
                continue;
            }
            const Tokens call{at, text.after(at + 1)};
            const bool is_whole_item = item->kind == ModelItem::Kind::constraint &&
                                       at == item->body.first && call.end == item->body.end &&
                                       text.word(call.end) == ";";
            change.edits.push_back(is_whole_item
                                       ? text.replace({item->whole.first, call.end + 1}, "")
                                       : text.replace(call, "true"));
            change.lines.push_back(text.line(at));
            at = call.end - 1;
        }
        if (!change.edits.empty()) {
            changes.push_back(std::move(change));
        }
    }
    proposals.add_together_and_alone(changes);
}

} // namespace cptrace::tuning
