// The options that choose a moment of a search, and variables there.
#pragma once

#include <cptrace/analyzers/why/why.hpp>
#include <cptrace/cli/reading.hpp>
#include <cptrace/cli/replaying.hpp>

namespace cptrace::cli {

/// Tells the user if the events come from a replay.
void note_replay(const DetailedPath& detail, Console& console);

struct MomentArguments : TraceArguments {
    std::optional<std::uint64_t> node;
    std::optional<std::uint64_t> event;
    std::string variable;

    void add_to(Command& command, const std::string& variable_help);

    /// Throws Error unless just one of the node and the event is given.
    [[nodiscard]] Moment moment() const;
};

/// None for an empty name. Throws Error, with the names that there are, for an unknown one.
[[nodiscard]] std::vector<VariableId> variables_asked(const Source& source,
                                                      const std::string& variable);

/// Either text may be empty. Throws Error.
[[nodiscard]] Question question_about(const Source& source, const std::string& variable,
                                      const std::string& value);

} // namespace cptrace::cli
