// What a learning solver has learnt, as JSON.
#pragma once

#include <cptrace/analyzers/nogoods/nogood_ranking.hpp>
#include <cptrace/analyzers/nogoods/nogood_reasons.hpp>
#include <cptrace/analyzers/nogoods/nogood_themes.hpp>
#include <cptrace/analyzers/profile/profile.hpp>
#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::json {

/// `lines` and `places`.
[[nodiscard]] Json places_of(std::span<const ModelLine> lines, const Catalog& catalog);

[[nodiscard]] Json nogoods_of(const NogoodRanking& ranking, std::uint64_t most,
                              const Catalog& catalog = {});
/// `arrays` and `patterns`.
[[nodiscard]] Json themes_of(const NogoodThemes& themes, std::uint64_t count);
/// Null if the trace has no analyses of conflicts.
[[nodiscard]] Json learning_of(const Profile& profile);
/// With the fields of any other answer of `why`.
[[nodiscard]] Json why_of(const LearntFailure& failure, const Catalog& catalog);

} // namespace cptrace::json
