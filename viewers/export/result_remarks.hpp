// What a profile, a diagnosis, a conflict and a check of a solution have to say of each line.
#pragma once

#include <cptrace/analyzers/inquiry/verification.hpp>
#include <cptrace/viewers/export/remarks.hpp>

namespace cptrace::exports {

/// For at most `limit` rows of each kind of cost, leaving out those under 1% and those with no
/// line.
[[nodiscard]] std::vector<Remark> remarks_on(const Profile& profile, const Catalog& catalog,
                                             std::uint64_t limit);
/// `model` is the file for what has no line of its own.
[[nodiscard]] std::vector<Remark> remarks_on(const Diagnosis& diagnosis, const Catalog& catalog,
                                             const std::string& model);
[[nodiscard]] std::vector<Remark> remarks_on(const Conflict& conflict, const std::string& model);
[[nodiscard]] std::vector<Remark> remarks_on(const Verification& result);

} // namespace cptrace::exports
