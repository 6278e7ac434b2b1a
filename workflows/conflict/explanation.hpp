// Looks inside the members of a conflict: into what they call, and for what makes them false.
#pragma once

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

namespace cptrace {

/// The request's model has only the members, the hard constraints and, as the last items of its
/// main file, the assumptions. Adds the causes and the inner instances that it can find.
void explain_conflict(const InquiryRequest& request, Conflict& conflict);

/// The two halves of that. `items` has the item of each member.
using MemberItems = std::vector<const flatzinc::ModelItem*>;
void find_causes(Inquiry& inquiry, const MemberItems& items, Conflict& conflict);
void find_inner_instances(Inquiry& inquiry, const MemberItems& items, Conflict& conflict);

/// With a few seconds of patience. It is unknown for a draft that does not compile.
[[nodiscard]] Verdict quick_verdict(Inquiry& inquiry, const flatzinc::Draft& draft);

} // namespace cptrace
