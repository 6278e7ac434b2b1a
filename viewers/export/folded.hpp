// A profile as folded stacks, for flame graphs and speedscope.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>

namespace cptrace::exports {

/// The profile must be by constraint. A stack is the line, the predicates called, and the
/// constraint. Its weight is microseconds or, if time was not sampled, wake-ups and reductions.
[[nodiscard]] std::string folded_stacks(const Profile& profile, const Catalog& catalog);

} // namespace cptrace::exports
