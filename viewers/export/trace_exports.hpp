// Exports a whole trace for another program: a flame graph, Perfetto or a spreadsheet.
#pragma once

#include <cptrace/analyzers/session/session.hpp>

namespace cptrace::exports {

// All throw Error, and an earlier output is then as it was.

void write_folded(Session& session, const std::string& output);

/// Keeps the largest subtrees. Returns a note if that left some out, and otherwise nothing.
[[nodiscard]] std::string write_chrome(Session& session, const std::string& output,
                                       std::uint64_t most_subtrees);

struct CsvRequest {
    std::string output;
    /// Whether `output` is a folder, which gets a file for each table.
    bool to_folder = false;
    /// The one table or view to write. For a file the default is that of its name, or `events`.
    std::string table;
    /// The first column. By default it is the trace's name.
    std::string run;
};

/// Setting `stop` ends it with an Error.
void write_csv(Session& session, const CsvRequest& request, const std::atomic<bool>& stop);

[[nodiscard]] std::vector<std::string> tables_and_views();

} // namespace cptrace::exports
