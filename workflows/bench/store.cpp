#include <cptrace/workflows/bench/store.hpp>

#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/bench/trial_json.hpp>

#include <fmt/format.h>

#include <fcntl.h>

#include <cstring>

namespace cptrace {
namespace {

using records::Cell;
using records::Row;

/// The letters `cpbn`.
constexpr std::int64_t application_id = 0x6370626e;
constexpr std::int64_t format_version = 1;

constexpr const char* tables = R"(
CREATE TABLE results (key TEXT PRIMARY KEY, model TEXT NOT NULL, data TEXT NOT NULL,
                      solver TEXT NOT NULL, seed INTEGER NOT NULL, result TEXT NOT NULL);
CREATE TABLE latest (position INTEGER PRIMARY KEY, key TEXT NOT NULL);
CREATE VIEW runs AS
  SELECT model, nullif(data, '') AS data, solver, seed,
         iif(failed, NULL, result ->> 'status') AS status,
         nullif(result ->> 'objective', '') + 0 AS objective,
         nullif(result ->> 'stopped_by', '') AS stopped_by,
         iif(failed, NULL, result ->> 'cpu_seconds') AS cpu_seconds,
         result ->> 'compile_seconds' AS compile_seconds,
         result ->> 'nodes' AS nodes, result ->> 'failures' AS failures,
         nullif(result ->> 'error', '') AS error
  FROM (SELECT *, result ->> 'error' != '' AS failed FROM latest JOIN results USING (key)
        ORDER BY position);)";

void require_bench(sqlite::Database& database) {
    // A view in a table's place could compute for ever.
    if (database.integer("PRAGMA application_id") != application_id ||
        database.integer("SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name IN "
                         "('results', 'latest')") != 2) {
        throw sqlite::Failure("it is not the file of a bench");
    }
    if (database.integer("PRAGMA user_version") > format_version) {
        throw sqlite::Failure("a later version of cptrace wrote it");
    }
}

std::string text_in(const sqlite::Statement& row, std::size_t column) {
    Cell cell = row.cell(column);
    auto* const text = std::get_if<std::string>(&cell);
    return text != nullptr ? std::move(*text) : throw sqlite::Failure("a run in it is damaged");
}

} // namespace

BenchStore::BenchStore(const std::filesystem::path& path) try
    : name_(path), claim_(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
    if (claim_.number() < 0) {
        throw sqlite::Failure(std::strerror(errno));
    }
    if (platform::is_claimed(claim_.number())) {
        throw sqlite::Failure("another command is still writing it");
    }
    platform::claim_file(claim_.number());
    const bool is_new = std::filesystem::file_size(path) == 0;
    sqlite::Database& database =
        database_.emplace(std::filesystem::absolute(path), sqlite::Database::Access::write);
    if (is_new) {
        database.execute(fmt::format("BEGIN; PRAGMA application_id = {}; PRAGMA user_version = {}; "
                                     "{} COMMIT",
                                     application_id, format_version, tables));
    }
    require_bench(database);
    // A kill loses nothing even so. To wait for the disk would take longer than a short run.
    database.execute("PRAGMA synchronous = OFF");
} catch (const sqlite::Failure& fault) {
    throw Error(
        fmt::format("{}: cannot keep a bench's runs here: {}", path.string(), fault.what()));
}

std::vector<std::optional<BenchRun>> BenchStore::begin(std::span<const BenchTrial> trials) try {
    sqlite::Database& database = database_.value();
    database.execute("BEGIN; DELETE FROM latest");
    sqlite::Statement listing(database, "INSERT INTO latest (key) VALUES (?)");
    sqlite::Statement finding(database, "SELECT result FROM results WHERE key = ?");
    std::vector<std::optional<BenchRun>> runs;
    for (const BenchTrial& trial : trials) {
        const Row key{trial.key};
        listing.run(key);
        std::optional<BenchRun>& run = runs.emplace_back();
        for (finding.start(key); finding.step();) {
            read_result(text_in(finding, 0), name_, run.emplace(trial.run));
        }
        if (run && !run->error.empty()) {
            run.reset();
        }
    }
    database.execute("COMMIT");
    return runs;
} catch (const sqlite::Failure& fault) {
    throw Error(fmt::format("{}: {}", name_, fault.what()));
}

void BenchStore::add(const std::string& key, const BenchRun& run) try {
    sqlite::Statement(database_.value(), "INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?)")
        .run(Row{key, run.contender.model, run.data, run.contender.solver, std::int64_t{run.seed},
                 result_text(run)});
} catch (const sqlite::Failure& fault) {
    throw Error(
        fmt::format("{}: cannot write: {}. It keeps the runs so far.", name_, fault.what()));
}

std::vector<BenchRun> BenchStore::read(const std::filesystem::path& path) try {
    (void)open_for_reading(path);
    sqlite::Database database(std::filesystem::absolute(path), sqlite::Database::Access::read);
    require_bench(database);
    sqlite::Statement rows(database,
                           "SELECT model, solver, data, CAST(ifnull(seed, 0) AS INTEGER), result "
                           "FROM latest JOIN results USING (key) ORDER BY position");
    std::vector<BenchRun> runs;
    while (rows.step()) {
        runs.push_back({{text_in(rows, 0), text_in(rows, 1)},
                        text_in(rows, 2),
                        static_cast<std::uint32_t>(std::get<std::int64_t>(rows.cell(3)))});
        read_result(text_in(rows, 4), path, runs.back());
    }
    return runs;
} catch (const sqlite::Failure& fault) {
    throw Error(fmt::format("{}: cannot read a bench's runs: {}", path.string(), fault.what()));
}

} // namespace cptrace
