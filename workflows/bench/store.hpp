// The SQLite file that keeps a bench's runs.
#pragma once

#include <cptrace/tracer/platform/process.hpp>
#include <cptrace/tracer/sqlite/database.hpp>
#include <cptrace/workflows/bench/trial.hpp>

namespace cptrace {

/// It keeps every run that was ever added, and which of them the latest bench has. The functions
/// throw Error.
class BenchStore {
public:
    /// Makes the file if there is none. Refuses any other file, and one that a bench is writing.
    explicit BenchStore(const std::filesystem::path& path);

    /// Makes these the latest bench. For each, gives the run that it has already, unless it failed.
    [[nodiscard]] std::vector<std::optional<BenchRun>> begin(std::span<const BenchTrial> trials);
    void add(const std::string& key, const BenchRun& run);

    /// The runs of a file's latest bench.
    [[nodiscard]] static std::vector<BenchRun> read(const std::filesystem::path& path);

private:
    std::string name_;
    /// It outlasts the database, since closing it would drop SQLite's own locks.
    Descriptor claim_;
    std::optional<sqlite::Database> database_;
};

} // namespace cptrace
