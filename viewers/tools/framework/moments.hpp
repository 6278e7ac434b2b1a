// The parameters that choose a moment of a search, and variables there.
#pragma once

#include <cptrace/analyzers/why/why.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {

/// `node`, `event` and `var`, and then the others.
[[nodiscard]] std::vector<Parameter> moment_parameters(const std::string& variable_help,
                                                       const std::vector<Parameter>& others);

/// The path to the moment that the call names. It tells the user if that took a replay. Throws
/// Error unless just one of the node and the event is given.
[[nodiscard]] DetailedPath& path_asked(const Call& call);

/// None for an empty name. Throws Error, with the names that there are, for an unknown one.
[[nodiscard]] std::vector<VariableId> variables_asked(Session& session,
                                                      const std::string& variable);

/// Either text may be empty. Throws Error.
[[nodiscard]] Question question_about(Session& session, const std::string& variable,
                                      const std::string& value);

} // namespace cptrace::tools
