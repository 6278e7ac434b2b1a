// The pieces of the answer of the `state` route.
#pragma once

#include <cptrace/analyzers/state/user_variable.hpp>
#include <cptrace/viewers/server/routes.hpp>

namespace cptrace::server {

/// Writes variables with what the page needs to draw them.
class VariableWriter {
public:
    /// It adds the members of large enumerations to `enumerations`, by id.
    VariableWriter(const Catalog& catalog, const State& state, Json& enumerations)
        : catalog_(catalog), state_(state), enumerations_(enumerations) {}

    /// Where a domain has too many ranges to send, `unlisted` gives the span that is left out.
    [[nodiscard]] Json variable(VariableId id, const std::string& name);
    /// It reads as a value of the variable `like`, which may be none.
    [[nodiscard]] Json constant(std::int64_t value, VariableId like) const;

private:
    void add_names(Json& result, EnumerationId id);
    void shorten(Json& result);

    const Catalog& catalog_;
    const State& state_;
    Json& enumerations_;
    std::size_t ranges_written_ = 0;
};

/// Each adds its fields to a result that has `enumerations`.
void add_arrays(Json& result, const Request& request, const State& state);
void add_pictures(Json& result, const Request& request, const State& state);

} // namespace cptrace::server
