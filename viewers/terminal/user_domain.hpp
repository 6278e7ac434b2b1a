// A domain in the model's terms, as text.
#pragma once

#include <cptrace/analyzers/state/user_variable.hpp>

namespace cptrace::terminal {

/// Such as `{1..4} or absent`. A float that is fixed is one number.
[[nodiscard]] std::string domain_text(const Catalog& catalog, const UserVariable& variable);

} // namespace cptrace::terminal
