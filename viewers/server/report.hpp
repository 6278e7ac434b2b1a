// The viewer as one file, which needs no server.
#pragma once

#include <cptrace/viewers/server/api.hpp>

namespace cptrace::server {

struct ReportOptions {
    /// Null for the built-in tools alone.
    const tools::Toolbox* toolbox = nullptr;
    /// For a report that nobody asked for: of a large trace it then has only the tables of the
    /// user's own plug-ins, since each table takes another pass.
    bool quick = false;
    /// The toolbox's findings, if the caller has them already. A plug-in may take seconds.
    const Diagnosis* diagnosis = nullptr;
    /// Without it the report has no data file, no solution, no single constraint and no table.
    bool with_data = true;
};

/// The page, with the answers for its overview, source, tree and matrix, and the tools' tables. The
/// trace must be loaded. Absolute paths are cut down to the files' names.
[[nodiscard]] std::string report_html(LoadedTrace& trace, const ReportOptions& options = {});

/// Whether the file is a report, and so may be replaced by another.
[[nodiscard]] bool is_report(const std::filesystem::path& path);

/// Throws Error if a report there would replace a file that is no web page, such as a trace.
void require_place_for_report(const std::filesystem::path& path);

} // namespace cptrace::server
