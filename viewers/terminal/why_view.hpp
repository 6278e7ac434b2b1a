// An explanation, in sentences that a modeller can read.
#pragma once

#include <cptrace/analyzers/why/why.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// The shortest way to say it: `x = 3`, `x >= 2`, `x != Night`. These are not yet `printable`.
[[nodiscard]] std::string fact_text(const Catalog& catalog, const Fact& fact);
[[nodiscard]] std::string step_sentence(const Catalog& catalog, const WhyStep& step);
[[nodiscard]] std::string verdict_sentence(const Catalog& catalog, const Why& why);

/// The verdict, the decisions and lines to blame, and the steps.
[[nodiscard]] std::string render_why(const Why& why, const Catalog& catalog, const Style& style);

} // namespace cptrace::terminal
