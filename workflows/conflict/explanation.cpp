#include <cptrace/workflows/conflict/explanation.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/rewriting/requirements.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::Draft;
using flatzinc::Requirements;

void wrap_members(Requirements& requirements, const MemberItems& items) {
    for (const flatzinc::ModelItem* const item : items) {
        requirements.wrap(*item, Requirements::Depth::exact,
                          [](const flatzinc::Requirement& /*each*/, const std::string& key) {
                              return std::pair("(if cptrace_keeps(" + key + ") then (",
                                               ") else true endif)");
                          });
    }
}

/// Whether the search for loop instances has left the one in which these steps start.
bool is_left(const Conflict::Member& member, const flatzinc::RequirementStep& first) {
    const auto is_alike = [&](const ModelPiece& instance) {
        return instance.name == first.indices;
    };
    return member.instances.empty() || std::ranges::any_of(member.instances, is_alike);
}

ModelPiece inner_piece(const flatzinc::ModelSource& source,
                       const std::vector<flatzinc::RequirementStep>& steps) {
    ModelPiece piece;
    std::vector<std::string> indices;
    for (const auto& [requirement, own] : steps) {
        if (requirement->model == &source) {
            piece = piece_of(source, *requirement->item, requirement->place);
        }
        piece.text = requirement->text().text(requirement->place);
        if (!own.empty()) {
            indices.push_back(own);
        }
    }
    piece.name = fmt::format("{}", fmt::join(indices, ", "));
    return piece;
}

} // namespace

Verdict quick_verdict(Inquiry& inquiry, const Draft& draft) try {
    constexpr Inquiry::Duration patience{3};
    const std::optional<Probe> probe = inquiry.compile(draft);
    return probe ? inquiry.solve(*probe, patience).verdict : Verdict::unknown;
} catch (const Error&) {
    return Verdict::unknown;
}

void find_inner_instances(Inquiry& inquiry, const MemberItems& items, Conflict& conflict) {
    constexpr std::uint64_t most_solves = 150;
    const flatzinc::ModelSource& source = inquiry.source();
    Draft wrapped(source);
    Requirements requirements(source, wrapped);
    wrap_members(requirements, items);
    if (!requirements.has_entered_a_call()) {
        return;
    }
    Draft listing = wrapped;
    listing.append("function bool: cptrace_keeps(string: key) = not " + flatzinc::tracing("key") +
                   ";");
    const std::optional<Probe> listed = inquiry.compile(listing);
    std::vector<std::string> outer;
    std::vector<std::string> inner;
    std::vector<std::size_t> counts(items.size());
    const auto member_of = [&](const std::vector<flatzinc::RequirementStep>& steps) {
        return static_cast<std::size_t>(std::ranges::find(items, steps[0].requirement->item) -
                                        items.begin());
    };
    for (const std::string& key : flatzinc::traced_lines(listed ? listed->flat.said() : "")) {
        const auto steps = requirements.steps(key);
        if (!steps.empty() && is_left(conflict.members[member_of(steps)], steps[0])) {
            (steps.size() > 1 ? inner : outer).push_back(key);
            counts[member_of(steps)] += steps.size() > 1 ? 1 : 0;
        }
    }
    std::uint64_t solves = 0;
    const auto test = [&](const Members& kept) {
        std::vector<std::string> keys = outer;
        for (const std::size_t at : kept) {
            keys.push_back(inner[at]);
        }
        Draft draft = wrapped;
        draft.append(flatzinc::membership_test("cptrace_keeps", std::move(keys)));
        ++solves;
        return quick_verdict(inquiry, draft);
    };
    const Members all = first_positions(inner.size());
    if (inner.size() < 2 || test(all) != Verdict::unsatisfiable) {
        return;
    }
    const Shrunk kept = shrink({all.rbegin(), all.rend()}, test,
                               [&] { return inquiry.stopped() || solves >= most_solves; });
    for (const std::size_t at : kept.members.size() < all.size() ? kept.members : Members()) {
        const auto steps = requirements.steps(inner[at]);
        Conflict::Member& member = conflict.members[member_of(steps)];
        member.inner.push_back(inner_piece(source, steps));
        member.inner_count = counts[member_of(steps)];
    }
}

void explain_conflict(const InquiryRequest& request, Conflict& conflict) try {
    Inquiry inquiry(request);
    const flatzinc::ModelSource& source = inquiry.source();
    MemberItems items;
    for (const Conflict::Member& member : conflict.members) {
        const auto found =
            std::ranges::find_if(source.items(), [&](const flatzinc::ModelItem& item) {
                return item.kind == flatzinc::ModelItem::Kind::constraint &&
                       item.line == member.item.line && std::ranges::count(items, &item) == 0 &&
                       source.files()[item.file].name == member.item.file;
            });
        if (found == source.items().end()) {
            return;
        }
        items.push_back(&*found);
    }
    MemberItems assumed;
    for (const flatzinc::ModelItem& item : source.items()) {
        if (item.file == 0) {
            assumed.push_back(&item);
        }
    }
    assumed.erase(assumed.begin(),
                  assumed.end() - std::min(std::ssize(assumed), std::ssize(conflict.assumptions)));
    const std::size_t earlier = conflict.causes.size();
    find_causes(inquiry, assumed, conflict);
    for (Conflict::Cause& cause : std::span(conflict.causes).subspan(earlier)) {
        cause.place = {.file = source.name()};
    }
    find_causes(inquiry, items, conflict);
    find_inner_instances(inquiry, items, conflict);
    InquiryResult work;
    inquiry.close(work, false);
    conflict.solves += work.solves;
    conflict.out_of_time |= work.stopped_by == "time-limit";
    conflict.interrupted |= work.stopped_by == "interrupt";
} catch (const Error&) { // NOLINT(bugprone-empty-catch): the conflict stands without it.
}

} // namespace cptrace
