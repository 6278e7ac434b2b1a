// `conflict`, `verify` and `relax` on a script's model. They do not read a request's model, back
// end or time limit.
#pragma once

#include <cptrace/workflows/conflict/conflict.hpp>
#include <cptrace/workflows/relax/relax.hpp>
#include <cptrace/workflows/scripts/script_model.hpp>
#include <cptrace/workflows/verify/verify.hpp>

namespace cptrace {

[[nodiscard]] ModelConflict find_conflict(ScriptModel& model, const ConflictRequest& request);
[[nodiscard]] Verification verify(ScriptModel& model, const VerifyRequest& request);
[[nodiscard]] RelaxResult relax(ScriptModel& model, const RelaxRequest& request);

} // namespace cptrace
