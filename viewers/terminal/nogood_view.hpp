// What a learning solver has learnt, and from which lines.
#pragma once

#include <cptrace/analyzers/nogoods/nogood_ranking.hpp>
#include <cptrace/analyzers/nogoods/nogood_reasons.hpp>
#include <cptrace/analyzers/nogoods/nogood_themes.hpp>
#include <cptrace/analyzers/profile/profile.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

[[nodiscard]] std::string render_nogoods(const NogoodRanking& ranking, std::uint64_t most,
                                         const Style& style);
/// The same with each nogood's lines, and then the arrays and the patterns.
[[nodiscard]] std::string render_nogoods(const NogoodRanking& ranking, const NogoodThemes& themes,
                                         const Catalog& catalog, std::uint64_t most,
                                         const Style& style);

/// For the profile of an outside solver: what its shares are of, and what is not known.
[[nodiscard]] std::string render_learning(const Profile& profile, const Style& style);

/// Such as `Node 12 failed, and the solver learnt a nogood.`
[[nodiscard]] std::string verdict_sentence(const LearntFailure& failure);
/// With `all`, it shows every branch of the path.
[[nodiscard]] std::string render_learnt_failure(const LearntFailure& failure,
                                                const Catalog& catalog, bool all,
                                                const Style& style);

} // namespace cptrace::terminal
