// What a trace is, in brief.
#pragma once

#include <cptrace/tracer/source.hpp>

namespace cptrace {

struct TraceInfo {
    std::string trace;
    /// Without the FlatZinc.
    Header header;
    Summary summary;
    /// Whether the trace is whole, which says nothing of the search.
    bool complete = true;

    /// Whether a limit ended the compilation, so that the model's size is not known.
    [[nodiscard]] bool is_partly_compiled() const;

    // Nothing where the solver does not tell.
    [[nodiscard]] std::optional<std::uint64_t> nodes() const;
    [[nodiscard]] std::optional<std::uint64_t> failures() const;
    [[nodiscard]] std::optional<double> solve_seconds() const;
    /// No solution's objective is better than this.
    [[nodiscard]] Objective bound() const;
    /// How far the objective is from the bound, as a share of the larger of their magnitudes.
    [[nodiscard]] std::optional<double> gap() const;
};

/// Reads a source from its start. For a whole, indexed trace it decodes no events.
[[nodiscard]] TraceInfo read_info(Source& source);

[[nodiscard]] TraceInfo make_info(std::string trace, const Header& header, Summary summary);

} // namespace cptrace
