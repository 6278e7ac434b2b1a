#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/solvers/minizinc/source/model_outline.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::test::outline_test {

using Texts = std::vector<std::string>;

Texts conjuncts_of(const std::string& text) {
    Texts found;
    for (const auto& item : flatzinc::outline_model({{"m.mzn", text}}).constraints) {
        for (const flatzinc::Conjunct& each : item.conjuncts) {
            found.push_back(fmt::format("{}|{}", each.place.text, fmt::join(each.indices, ",")));
        }
    }
    return found;
}

TEST_CASE("an item is taken apart only where each part must hold") {
    CHECK(conjuncts_of(R"(constraint a /\ (b ∧ c) /\ not (d /\ e))") ==
          Texts{"a|", "b|", "c|", R"(not (d /\ e)|)"});
    for (const std::string whole :
         {R"(a /\ b \/ c)", R"(a -> b /\ c)", R"(a /\ b xor c)", R"(if a /\ b then c /\ d endif)",
          "forall (i in S) (p(i)) -> q", "exists (i in S) (p(i))", "forall([a, b])"}) {
        CHECK(conjuncts_of("constraint " + whole + ";") == Texts{whole + "|"});
    }
    CHECK(conjuncts_of("constraint forall (i, j in S where f(i, j), k = i + j) (a /\\ "
                       "forall([b | m in 1..k]));") == Texts{"a|i,j", "b|i,j,m"});
    CHECK(conjuncts_of(R"(constraint a /\ let { var int: t; constraint t > 0; } in b \/ c;)") ==
          Texts{"a|", R"(b \/ c|)"});
    CHECK(conjuncts_of("% constraint no;\n/* constraint no; */ string: s = \"\\(f(\";\")); "
                       "constraint no;\"; constraint 'a;b' % c;\n /\\ d") == Texts{"'a;b'|", "d|"});
}

TEST_CASE("an outline of any text stays inside it, however deep it nests") {
    Random random(1);
    const std::string model =
        read_file(example("bridge.mzn"), UINT32_MAX) + read_file(example("clinic.mzn"), UINT32_MAX);
    std::string text = model;
    for (int round = 0; round < 300; ++round) {
        text = random.mutated(round % 30 == 0 ? model : text);
        for (const auto& item : flatzinc::outline_model({{"m.mzn", text}}).constraints) {
            REQUIRE(text.compare(item.whole.first, 10, "constraint") == 0);
            std::size_t reached = item.whole.first;
            for (const flatzinc::Conjunct& each : item.conjuncts) {
                REQUIRE((reached <= each.place.first && each.place.first < each.place.end));
                reached = each.place.end;
            }
            REQUIRE((reached <= item.whole.end && item.whole.end <= text.size()));
        }
    }
    const std::string deep = std::string(100'000, '(') + "a" + std::string(100'000, ')');
    CHECK(conjuncts_of("constraint " + deep).size() == 1);
}

} // namespace cptrace::test::outline_test
