#include "support/catch.hpp"
#include "support/chr.hpp"
#include "support/encodings.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/tables/csv.hpp>
#include <cptrace/solvers/rules/tables/generate.hpp>
#include <cptrace/solvers/rules/tables/scheduler.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace cptrace::test::tables_test {

using rules::bit;
using rules::Mask;
using rules::RuleKind;
using rules::Table;
using rules::TableRule;
using Masks = std::vector<Mask>;

std::string table_file(const std::string& name) {
    return example("rules/tables/" + name + ".csv");
}

Table random_table(Random& random, std::size_t most_values) {
    Table table(std::vector<std::string>(1 + random.below(4), "c"));
    const std::size_t values = 1 + random.below(most_values);
    for (std::uint64_t rows = 1 + random.below(25); rows > 0; --rows) {
        std::vector<std::string> row(table.columns().size());
        std::ranges::generate(row, [&] { return std::to_string(random.below(values)); });
        table.add(row);
    }
    return table;
}

/// The values of the rows that lie within the domains.
Masks supported(const Table& table, const Masks& domains) {
    Masks found(domains.size());
    for (const rules::TableRow& row : table.rows()) {
        bool fits = true;
        for (std::size_t i = 0; i < row.size(); ++i) {
            fits = fits && (domains[i] & bit(row[i])) != 0;
        }
        for (std::size_t i = 0; fits && i < row.size(); ++i) {
            found[i] |= bit(row[i]);
        }
    }
    return found;
}

/// By the definition: every premise, against each way to weaken it.
std::map<Masks, Masks> minimal_rules(const Table& table, RuleKind kind,
                                     std::size_t most_conditions) {
    Masks whole;
    std::ranges::transform(table.columns(), std::back_inserter(whole), &rules::TableColumn::all);
    std::map<Masks, Masks> found;
    for (Masks allowed(whole.size(), 1); allowed.back() <= whole.back();) {
        Masks premise(whole.size());
        Masks conclusion = supported(table, allowed);
        bool usable = conclusion[0] != 0;
        for (std::size_t i = 0; i < whole.size(); ++i) {
            premise[i] = whole[i] & ~allowed[i];
            conclusion[i] = premise[i] == 0 ? whole[i] & ~conclusion[i] : 0;
            usable = usable && (kind == RuleKind::membership || premise[i] == 0 ||
                                std::has_single_bit(allowed[i]));
        }
        for (std::size_t i = 0; usable && i < whole.size(); ++i) {
            rules::for_each_bit(premise[i], [&](std::size_t value) {
                Masks wider = allowed;
                wider[i] |= kind == RuleKind::membership ? bit(value) : whole[i];
                std::ranges::transform(conclusion, supported(table, wider), conclusion.begin(),
                                       std::bit_and());
            });
        }
        const std::size_t conditions = whole.size() - std::ranges::count(premise, 0);
        if (usable && conditions <= most_conditions && conclusion != Masks(whole.size())) {
            found[premise] = conclusion;
        }
        for (std::size_t i = 0; ++allowed[i] > whole[i] && i + 1 < whole.size(); ++i) {
            allowed[i] = 1;
        }
    }
    return found;
}

struct Trail {
    void set(std::uint64_t& cell, std::uint64_t value) {
        saved.emplace_back(&cell, cell);
        cell = value;
    }

    std::vector<std::pair<std::uint64_t*, std::uint64_t>> saved;
};

/// Narrows the domains at random, down two branches at each node.
void require_arc_consistency(const Table& table, std::span<const TableRule> list,
                             rules::RuleScheduler& scheduler, Masks domains, Random& random,
                             int depth) {
    Trail trail;
    const Masks expected = supported(table, domains);
    const bool holds =
        scheduler.run(domains, trail, [&](std::size_t rule, std::size_t column, Mask values) {
            REQUIRE((values & ~list[rule].conclusion[column]) == 0);
            REQUIRE(std::ranges::equal(domains, list[rule].premise,
                                       [](Mask a, Mask b) { return (a & b) == 0; }));
        });
    REQUIRE(holds == (expected[0] != 0));
    REQUIRE((!holds || domains == expected));
    for (int branch = 0; holds && depth > 0 && branch < 2; ++branch) {
        Masks narrower = domains;
        for (Mask& domain : narrower) {
            const Mask part = domain & random.below(UINT64_MAX);
            domain = part != 0 && random.one_in(2) ? part : domain;
        }
        require_arc_consistency(table, list, scheduler, narrower, random, depth - 1);
    }
    for (; !trail.saved.empty(); trail.saved.pop_back()) {
        *trail.saved.back().first = trail.saved.back().second;
    }
}

TEST_CASE("each table has its published number of rules") {
    const auto [name, tuples, equality, membership] =
        GENERATE(table<std::string, int, int, int>({{"and", 4, 6, 6},
                                                    {"not", 2, 4, 4},
                                                    {"and3", 9, 16, 18},
                                                    {"equiv3", 9, 20, 26},
                                                    {"and6", 24, 41, 155},
                                                    {"msign", 16, 34, 54},
                                                    {"fork", 5, 12, 24},
                                                    {"tee", 4, 1, 1},
                                                    {"full_adder", 8, 52, 52},
                                                    {"allen", 409, 498, 26406},
                                                    {"digit_product", 100, 359, 0}}));
    CAPTURE(name);
    for (const auto& [kind, count] :
         {std::pair{"equality", equality}, {"membership", membership}}) {
        if (count > 0) {
            const Json made = Workspace().json(
                {"rules", "generate", table_file(name), "--kind", kind, "-o", "p.pl"});
            CHECK(made["rules"] == count);
            CHECK(made["tables"][0]["tuples"] == tuples);
        }
    }
}

TEST_CASE("the generated rules are those of the definition") {
    for (unsigned seed = 0; seed < seeds(100); ++seed) {
        Random random(seed);
        const Table table = random_table(random, 3);
        const std::size_t most = 1 + random.below(3);
        for (const RuleKind kind : {RuleKind::equality, RuleKind::membership}) {
            CAPTURE(seed, kind);
            std::map<Masks, Masks> made;
            for (const TableRule& rule : generate_rules(table, kind, most)) {
                REQUIRE(made.emplace(rule.premise, rule.conclusion).second);
            }
            REQUIRE(made == minimal_rules(table, kind, most));
        }
    }
}

TEST_CASE(
    "closure under the membership rules is arc consistency, with and without the redundant ones") {
    std::size_t dropped = 0;
    for (unsigned seed = 0; seed < seeds(300); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Table table = random_table(random, 6);
        const std::vector<TableRule> all = generate_rules(table, RuleKind::membership);
        const std::vector<TableRule> needed = without_redundant(table, all);
        dropped += all.size() - needed.size();
        REQUIRE(without_redundant(table, needed) == needed);
        Masks whole;
        std::ranges::transform(table.columns(), std::back_inserter(whole),
                               &rules::TableColumn::all);
        for (const std::vector<TableRule>* list : {&all, &needed}) {
            rules::RuleScheduler scheduler(std::make_shared<rules::RuleIndex>(table, *list));
            require_arc_consistency(table, *list, scheduler, whole, random, 4);
        }
    }
    CHECK(dropped > 0);
}

TEST_CASE("rules are thinned rightly when the values take several words") {
    Table table({"x", "y", "z"});
    for (int i = 0; i < 40; ++i) {
        table.add(std::vector{std::to_string(i), std::to_string(i), std::to_string(i)});
    }
    const std::vector<TableRule> all = generate_rules(table, RuleKind::membership);
    const std::vector<TableRule> needed = without_redundant(table, all);
    CHECK(count_rules(table, all).conclusions == 40 * 6);
    CHECK(count_rules(table, needed).conclusions <= 40 * 4);
    Random random(1);
    rules::RuleScheduler scheduler(std::make_shared<rules::RuleIndex>(table, needed));
    require_arc_consistency(table, needed, scheduler, Masks(3, bit(40) - 1), random, 4);
}

TEST_CASE("generated programs give the published answers, here and under SWI-Prolog") {
    const std::string kind = GENERATE("equality", "membership");
    const Workspace folder;
    Arguments command{"rules", "generate", "--kind", kind, "-o", "made.pl"};
    for (const char* name : {"and3", "full_adder", "arrow", "ell", "fork", "line"}) {
        command.push_back(table_file(name));
    }
    folder.text(command);
    const Arguments files{folder.path("made.pl"), example("rules/scene.pl")};
    const Arguments queries{
        "and3(X,Y,Z), and3(T,U,Z), without(Z,[f]), without(X,[u]), without(Y,[u])",
        "full_adder(1,X,Y,Z,0)", "scene(AF,AI,AB,CB,CD,ED,EF)", "and3(X,X,Z), labelling([X,Z])"};
    std::vector<std::string> ours;
    for (const std::string& query : queries) {
        ours.push_back(our_transcript(files, query));
    }
    CHECK(ours == their_transcripts(files, queries));
    CHECK_THAT(ours[1], Contains("Z=1\n"));
    CHECK(ours[3] == "X=f\nZ=f\n--\nX=u\nZ=u\n--\nX=t\nZ=t\n--\n");
    if (kind == "membership") {
        CHECK(ours[0] == "T=t\nU=t\nX=t\nY=t\nZ=t\n--\n");
        CHECK(ours[2].empty());
        return;
    }
    CHECK_THAT(
        ours[0],
        Contains("dom(T,[f,u,t])\ndom(U,[f,u,t])\ndom(X,[f,t])\ndom(Y,[f,t])\ndom(Z,[u,t])\n"));
    for (const std::string name : {"AF", "ED", "CB", "AB", "CD", "AI", "EF"}) {
        const std::size_t at = ours[2].find("dom(" + name + ",[");
        REQUIRE(at != std::string::npos);
        const std::string domain = ours[2].substr(at, ours[2].find('\n', at) - at);
        CHECK_THAT(domain, Contains("plus") && Contains("minus"));
        CHECK((domain.find("left") != std::string::npos) ==
              (name == "AF" || name == "ED" || name == "CB"));
        CHECK((domain.find("right") != std::string::npos) == (name == "AB" || name == "CD"));
    }
}

TEST_CASE("Allen's relations have their published solutions") {
    const Workspace folder;
    folder.text({"rules", "generate", table_file("allen"), "--kind", "equality", "-o", "allen.pl"});
    const auto answers = [&](const std::string& more) {
        const Json run = folder.json({"rules", "run", "allen.pl", example("rules/story.pl"),
                                      "--query", "story(A,B,C), " + more + ", labelling([A,B,C])"});
        std::set<std::string> found;
        for (const Json& answer : run["answers"]) {
            std::vector<std::string> values;
            for (const Json& value : answer["bindings"]) {
                values.push_back(value.get<std::string>());
            }
            found.insert(fmt::format("{}", fmt::join(values, " ")));
        }
        CHECK(found.size() == run["answers"].size());
        return found;
    };
    CHECK(answers("true").size() == 20);
    CHECK(answers("dom(C,[o,s,d])") ==
          std::set<std::string>{"mi b o", "mi m s", "oi b o", "oi m o"});
}

TEST_CASE("any text in a table stays a value of the generated program") {
    Workspace folder;
    folder.write(
        "2 Odd\nname.csv",
        "A b,A b\n\"it's\",\"a,b). :- halt. %\"\nÉ,\"two\nlines\"\n007,-1.5\ndynamic,\\\n");
    folder.text({"rules", "generate", "2 Odd\nname.csv", "-o", "p.pl"});
    const Arguments files{folder.path("p.pl")};
    const std::string query =
        "table_2_odd_name(_A,_B), labelling([_A,_B]), format('~w ~w~n', [_A,_B])";
    const std::string expected =
        "it's a,b). :- halt. %\n--\nÉ two\nlines\n--\n007 -1.5\n--\ndynamic \\\n--\n";
    CHECK(our_transcript(files, query) == expected);
    CHECK(their_transcripts(files, {query}) == std::vector{expected});
}

TEST_CASE("a table reads alike however it was saved") {
    const auto rows_of = [](const Table& table) {
        std::set<std::string> rows;
        for (const rules::TableRow& row : table.rows()) {
            rows.insert(table.columns()[0].values[row[0]] + "|" +
                        table.columns().back().values[row.back()]);
        }
        return rows;
    };
    const std::u32string text =
        GENERATE(as<std::u32string>(), U"x,y,z\né,1,a b\nf,2,c\n", U"x;y;z\né;1,5;a b\nf;2,5;c",
                 U"x\ty\tz\né\t1\ta b\nf\t2\tc\n",
                 U"\"x\",\"y\",\"z\"\n\"é\",\"1,\"\"\n;\",\"a b\"\n f , 2 , \"c\" \n",
                 U"\nx,y,z\n\né,1,a b\n,,\nf,2,c\né,1,a b\nx,y,z\n",
                 U"A title,,,\nAnd a date\n,,,\nx,y,z,\né,1,a b,\nf,2,c,\n",
                 U"Gates, and more\nx,y,z\né,1,a b\nf,2,c\n", U"sep=;\nx;y;z\né;1;a b\nf;2;c\n",
                 U"Gates, wires, and more\nx;y;z\né;1;a b\nf;2;c\n");
    for (const auto& [form, bytes] : saved_forms(text)) {
        CAPTURE(form, bytes);
        Workspace folder;
        const rules::CsvTable read =
            rules::read_table(folder.path(folder.write("a table.csv", bytes)));
        CHECK(read.table.columns().size() == 3);
        CHECK(read.table.columns()[2].name == "z");
        CHECK(rows_of(read.table) == std::set<std::string>{"é|a b", "f|c"});
        const bool has_decimal_commas = text.find(U"1,5") != std::u32string::npos;
        CHECK(read.notes.size() == (has_decimal_commas ? 1 : 0));
    }
    const rules::CsvTable bare = rules::parse_table("0,0\n1,2\n", "t.csv");
    CHECK(bare.table.rows().size() == 2);
    CHECK(bare.notes.size() == 1);
    const rules::CsvTable untidy =
        rules::parse_table("```csv\nx,y\nkg,0\n10,0.0\n10.00,1\n0.50,100\n```\n", "t.csv");
    CHECK(untidy.table.columns()[0].values == Arguments{"kg", "10", "0.50"});
    CHECK(untidy.table.columns()[1].values == Arguments{"0", "1", "100"});
    CHECK_THAT(untidy.notes.at(0), Contains("column x has numbers, but one row has `kg`"));
}

TEST_CASE("a bad table is refused with its line, and leaves the output as it was") {
    std::string many_values = "x,y\n";
    std::string many_rules = "a,b,c,d\n";
    Random random(1);
    for (int i = 0; i < 2000; ++i) {
        many_values += fmt::format("{},1\n", i);
        many_rules += fmt::format("{},{},{},{}\n", random.below(30), random.below(30),
                                  random.below(30), random.below(30));
    }
    const std::vector<std::pair<std::string, std::string>> cases{
        {"x,y,z\n0,0,0\n\n0,1\n1,1,1\n", "t.csv:4: this row has 2 values, but line 1 has 3"},
        {"x,y\n0,0\n0,1,1\n1,1\n", "t.csv:3: this row has 3 values"},
        {"x,y\n0,0,0\n0,1,1\n1,1,1\n", "t.csv:2: this row has 3 values, but line 1 has 2"},
        {"x,y,z\n0,,0\n", "t.csv:2: this row has no value in column y"},
        {"x,y\n0,0\n1,\"1\n", "t.csv:3: this quote is never closed"},
        {"x,y\n", "t.csv:1: the table has no rows"},
        {"\n", "t.csv: the table has no rows"},
        {fmt::format("{}\n", fmt::join(Arguments(33, "x"), ",")),
         "t.csv:1: the table has 33 columns"},
        {many_values, "t.csv:66: column x has more than 64"},
        {many_rules, "--max-premise"}};
    for (const auto& [text, message] :
         std::span(cases).first(cases.size() - (seeds(10) < 10 ? 1 : 0))) {
        Workspace folder;
        folder.write("out.pl", "earlier");
        const Outcome outcome =
            folder.cptrace({"rules", "generate", folder.write("t.csv", text), "-o", "out.pl"});
        CHECK(outcome.exit_code == 2);
        CHECK_THAT(outcome.errors, Contains(message));
        CHECK(folder.read("out.pl") == "earlier");
    }
}

TEST_CASE("a garbled table is read or refused by name") {
    Random random(1);
    for (unsigned round = 0; round < seeds(3000); ++round) {
        const std::string text = random.mutated("Title\nx;y;\"z\"\n0;a;\"1;\"\"\"\n1;b;2\n1;a;2\n");
        CAPTURE(text);
        try {
            const rules::CsvTable read = rules::parse_table(text, "t.csv");
            CHECK_FALSE(read.table.rows().empty());
        } catch (const Error& error) {
            CHECK_THAT(error.what(), StartsWith("t.csv:"));
        }
    }
}

TEST_CASE("each reduction of the reference solver's rule table names its rule") {
    Workspace folder;
    folder.write("m.mzn", "include \"reference.mzn\"; var 0..1: x; var 0..1: y; var 0..2: z;\n"
                          "constraint table_by_rules([x, y, z], [|0,0,0|0,1,0|1,0,0|1,1,1|]);\n"
                          "solve :: int_search([z, x, y], input_order, indomain_max) satisfy;");
    CHECK(folder.json({"record", "m.mzn", "--solver", "reference", "-a", "-o",
                       "t.cptrace"})["solutions"] == 4);
    const Json named =
        folder.json({"sql", "t.cptrace",
                     "SELECT text FROM events WHERE port = 'reduce' AND constraint_id = 0"});
    REQUIRE(named["rows"].size() > 3);
    for (const Json& row : named["rows"]) {
        CHECK_THAT(row[0], StartsWith("rule "));
    }
    CHECK_THAT(named["rows"][1][0], EndsWith(": x3 = 1 -> x1 != 0, x2 != 0"));
}

} // namespace cptrace::test::tables_test
