#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/analyzers/solutions/solutions.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <numeric>
#include <utility>

namespace cptrace::test::solutions_test {

/// The published colonization: every pair is compared.
ClusterLabels colonized(const Boxes& boxes) {
    ClusterLabels labels(boxes.size());
    std::iota(labels.begin(), labels.end(), 0);
    for (std::size_t a = 0; a < boxes.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            bool meet = true;
            for (std::size_t axis = 0; axis < boxes.axes(); ++axis) {
                meet = meet && std::max(boxes[a][axis].low, boxes[b][axis].low) <=
                                   std::min(boxes[a][axis].high, boxes[b][axis].high) + 1;
            }
            if (meet) {
                std::ranges::replace(labels, std::uint32_t{labels[a]}, std::uint32_t{labels[b]});
            }
        }
    }
    return renumbered(labels);
}

/// Whether no cluster of the first is spread over several of the second.
bool refines(const ClusterLabels& fine, const ClusterLabels& coarse) {
    std::map<std::uint32_t, std::uint32_t> within;
    for (std::size_t at = 0; at < fine.size(); ++at) {
        if (within.try_emplace(fine[at], coarse[at]).first->second != coarse[at]) {
            return false;
        }
    }
    return true;
}

ClusterLabels clustered(const Boxes& boxes, const std::vector<std::uint32_t>& forks,
                        ClusterMethod method) {
    return cluster_boxes(boxes, forks, method).value_or(ClusterLabels());
}

TEST_CASE("the clusters of random boxes are those of colonization, and MCC's hulls are apart") {
    for (std::uint64_t seed = 0; seed < 500; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        Boxes boxes(random.between(1, 4));
        std::vector<std::uint32_t> forks;
        const std::int64_t side = random.between(4, 60);
        for (std::int64_t left = random.between(1, 90); left > 0; --left) {
            std::vector<Range> box;
            while (box.size() < boxes.axes()) {
                const std::int64_t low = random.between(-side, side);
                box.push_back({low, low + random.between(0, 6)});
            }
            boxes.add(box);
            forks.push_back(random.below(6));
        }
        const ClusterLabels regions = colonized(boxes);
        const ClusterLabels mcc = clustered(boxes, forks, ClusterMethod::mcc);
        const ClusterLabels sdc = clustered(boxes, forks, ClusterMethod::sdc);
        const ClusterLabels osdc = clustered(boxes, forks, ClusterMethod::osdc);
        REQUIRE(clustered(boxes, forks, ClusterMethod::exact) == regions);
        REQUIRE((refines(regions, mcc) && refines(sdc, osdc) && refines(regions, osdc) &&
                 refines(osdc, mcc)));
        const Boxes hulls = hulls_of(boxes, mcc);
        REQUIRE(colonized(hulls).back() == hulls.size() - 1);
    }
}

Range real_range(double low, double high) {
    return {encode_real(low), encode_real(high)};
}

TEST_CASE("a half-open box touches a closed one, and not another open one") {
    const Range below{encode_real(0), encode_real(1) - 1};
    CHECK(touch(below, real_range(1, 2)));
    CHECK_FALSE(touch(below, Range{encode_real(1) + 1, encode_real(2)}));
    CHECK_FALSE(touch(Range{INT64_MIN, INT64_MIN}, Range{INT64_MAX, INT64_MAX}));
}

TEST_CASE("SDC leaves two L shapes together that do not touch") {
    Boxes boxes(2);
    for (const auto& [a, b, c, d] :
         {std::array{0, 1, 0, 3}, {1, 2, 0, 1}, {2, 3, 4, 5}, {3, 4, 2, 5}}) {
        boxes.add(std::array{real_range(a, b), real_range(c, d)});
    }
    CHECK(clustered(boxes, {0, 2, 1, 2}, ClusterMethod::sdc) == ClusterLabels{0, 0, 0, 0});
    CHECK(clustered(boxes, {0, 2, 1, 2}, ClusterMethod::exact) == ClusterLabels{0, 0, 1, 1});
}

/// Bisects a cube, and keeps the cells at the last depth whose centres are solutions.
struct Paving {
    std::function<bool(const std::vector<double>&)> holds;
    Boxes boxes;
    std::vector<std::uint32_t> forks;
    std::uint32_t fork = 0;

    void bisect(std::vector<std::pair<double, double>> cell, std::uint32_t depth,
                std::uint32_t last) {
        if (depth < last) {
            auto& [low, high] = cell[depth % cell.size()];
            const double top = std::exchange(high, (low + high) / 2);
            bisect(cell, depth + 1, last);
            fork = std::min(fork, depth);
            low = std::exchange(high, top);
            bisect(cell, depth + 1, last);
            return;
        }
        std::vector<double> centre;
        std::vector<Range> box;
        for (const auto& [low, high] : cell) {
            centre.push_back((low + high) / 2);
            box.push_back(real_range(low, high));
        }
        if (holds(centre)) {
            boxes.add(box);
            forks.push_back(std::exchange(fork, last));
        }
    }

    [[nodiscard]] std::size_t count(ClusterMethod method) const {
        return hulls_of(boxes, clustered(boxes, forks, method)).size();
    }
};

TEST_CASE("the published regions cluster as their paper says, on a paving of our own") {
    // The paper's counts are for its own solver's boxes, so only their relations carry over.
    const std::vector<std::tuple<std::size_t, double, decltype(Paving::holds)>> problems{
        {2, 4,
         [](const auto& v) {
             return std::sin(v[0] * std::sin(v[1])) >= std::cos(v[1] * std::cos(v[0]));
         }},
        {3, 8,
         [](const auto& v) {
             return v[0] * v[0] + v[1] / 2 + 2 * (v[2] - 3) >= 0 &&
                    std::pow(std::hypot(v[0], v[1], v[2]), 2) <= 25;
         }},
        {3, 4, [](const auto& v) {
             return std::hypot(v[0], v[1], v[2]) <= 3 &&
                    std::hypot(v[0] - 0.5, v[1] - 1, v[2]) >= 2 &&
                    std::pow(std::hypot(v[0], v[1] - 0.2), 2) >= v[2];
         }}};
    for (const auto& [axes, side, holds] : problems) {
        Paving paving{holds, Boxes(axes)};
        paving.bisect({axes, {-side, side}}, 0, axes == 2 ? 11 : 12);
        CHECK(clustered(paving.boxes, paving.forks, ClusterMethod::exact) ==
              colonized(paving.boxes));
        CHECK((paving.count(ClusterMethod::mcc) > 1) == (axes == 2));
        CHECK(paving.count(ClusterMethod::sdc) >= paving.count(ClusterMethod::mcc));
    }
}

TEST_CASE("soft interchangeability gives the pairs of the worked example") {
    Workspace folder;
    folder.write("m.mzn", "enum V = {a, b, c}; var V: v; var 1..2: w; var 0..10: level;\n"
                          "constraint level = array2d(V, 1..2, [9, 2, 9, 3, 7, 3])[v, w];\n");
    folder.text({"record", "m.mzn", "-a", "-o", "t.cptrace"});
    const auto sets = [&](const Arguments& options) {
        std::string text;
        const Json result = folder.json(Arguments{"solutions", "t.cptrace"} + options);
        for (const Json& each : result["interchangeable"]) {
            text += each["variable"] == "v" ? each["values"].dump() : "";
        }
        return text;
    };
    CHECK(sets({"--rating", "level"}).empty());
    CHECK(sets({"--rating", "level", "--threshold", "4"}) == R"(["a","b"])");
    CHECK(sets({"--rating", "level", "--tolerance", "7"}) == R"(["b","c"])");
    CHECK(sets({"--rating", "level", "--tolerance", "2"}) == R"(["a","b","c"])");
    CHECK(sets({"--vars", "v,w"}) == R"(["a","b","c"])");
    // As costs, a and b differ by 1, and the others by 2.
    CHECK(sets({"--cost", "level", "--tolerance", "1"}) == R"(["a","b"])");
    CHECK_THAT(folder.cptrace({"solutions", "t.cptrace", "--cost", "u"}).errors,
               Contains("no variable u"));
}

TEST_CASE("solutions gives the backbone and the islands, and says when it has not seen them all",
          "[minizinc]") {
    Workspace folder;
    folder.write(
        "m.mzn",
        "var 1..9: x; var 1..3: y; var 1..5: z; var set of 1..2: s;\n"
        "constraint abs(x - 5) >= 3 /\\ x != 1 /\\ x * y >= 0 /\\ z * z = 9 /\\ card(s) = 2;\n");
    folder.text({"record", "m.mzn", "-a", "-o", "all.cptrace"});
    const Json all = folder.json({"solutions", "all.cptrace"});
    CHECK((all["count"] == 9 && all["all"] == true && all["backbone"]["z"] == 3));
    CHECK(all["clusters"] ==
          Json::parse(R"([{"size": 6, "ranges": {"x": [8, 9], "y": [1, 3], "z": [3, 3]}},
                                             {"size": 3, "ranges": {"x": [2, 2], "y": [1, 3], "z": [3, 3]}}])"));
    CHECK_THAT(folder.text({"solutions", "all.cptrace", "--format", "svg"}),
               StartsWith("<svg") && Contains("9 solutions in 2 islands"));
    folder.text({"record", "m.mzn", "-n", "4", "-o", "some.cptrace"});
    CHECK(folder.json({"solutions", "some.cptrace"})["all"] == false);
    CHECK_THAT(folder.text({"solutions", "some.cptrace"}),
               Contains("covers only the solutions seen"));
    folder.text({"record", "m.mzn", "-a", "--level", "search", "-o", "tree.cptrace"});
    CHECK_THAT(folder.cptrace({"solutions", "tree.cptrace"}).errors, Contains("--level full"));
}

TEST_CASE("the backbone has what the compiler has fixed, and not what it has merged",
          "[minizinc]") {
    Workspace folder;
    folder.write("m.mzn", "var 1..3: x; var 1..3: y; var bool: b; constraint b /\\ x = y;");
    for (const char* const cache : {"empty", "filled"}) {
        CAPTURE(cache);
        folder.text({"record", "m.mzn", "-a", "-o", "t.cptrace"});
        CHECK(folder.json({"solutions", "t.cptrace"})["backbone"] == Json{{"b", true}});
    }
}

TEST_CASE("an array that the compiler fixes is in the backbone and the ranges, by its elements",
          "[minizinc]") {
    Workspace folder;
    const auto [model, backbone] = GENERATE(table<std::string, std::string>(
        {{"array[1..2] of var 1..3: x; constraint x[1] + 2 = x[2];", R"({"x[1]": 1, "x[2]": 3})"},
         {"array[1..3] of var -1..1: x; constraint forall (i in 1..2) (x[i] = x[i + 1]);"
          "constraint 3 * x[1] > 1;",
          R"({"x[1]": 1, "x[2]": 1, "x[3]": 1})"},
         {"enum E = {A, B}; array[0..1, E] of var 0..9: x;"
          "constraint forall (i in 0..1, e in E) (x[i, e] = 3 * i + e);",
          R"({"x[0,A]": 1, "x[0,B]": 2, "x[1,A]": 4, "x[1,B]": 5})"}}));
    CAPTURE(model);
    folder.write("m.mzn", model + "var 1..2: y; var 5..5: total;");
    folder.text({"record", "m.mzn", "-a", "-o", "t.cptrace"});
    const Json result = folder.json({"solutions", "t.cptrace", "--vars", "x", "--cost", "total"});
    const Json expected = Json::parse(backbone);
    CHECK(result["backbone"].size() == expected.size());
    for (const auto& [name, value] : expected.items()) {
        CHECK(result["backbone"].at(name) == value);
        CHECK(result["clusters"][0]["ranges"].at(name) == Json::array({value, value}));
    }
    CHECK(folder.json({"solutions", "t.cptrace"})["notes"].empty());
    CHECK(folder.json({"solutions", "t.cptrace", "--vars", "y"})["backbone"].empty());
}

TEST_CASE("a fixed variable is in the backbone or in a note, however the model prints it",
          "[minizinc]") {
    Workspace folder;
    const auto described = [&](const std::string& model, const Arguments& options = {}) {
        folder.text({"record", folder.write("m.mzn", model), "-a", "-o", "t.cptrace"});
        return folder.text(Arguments{"solutions", "t.cptrace"} + options);
    };
    const std::string printed = R"(array[0..1] of var 1..3: f; var bool: q; var 1..2: z;
constraint f[0] = 3 /\ f[1] = 1 /\ q; output ["\(f) \(q) \(z)\n"];)";
    CHECK_THAT(described(printed),
               Contains("f[0] = 3") && Contains("f[1] = 1") && Contains("q = true"));
    CHECK_THAT(described("enum E = {A};" + printed), Contains("q = true") || Contains("q, which"));
    const std::string members = R"(enum P = {Ann, 'Cy D'}; enum T = W(P) ++ {Off}; var 1..2: z;
array[P] of var T: n; var set of P: s; constraint n[Ann] = W(Ann) /\ n['Cy D'] = Off /\ s = {Ann};)";
    CHECK_THAT(described(members), Contains("n[Ann] = W(Ann)") && Contains("s = {Ann}"));
    CHECK_THAT(described(members, {"--vars", "n['Cy D'], z"}),
               Contains("n[Cy D] = Off") && !Contains("n[Ann]"));
}

TEST_CASE("an interval solver's boxes are clustered from its trace") {
    Workspace folder;
    std::string text = R"({"port":"new-variable","variable":"x","type":"float","domain":[[0,4]]})"
                       "\n"
                       R"({"port":"choice-point","node":0})"
                       "\n";
    for (const auto& [low, high] :
         {std::pair(0.5, 1.0), std::pair(1.0, 1.5), std::pair(3.0, 3.5)}) {
        text += fmt::format(R"({{"port":"reduce","variable":"x","values":[[0,{}],[{},4]]}})"
                            "\n"
                            R"({{"port":"solution"}})"
                            "\n"
                            R"({{"port":"back-to","node":0}})"
                            "\n",
                            std::nextafter(low, 0), std::nextafter(high, 4));
    }
    folder.write("t.jsonl", text + R"({"summary":{"status":"satisfiable"}})"
                                   "\n");
    const Json result = folder.json({"solutions", "t.jsonl"});
    CHECK(result["clusters"] == Json::parse(R"([{"size": 2, "ranges": {"x": [0.5, 1.5]}},
                                                {"size": 1, "ranges": {"x": [3.0, 3.5]}}])"));
    CHECK(result["volume_share"] == Approx(0.5));
    CHECK(result["interchangeable"].is_null());
}

} // namespace cptrace::test::solutions_test
