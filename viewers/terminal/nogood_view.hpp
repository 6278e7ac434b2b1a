// The most used nogoods, as a table.
#pragma once

#include <cptrace/analyzers/nogoods/nogood_ranking.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

[[nodiscard]] std::string render_nogoods(const NogoodRanking& ranking, std::uint64_t most,
                                         const Style& style);

} // namespace cptrace::terminal
