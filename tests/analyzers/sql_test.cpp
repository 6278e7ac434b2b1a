#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/stored_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace/analyzers/sql/query.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/sqlite/database.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::sql_test {

using Rows = std::vector<records::Row>;

Rows ask(sql::Tables& tables, const std::string& query) {
    Rows rows;
    tables.query(
        query, [](const auto&) {}, [&](const records::Row& row) { rows.push_back(row); });
    return rows;
}

Rows ask(sqlite::Database& store, const std::string& query) {
    Rows rows;
    for (sqlite::Statement statement(store, query); statement.step();) {
        statement.read(rows.emplace_back());
    }
    return rows;
}

/// Writes a random search in each carrier, the binary one in small chunks. Returns each node with
/// its parent and depth, which the search knows and its events only imply.
Rows save_random_search(const Workspace& folder, bool depth_first, std::int64_t nodes) {
    Random random(1);
    StoredTrace trace;
    trace.header.ports = PortSet::all();
    trace.header.depth_first = depth_first;
    trace.catalog.constraints.resize(5);
    Rows expected;
    std::vector<std::int64_t> open;
    records::Cell parent;
    for (std::int64_t node = 0; node < nodes; ++node) {
        trace.events.insert(trace.events.end(), random.below(6), {Port::awake, random.below(5)});
        const auto* above = std::get_if<std::int64_t>(&parent);
        expected.push_back(
            {node, parent, above != nullptr ? std::get<std::int64_t>(expected[*above][2]) + 1 : 0});
        const bool leaf = node > 0 && random.one_in(2);
        trace.events.push_back(
            {leaf ? Port::failure : Port::choice_point, static_cast<std::uint64_t>(node)});
        if (!leaf) {
            parent = open.emplace_back(node);
            continue;
        }
        open.resize(open.size() -
                    (depth_first ? random.below(std::min<std::size_t>(open.size(), 3)) : 0));
        const std::int64_t target = depth_first ? open.back() : random.pick(open);
        const bool restart = random.one_in(100);
        trace.events.push_back(
            {restart ? Port::restart : Port::back_to, static_cast<std::uint64_t>(target)});
        parent = restart ? records::Cell() : target;
    }
    binary::Writer writer(folder.path("t.cptrace"), {200});
    trace.replay(writer);
    trace.save(folder.path("t.sqlite"));
    trace.save(folder.path("t.jsonl"));
    return expected;
}

TEST_CASE("a query on any carrier gives what SQLite gives on the store's own tables") {
    const Workspace folder;
    const Rows nodes = save_random_search(folder, GENERATE(true, false), 2500);
    sqlite::Database store(folder.path("t.sqlite"), sqlite::Database::Access::read);
    CHECK((ask(store, "SELECT node, parent, depth FROM nodes") == nodes));

    for (const char* name : {"t.cptrace", "t.sqlite", "t.jsonl"}) {
        sql::Tables tables{TraceFile(folder.path(name))};
        for (const char* query :
             {"SELECT * FROM events WHERE event BETWEEN 8100 AND 8300",
              "SELECT event, port FROM events WHERE event > 9000 AND event < 9003.5",
              "SELECT * FROM nodes WHERE node >= 2400 OR node = 7 ORDER BY node",
              "SELECT * FROM nodes WHERE event BETWEEN '8500' AND 8600",
              "SELECT node FROM nodes WHERE node IN (2499, 3, 1200, -1, NULL, 9999) ORDER BY node",
              "SELECT count(*) FROM events WHERE port = 'FAILURE' COLLATE NOCASE AND event < -1 + "
              "500",
              "SELECT count(*), max(depth) FROM events WHERE constraint_id = 2 AND port = 'awake'",
              "SELECT event FROM events WHERE event < 0 OR node = NULL",
              "SELECT n.node, count(*) FROM nodes n JOIN events e ON e.event BETWEEN n.first_event "
              "AND n.event GROUP BY 1",
              "SELECT a.node, count(*) FROM nodes a JOIN nodes b ON b.parent = a.node GROUP BY 1",
              "SELECT node, (SELECT depth FROM nodes p WHERE p.node = n.parent) FROM nodes n ORDER "
              "BY 1",
              "SELECT event, depth FROM events WHERE depth = 3 ORDER BY event LIMIT 20"}) {
            CAPTURE(name, query);
            CHECK((ask(tables, query) == ask(store, query)));
        }
    }
}

TEST_CASE("a range of events or nodes is read through the index") {
    const Workspace folder;
    save_random_search(folder, true, 2500);
    sql::Tables tables{TraceFile(folder.path("t.cptrace"))};
    CHECK(
        ask(tables, GENERATE("SELECT depth FROM events WHERE event BETWEEN 9000 AND 9009",
                             "SELECT depth, parent FROM nodes WHERE node > 2000 AND node <= 2010"))
            .size() == 10);
    CHECK(tables.events_read() <= 600);
}

TEST_CASE("the manual's ten queries give the same on every carrier, and in sqlite3") {
    const auto queries = blocks_in_manual("sql.md", "sql");
    CHECK(queries.size() == 10);
    const Workspace folder;
    folder.text({"record", example("jobshop.mzn"), "--node-limit", "200", "-o", "t.sqlite"});
    folder.text({"convert", "t.sqlite", "t.cptrace"});
    folder.text({"convert", "t.sqlite", "t.jsonl"});
    for (const std::string& query : queries) {
        CAPTURE(query);
        // With no rows, as when so short a run has no sample, sqlite3 prints nothing.
        const Outcome outcome = folder.run({"sqlite3", "-json", "t.sqlite", query});
        REQUIRE(outcome.exit_code == 0);
        const Json plain = Json::parse(outcome.output.empty() ? "[]" : outcome.output);
        for (const char* trace : {"t.cptrace", "t.sqlite", "t.jsonl"}) {
            const Json result = folder.json({"sql", trace, query});
            REQUIRE(result["rows"].size() == plain.size());
            for (std::size_t row = 0; row < plain.size(); ++row) {
                for (std::size_t column = 0; column < result["columns"].size(); ++column) {
                    REQUIRE(result["rows"][row][column] ==
                            plain[row][result["columns"][column].get<std::string>()]);
                }
            }
        }
    }
}

TEST_CASE("sql only reads") {
    const Workspace folder;
    save_random_search(folder, true, 5);
    const std::string before = folder.read("t.sqlite");
    for (const char* query :
         {"DELETE FROM events", "UPDATE variables SET name = 'x'", "DROP TABLE nodes",
          "CREATE TEMP TABLE t (x)", "ATTACH 'new.db' AS new", "VACUUM INTO 'new.db'",
          "PRAGMA user_version = 9", "SELECT load_extension('x')", "SELECT 1; DELETE FROM files"}) {
        CAPTURE(query);
        const Outcome outcome = folder.cptrace({"sql", "t.sqlite", query});
        CHECK(outcome.exit_code == 2);
        CHECK_THAT(outcome.errors, Contains("only reading") || Contains("one statement"));
    }
    CHECK(folder.read("t.sqlite") == before);
    CHECK_FALSE(std::filesystem::exists(folder.path("new.db")));
    CHECK_THAT(folder.cptrace({"sql", "t.cptrace", "SELECT nod FROM nodes"}).errors,
               Contains("character 8") && Contains("no such column: nod"));
}

} // namespace cptrace::test::sql_test
