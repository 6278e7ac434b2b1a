#include "support/catch.hpp"
#include "support/script.hpp"
#include "support/workspace.hpp"

namespace cptrace::test::sqlite_test {

/// Changes a small store with the sqlite3 program, and then asks cptrace for its summary.
Outcome info_after(const std::string& change) {
    const Workspace folder;
    StoredTrace trace;
    fill_from_script(trace, "post a; reduce a x 1; suspend a; choice-point n0; solution n1");
    trace.save(folder.path("t.sqlite"));
    REQUIRE(folder.run({"sqlite3", "t.sqlite", change}).exit_code == 0);
    return folder.cptrace({"info", "t.sqlite"});
}

TEST_CASE("a store stays whole when a user adds tables and indexes, or compacts it") {
    CHECK(
        info_after("CREATE INDEX mine ON events (port); CREATE TABLE notes (text); ANALYZE; VACUUM")
            .exit_code == 0);
}

TEST_CASE("a store whose rows were changed is damaged") {
    const Outcome outcome = info_after(GENERATE(
        "UPDATE events SET ranges = '[[2,2]]' WHERE port = 'reduce'",
        "DELETE FROM events WHERE event = 3", "DROP TABLE variables",
        "UPDATE parts SET row_count = 1000000000 WHERE id = 4", "DELETE FROM parts WHERE id = 2",
        "DROP TABLE events; CREATE VIEW events AS WITH RECURSIVE r(event) AS "
        "(SELECT 1 UNION ALL SELECT event FROM r) SELECT * FROM r"));
    CHECK(outcome.exit_code == 3);
    CHECK_THAT(outcome.errors, Contains("t.sqlite"));
}

TEST_CASE("another database, and a store of a newer version, are refused by name") {
    CHECK_THAT(info_after("PRAGMA application_id = 0").errors, Contains("not a cptrace trace"));
    CHECK_THAT(info_after("PRAGMA user_version = 2").errors, Contains("format version 2"));
}

} // namespace cptrace::test::sqlite_test
