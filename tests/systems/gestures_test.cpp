#include "support/encodings.hpp"
#include "support/flatzinc_run.hpp"
#include "support/systems.hpp"

#include <fmt/format.h>

namespace cptrace::test::gestures_test {

struct Use {
    std::string gesture;
    std::string hand;
    int begin = 0;
    int end = 0;

    bool operator==(const Use&) const = default;
};

using Uses = std::vector<Use>;

/// From the key frames. A hand's frames must not go back in time, or start a gesture inside
/// another.
Uses uses_in(const std::string& csv) {
    Uses uses;
    std::map<std::string, std::size_t> busy;
    for (const std::string& line : pieces_of(csv.substr(csv.find('\n') + 1), '\n')) {
        const std::vector<std::string> cells = pieces_of(line, ',');
        const int time = std::stoi(cells[0]);
        const bool begins = cells[3] == "preparation";
        if (begins || cells[3] == "transition" || cells[3] == "retraction" || cells[3] == "rest") {
            if (const auto open = busy.extract(cells[1])) {
                uses[open.mapped()].end = time;
            }
        } else {
            REQUIRE(uses[busy.at(cells[1])].gesture == cells[2]);
        }
        if (begins) {
            busy[cells[1]] = uses.size();
            uses.push_back({cells[2], cells[1], time});
        }
    }
    return uses;
}

const std::string vocabulary =
    "gesture(a, prepare = 100, stroke = 400).\n"
    "gesture(b, hand = left, prepare = 100, stroke = 200, least = 100, most = 300).\n"
    "gesture(c, prepare = 200, stroke = 400, retract = 300).\n";

Uses played(const std::string& requests, const Arguments& options = {}) {
    Workspace folder;
    return uses_in(system_output(
        folder, "gestures", Arguments{folder.write("s.txt", vocabulary + requests)} + options));
}

TEST_CASE("seq adds its parts, par takes the longest, and choice takes the first that fits",
          "[minizinc]") {
    CHECK(played("play(seq(par(a, b), wait(50), repeat(b, 2))).") ==
          Uses{{"b", "left", 0, 300},
               {"a", "right", 0, 500},
               {"b", "left", 550, 850},
               {"b", "left", 850, 1150}});
    CHECK(played("play(seq(choice(c, a, b), b), by = 800).") ==
          Uses{{"a", "right", 0, 500}, {"b", "left", 500, 800}});
    CHECK(played("script(twice(what, side), repeat(what, 2)). play(twice(a(hand = left), right), "
                 "at = 7).") == Uses{{"a", "left", 7, 507}, {"a", "left", 507, 1007}});
    CHECK(played("play(b, at = 0, by = 250).") == Uses{{"b", "left", 0, 250}});
    CHECK(played("play(b, at = 0, until = 400).") == Uses{{"b", "left", 0, 400}});
}

TEST_CASE("a hand passes through its rest pose only in a long gap") {
    Workspace folder;
    folder.write("s.txt", "gesture(g, from = up, to = down, prepare = 10, hold_before = 5, stroke "
                          "= 40, hold_after = 5, retract = 30).\n"
                          "play(seq(g, wait(29), inverse(g), wait(50), g(prepare = 0, hold_before "
                          "= 0, hold_after = 0, stroke = 2, strokes = 2))).");
    CHECK(system_output(folder, "gestures", {"s.txt"}) == R"(ms,hand,gesture,phase,pose,amplitude
0,right,g,preparation,rest,f
10,right,g,hold,up,f
15,right,g,stroke,up,f
25,right,g,stroke,up>down:1/6,f
45,right,g,stroke,up>down:5/6,f
55,right,g,hold,down,f
60,right,g,transition,down,f
89,right,g,preparation,down,f
99,right,g,hold,down,f
104,right,g,stroke,down,f
114,right,g,stroke,down>up:1/6,f
134,right,g,stroke,down>up:5/6,f
144,right,g,hold,up,f
149,right,g,retraction,up,f
179,right,g,rest,rest,f
199,right,g,stroke,up,f
201,right,g,stroke,down,f
203,right,g,retraction,up,f
233,right,g,rest,rest,f
)");
}

TEST_CASE("each way of settling a clash gives way as published", "[minizinc]") {
    const std::string clash = "play(a, at = 0, importance = 1). play(c, at = 400).";
    CHECK(played(clash, {"--clash", "latest"}) == Uses{{"c", "right", 400, 1000}});
    CHECK(played(clash, {"--clash", "importance"}) == Uses{{"a", "right", 0, 500}});
    CHECK(played(clash, {"--clash", "hands"}) ==
          Uses{{"a", "right", 0, 500}, {"c", "left", 400, 1000}});
    CHECK(played(clash, {"--clash", "shrink"}) ==
          Uses{{"a", "right", 0, 375}, {"c", "right", 400, 1000}});
}

TEST_CASE("a crowded span of time is seen to be overbooked, without trying every order",
          "[minizinc]") {
    std::string requests;
    for (int i = 0; i < 16; ++i) {
        requests += "play(b, by = 3100).\n";
    }
    Workspace folder;
    CHECK_THAT(
        run_system(folder, "gestures", {folder.write("s.txt", vocabulary + requests)}).errors,
        Contains("is overbooked"));
    CHECK(played(requests, {"--clash", "latest"}).size() == 3100 / 200);
}

TEST_CASE("no schedule of a random script uses a hand twice at once", "[minizinc]") {
    unsigned scheduled = 0;
    for (unsigned seed = 0; seed < seeds(30); ++seed) {
        Random random(seed);
        std::string script;
        std::map<std::string, int> lengths;
        const std::function<std::string(int)> action = [&](int depth) {
            if (depth == 0 || random.one_in(3)) {
                const std::string name = "g" + std::to_string(lengths.size());
                const int length = lengths[name] = 100 * static_cast<int>(random.between(2, 6));
                script += fmt::format(
                    "gesture({}, prepare = 100, stroke = {}, retract = 150, hand = {}).\n", name,
                    length - 100,
                    random.pick<std::string>({"left", "left", "right", "right", "both"}));
                return std::string(name);
            }
            const std::string left = action(depth - 1);
            const std::string right = action(depth - 1);
            return fmt::format("{}({}, {})",
                               random.pick<std::string>({"seq", "seq", "par", "choice"}), left,
                               right);
        };
        for (int request = 0; request < 3; ++request) {
            const std::string played = action(2);
            script += fmt::format("play({}, {} = {}).\n", played,
                                  random.pick<std::string>({"at", "after", "after"}),
                                  100 * random.below(15));
        }
        const std::string way =
            std::array{"none", "latest", "importance", "hands", "shrink"}.at(seed % 5);
        CAPTURE(script, way);
        Workspace folder;
        const Outcome outcome =
            run_system(folder, "gestures",
                       {folder.write("s.txt", script), "--clash", way, "--trace", "t.cptrace"});
        folder.text({"check", "t.cptrace"});
        REQUIRE(
            (outcome.exit_code == 0 || outcome.errors.find("is overbooked") != std::string::npos));
        // A gesture that began inside another would cut that one short.
        for (const Use& use : outcome.exit_code == 0 ? uses_in(outcome.output) : Uses()) {
            const int quarters = 4 * (use.end - use.begin) / lengths.at(use.gesture);
            REQUIRE(4 * (use.end - use.begin) == quarters * lengths.at(use.gesture));
            REQUIRE((quarters == 4 || (way == "shrink" && quarters >= 2 && quarters < 4)));
        }
        scheduled += outcome.exit_code == 0 ? 1 : 0;
    }
    CHECK(scheduled > seeds(30) / 2);
}

TEST_CASE("an overbooked script is explained by conflict, and fixed by relax", "[minizinc]") {
    Workspace folder;
    const std::string file = system_file("gestures/overbooked.txt");
    const Outcome outcome = run_system(folder, "gestures", {file, "--model", "m.mzn"});
    CHECK(outcome.exit_code == 1);
    CHECK_THAT(outcome.errors, Contains("cptrace relax m.mzn --soft 1..7"));
    CHECK_THAT(folder.cptrace({"conflict", "m.mzn"}).output,
               Contains("These 3 constraints") && Contains("line 5   \"wave starts at 0\"") &&
                   Contains("line 7   \"point ends by 1700\"") &&
                   Contains("a hand makes one gesture at a time"));
    CHECK_THAT(folder.text({"relax", "m.mzn", "--soft", "1..7"}),
               Contains("By 300: needs 2000, not 1700"));
    folder.write("s.txt", std::regex_replace(folder.read(file), std::regex("1700"), "2000"));
    CHECK(uses_in(system_output(folder, "gestures", {"s.txt"})) ==
          Uses{{"wave", "right", 0, 1100}, {"point", "right", 1100, 2000}});
}

TEST_CASE("a script is read however it was saved, and an error has its place") {
    Workspace folder;
    for (const auto& [form, bytes] :
         saved_forms(U"% Eliëns\ngesture(a, prepare = 1, stroke = 8).\nplay(a).\n")) {
        CAPTURE(form);
        CHECK(uses_in(system_output(folder, "gestures", {folder.write("a b.txt", bytes)})) ==
              Uses{{"a", "right", 0, 9}});
    }
    const auto refusal = [](const std::string& text) {
        return refusal_of("gestures", vocabulary + text);
    };
    CHECK_THAT(refusal("play(seq(a, d))."),
               Contains("t.txt:4:13: there is no gesture or script called `d`"));
    CHECK_THAT(refusal("play(a, at = 500, by = 100)."),
               Contains("t.txt:4:1: `by = 100` contradicts `at = 500`"));
    CHECK_THAT(refusal("play(a)"), Contains("t.txt:4:8: expected `.`, but found the end"));
    CHECK_THAT(refusal("play(a(hand = foot))."),
               Contains("t.txt:4:15: `hand` is one of left, right, both"));
    CHECK_THAT(refusal("play(a, at = 99999999999999999999)."),
               Contains("t.txt:4:14: this number is above 3600000"));
    CHECK_THAT(refusal("script(s, seq(s)). play(s)."), Contains("Does a script call itself?"));
    CHECK_THAT(refusal("play(repeat(a, 301))."), Contains("more than 300 gestures"));
    CHECK_THAT(refusal("play(repeat(repeat(wait(0), 9999), 9999))."),
               Contains("more than 3000 actions"));
    check_mutations("gestures",
                    vocabulary +
                        "script(s(h), par(a(hand = h), c)).\nplay(choice(s(left), b), by = 900).",
                    seeds(100));
}

} // namespace cptrace::test::gestures_test
