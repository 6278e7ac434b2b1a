#include "support/catch.hpp"
#include "support/listening.hpp"
#include "support/stored_trace.hpp"

#include <cptrace.h>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/reading/growing_trace.hpp>

#include <nlohmann/json.hpp>

#include <csignal>
#include <list>

namespace cptrace::test::live_test {

const Arguments queens{example("queens.mzn"), "-Dn=7", "-a"};

std::vector<StoredEvent> events_of(const std::string& path) {
    return StoredTrace(*open_trace(path)).events;
}

TEST_CASE("a trace that is received live has the events of one that is recorded to a file") {
    const std::string output = GENERATE("run.cptrace", "run.sqlite");
    Listening listener({"--once", "-o", output});
    const Workspace folder;
    folder.text(Arguments{"record", "-o", "t.cptrace"} + queens);
    CHECK(folder.cptrace(Arguments{"record", "--connect", listener.address()} + queens)
              .errors.empty());
    CHECK(listener.process->wait() == 0);
    CHECK(events_of(listener.folder.path(output)) == events_of(folder.path("t.cptrace")));
    CHECK(folder.json({"info", listener.folder.path(output)})["solutions"] == 40);
}

TEST_CASE("one port takes each protocol in pieces, and the C API") {
    Workspace folder;
    folder.text(Arguments{"record", "-o", "t.cptrace", "--node-limit", "30"} + queens);
    folder.text({"convert", "t.cptrace", "t.jsonl"});
    const Listening listener;
    Random random(1);
    std::size_t runs = 0;
    for (const auto& [sent, saved] :
         {std::pair("t.cptrace", "run.cptrace"), std::pair("t.jsonl", "run-2.cptrace")}) {
        Client(listener).send_in_pieces(folder.read(sent), random);
        listener.await("Saved", ++runs);
        CHECK(events_of(listener.folder.path(saved)) == events_of(folder.path("t.cptrace")));
    }
    cptrace_emitter* trace =
        cptrace_open(("tcp://" + listener.address()).c_str(), "c", "m", CPTRACE_TREE_PORTS, 0);
    cptrace_solution(trace, nullptr, "only");
    CHECK(cptrace_close(trace, CPTRACE_SATISFIABLE) == 0);
    CHECK(folder.json({"tree", listener.folder.path("run-3.cptrace")})["nodes"][0]["label"] ==
          "only");
}

TEST_CASE("connections with one execution id feed one tree, whichever node comes first") {
    const Listening listener;
    Client first(listener);
    Client second(listener);
    first.send(start_frame(R"({"execution_id": 7})") + node_frame(2, 0, 0, "x != 1"));
    listener.await("Receiving");
    second.send(start_frame(R"({"execution_id": 7})") + node_frame(0, -1, 2) +
                node_frame(1, 0, 1, "x = 1"));
    const Workspace folder;
    const Arguments tree{"tree", listener.folder.path("run.cptrace"), "--json"};
    wait_until([&] { return folder.cptrace(tree).output.find("x = 1") != std::string::npos; });
    first.close();
    second.close();
    listener.await("Saved");
    const Json root = Json::parse(folder.text(tree))["nodes"][0];
    CHECK(root["size"] == 3);
    CHECK(root["solutions"] == 1);
}

TEST_CASE("a solver emits only what the listener asks for, and its trace says so") {
    Listening listener(
        {"--once", "--only-ports", "reduce,reject", "--only-var", "q[2]", "--only-depth", "2..3"});
    const Workspace folder;
    folder.text(Arguments{"record", "-o", "t.cptrace"} + queens);
    folder.text(Arguments{"record", "--connect", listener.address()} + queens);
    const std::string filtered = listener.folder.path("run.cptrace");
    const std::string counting =
        "SELECT port, count(*) FROM events WHERE port IN ('awake', 'reduce', 'failure')";
    const auto wanted =
        " AND (port = 'failure' OR port = 'reduce' AND depth BETWEEN 2 AND 3 AND variable_id = "
        "(SELECT id FROM variables WHERE name = 'q[2]'))";
    const Json rows = folder.json({"sql", filtered, counting + " GROUP BY port"})["rows"];
    CHECK(rows.size() == 2);
    CHECK(rows == folder.json({"sql", "t.cptrace", counting + wanted + " GROUP BY port"})["rows"]);
    CHECK_THAT(folder.text({"info", filtered}), Contains("variable q[2]"));
    CHECK(folder.json({"check", filtered})["violations"].empty());
    CHECK_THAT(folder.cptrace({"state", filtered, "--node", "3"}).errors, Contains("was filtered"));
}

TEST_CASE("sixteen solvers are saved whole, whatever other clients do") {
    Workspace folder;
    folder.text(Arguments{"record", "-o", "t.cptrace"} + queens);
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    const std::string whole = folder.read("t.cptrace");
    Listening listener;
    const Client silent(listener);
    Random random(1);
    Client(listener).send(random.mutated(std::string(50'000, 'x')));
    Client(listener).send("POST / HTTP/1.1\r\n\r\n");
    Client(listener).send(whole.substr(0, 16) + std::string("\1\0\0\0\0\0\0\x80", 8) + whole);
    listener.await("warning", 3);
    const Client endless(listener);
    endless.send(start_frame("{}") + std::string("\0\0\0\x80", 4));
    listener.await("2147483648 bytes, past the limit");
    const Client stalled(listener);
    stalled.send(whole.substr(0, whole.size() / 2));
    Client(listener).send(whole.substr(0, whole.size() - 200));
    listener.await("Receiving", 3);

    std::list<Workspace> places(16);
    std::vector<std::unique_ptr<Process>> solvers;
    solvers.reserve(places.size());
    for (const Workspace& place : places) {
        solvers.push_back(place.start({built("cptrace"), "record", folder.path("m.fzn"), "-a",
                                       "--connect", listener.address()}));
    }
    listener.await("Saved", 18);
    for (int run = 4; run < 20; ++run) {
        CHECK(events_of(listener.folder.path("run-" + std::to_string(run) + ".cptrace")) ==
              events_of(folder.path("t.cptrace")));
        CHECK(solvers[run - 4]->wait() == 0);
    }
    CHECK(listener.peak_memory() < (1U << 30U));
    const Outcome second =
        folder.cptrace({"listen", "-o", "x.cptrace", "--port", std::to_string(listener.port)});
    CHECK(second.exit_code == 2);
    CHECK_THAT(second.errors,
               Contains("cannot listen on " + listener.address()) && Contains("--port"));
    ::kill(listener.process->id(), SIGINT);
    CHECK(listener.process->wait() == 0);
    for (const char* cut : {"run.cptrace", "run-2.cptrace", "run-3.cptrace"}) {
        CHECK(folder.cptrace({"info", listener.folder.path(cut)}).exit_code == 3);
    }
}

TEST_CASE("a paused solver whose listener dies warns, and finishes its search") {
    Listening listener({"--view", "--no-open", "--paused"});
    const Workspace folder;
    const auto solver = folder.start(
        Arguments{built("cptrace"), "record", "--connect", listener.address(), "--json"} + queens);
    listener.await("Receiving");
    GrowingTrace trace(listener.folder.path("run.cptrace"));
    wait_until([&] {
        EventBatch batch;
        return trace.next(batch) && !batch.events.empty();
    });
    CHECK(trace.summary().nodes == 0);
    ::kill(listener.process->id(), SIGKILL);
    const Outcome outcome = folder.finish(*solver);
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.errors, Contains("is gone"));
    CHECK(Json::parse(outcome.output)["solutions"] == 40);
}

TEST_CASE("debug stops at the first event that each kind of breakpoint names") {
    Workspace folder;
    folder.text(Arguments{"record", "-o", "t.cptrace"} + queens);
    const std::string line =
        folder
            .json({"state", "t.cptrace", "--event",
                   folder.json({"dump", "t.cptrace", "--port", "reject"})["events"][0]["event"]
                       .dump()})["rejected"]["line"]
            .dump();
    const auto first = [&](const std::string& condition) {
        return folder
            .json({"sql", "t.cptrace",
                   "SELECT min(event) FROM events WHERE " + condition})["rows"][0][0]
            .dump();
    };
    const auto debug = [&](const std::string& commands) {
        folder.write("commands", commands);
        return folder
            .run(Arguments{"sh", "-c", "\"$@\" < commands", "sh", built("cptrace"), "debug"} +
                 queens)
            .output;
    };
    const auto shown = [&](const std::string& event) {
        const std::string listed =
            folder.text({"dump", "t.cptrace", "--from", event, "--limit", "1"});
        return listed.substr(listed.find('\n') + 1, 30);
    };
    const std::string on_q3 =
        "port = 'reduce' AND variable_id = (SELECT id FROM variables WHERE name = 'q[3]') AND ";
    for (const auto& [breakpoint, condition] : std::map<std::string, std::string>{
             {line, "port = 'reject'"},
             {"solution", "port = 'solution'"},
             {"depth 2", "port = 'choice-point' AND depth = 2"},
             {"fixed q[3]", on_q3 + "solver_events LIKE '%val%'"},
             {"q[3] != 3", on_q3 + "EXISTS (SELECT 1 FROM json_each(ranges) WHERE 3 BETWEEN "
                                   "json_each.value ->> 0 AND json_each.value ->> 1)"}}) {
        CHECK_THAT(debug("break " + breakpoint + "\ncontinue\n"),
                   Contains(shown(first(condition))));
    }
    const std::string reject = first("port = 'reject'");
    const std::string said =
        debug("b " + line + "\nc\nwhy\nback 3\nstep\n\n\nprint q[1]\nnonsense\nd\nc\n");
    CHECK_THAT(said, Contains(folder.text({"why", "t.cptrace", "--event", reject})));
    CHECK_THAT(said,
               Contains(shown(reject)) && Contains(folder.text({"state", "t.cptrace", "--event",
                                                                reject, "--var", "q[1]"})));
    CHECK_THAT(said, Contains("'nonsense' is no command") &&
                         Contains("==========\nThe search has ended."));
}

} // namespace cptrace::test::live_test
