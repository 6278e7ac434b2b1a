// Files of each released format version. They never change, and every release must read them.
#include "support/catch.hpp"
#include "support/stored_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::golden_test {

constexpr VariableId x{0};
constexpr VariableId s{1};
constexpr std::uint64_t d0 = number(decision_id(0));

/// What the files named every-port hold.
void fill_with_every_port(StoredTrace& trace) {
    trace.header = {"golden",
                    "1.2",
                    "generic",
                    Level::full,
                    {},
                    false,
                    true,
                    Goal::maximize,
                    "model.mzn",
                    {{"seed", "7"}},
                    "solve satisfy;\n",
                    "cptrace 0.1.0"};
    trace.catalog = {
        {{"model.mzn", "constraint forall(i in 1..2)(x in s); % é\n"}, {"stdlib.mzn", "", true}},
        {{FrameId::none, {FileId{0}, 1, 12, 1, 36}, FrameKind::call, "forall"},
         {FrameId{0}, {FileId{0}, 1, 19, 1, 19}, FrameKind::loop_index, "i", "2"}},
        {{"Shift", {"Early", "Late"}}},
        {{"x",
          VariableType::integer,
          {{{INT64_MIN, 5}, {9, INT64_MAX}}},
          false,
          FrameId{0},
          EnumerationId{0},
          {"y"},
          "X_1"},
         {"s", VariableType::set, {{{1, 4}}, {{2, 2}}}, true},
         {"f", VariableType::real, {{{encode_real(-0.5), encode_real(2.5)}}}}},
        {{"set_in", "x in s", "membership", {x, s}, Origin::model, FrameId{1}}}};
    trace.events = {
        {.port = Port::new_variable, .variable = x},
        {.port = Port::new_variable, .variable = s},
        {.port = Port::new_variable, .variable = VariableId{2}},
        {Port::new_constraint, 0},
        {Port::post, 0},
        {Port::reduce, 0, x, 23, 0, {{INT64_MIN, 0}, {5, 5}, {9, INT64_MAX}}},
        {Port::suspend, 0},
        {.port = Port::choice_point, .subject = 0, .value = 3, .extra = Extra{"root"}},
        {Port::new_constraint, d0, x, 0x13, 3},
        {Port::post, d0},
        {Port::reduce, d0, x, 22, 0, {{4, 4}}, Extra{"", {ConstraintId{d0}}}},
        {Port::entail, d0},
        {Port::schedule, 0, x, solver_event::max},
        {Port::awake, 0, x, solver_event::max},
        {Port::reduce, 0, s, 48, 0, {{3, 4}}},
        {Port::reject, 0},
        {Port::failure, 1},
        {.port = Port::nogood, .extra = Extra{"x > 3", {ConstraintId{0}, ConstraintId{d0}}}},
        {Port::remove, d0},
        {Port::restore, UINT64_MAX, x, 0, 0, {{4, 4}}},
        {Port::back_to, 0},
        {Port::skipped, 2},
        {.port = Port::solution, .subject = 3, .detail = 1, .value = -42},
        {Port::restart, 0},
        {.port = Port::annotation, .detail = 1, .value = 5, .extra = Extra{"probe"}, .worker = 1},
        {.port = Port::level, .detail = 1, .worker = 1},
        {.port = Port::solution,
         .subject = 4,
         .detail = 2,
         .value = encode_real(1.5),
         .worker = 1}};
    trace.samples = {{5, Activity::posting, ConstraintId{0}, 70},
                     {10, Activity::propagation, ConstraintId{d0}, 1000},
                     {27, Activity::copying, ConstraintId::none, 300}};
    trace.summary = {Status::satisfiable,
                     1.5,
                     0.25,
                     "time-limit",
                     "x = 1;\n",
                     {"A note."},
                     {{"restarts", "1"}},
                     {},
                     3,
                     1,
                     4,
                     1,
                     2};
    for (const StoredEvent& event : trace.events) {
        trace.header.ports.insert(event.port);
        ++trace.summary->ports.at(number(event.port));
    }
}

TEST_CASE("the golden trace of each format version reads whole, with every port") {
    const std::string file =
        GENERATE("every-port-1.0.cptrace", "every-port-1.sqlite", "every-port-1.jsonl");
    StoredTrace expected;
    fill_with_every_port(expected);
    CHECK(difference(StoredTrace(*open_trace(source("tests/golden/" + file))), expected).empty());
}

TEST_CASE("the golden recording of each format version passes check and has a profile") {
    const std::string trace = source("tests/golden/") +
                              GENERATE("queens-1.0.cptrace", "queens-1.sqlite", "queens-1.jsonl");
    const Workspace folder;
    CHECK(folder.json({"check", trace})["violations"].empty());
    const Json profile = folder.json({"profile", trace});
    // Six queens have four solutions (OEIS A000170).
    CHECK(profile["solutions"] == 4);
    CHECK(folder.json(
              {"sql", trace,
               "SELECT count(*) FROM nodes WHERE kind = 'solution' AND node > 0"})["rows"][0][0] ==
          4);
    CHECK(profile["rows"][0]["file"] == "queens.mzn");
}

TEST_CASE("write the golden trace of this format version", "[.write-golden]") {
    StoredTrace trace;
    fill_with_every_port(trace);
    CHECK_NOTHROW(
        trace.save(GENERATE("every-port.cptrace", "every-port.sqlite", "every-port.jsonl")));
}

} // namespace cptrace::test::golden_test
