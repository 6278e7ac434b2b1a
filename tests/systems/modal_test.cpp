#include "../../examples/systems/modal/values.hpp"
#include "support/encodings.hpp"
#include "support/flatzinc_run.hpp"
#include "support/systems.hpp"

namespace cptrace::test::modal_test {

struct Tree {
    /// A proposition or a constant, or an operator as the program reads it.
    std::string symbol;
    std::vector<Tree> parts;

    [[nodiscard]] std::string text() const {
        return parts.empty() ? symbol
               : parts.size() == 1
                   ? symbol + " " + parts[0].text()
                   : "(" + parts[0].text() + " " + symbol + " " + parts[1].text() + ")";
    }
};

Tree random_tree(Random& random, int depth) {
    if (depth == 0 || random.one_in(9)) {
        return {random.one_in(15) ? random.pick<std::string>({"true", "false"})
                                  : random.pick<std::string>({"p", "q", "r"})};
    }
    if (random.one_in(2)) {
        return {random.pick<std::string>({"~", "~", "box", "dia"}),
                {random_tree(random, depth - 1)}};
    }
    return {random.pick<std::string>({"&", "&", "|", "->", "<->"}),
            {random_tree(random, depth - 1), random_tree(random, depth - 1)}};
}

using Claim = std::pair<const Tree*, bool>;
using Claims = std::vector<Claim>;

/// A textbook tableau on signed formulas. `settled` has the propositions, boxes and diamonds.
bool stays_open(Claims todo, Claims settled = {}) {
    if (todo.empty()) {
        const auto is_universal = [](Claim claim) {
            return (claim.first->symbol == "box") == claim.second;
        };
        return std::ranges::all_of(settled, [&](Claim claim) {
            if (claim.first->parts.empty() || is_universal(claim)) {
                return true;
            }
            Claims next;
            for (const Claim& other : settled) {
                if (other == claim || (!other.first->parts.empty() && is_universal(other))) {
                    next.emplace_back(other.first->parts.data(), other.second);
                }
            }
            return stays_open(next);
        });
    }
    const Tree& tree = *todo.back().first;
    const bool sign = todo.back().second;
    todo.pop_back();
    const auto with = [&](Claims more) {
        more.insert(more.begin(), todo.begin(), todo.end());
        return stays_open(more, settled);
    };
    const Tree* const left = tree.parts.data();
    if (tree.parts.size() == 2) {
        const Tree* const right = left + 1;
        if (tree.symbol == "<->") {
            return with({{left, true}, {right, sign}}) || with({{left, false}, {right, !sign}});
        }
        const Claim first{left, tree.symbol == "->" ? !sign : sign};
        return (tree.symbol == "&") == sign ? with({first, {right, sign}})
                                            : with({first}) || with({{right, sign}});
    }
    if (tree.symbol == "~") {
        return with({{left, !sign}});
    }
    const auto contradicts = [&](Claim claim) {
        return tree.parts.empty() && claim.first->symbol == tree.symbol && claim.second != sign;
    };
    if (tree.symbol == (sign ? "false" : "true") || std::ranges::any_of(settled, contradicts)) {
        return false;
    }
    settled.emplace_back(&tree, sign);
    return with({});
}

/// In a model as the program prints it, with one line for each world.
bool holds(const Tree& tree, const std::vector<std::string>& worlds, int world) {
    const std::string& line = worlds.at(world);
    const auto part = [&](std::size_t i) { return holds(tree.parts[i], worlds, world); };
    if (tree.parts.empty()) {
        return tree.symbol == "true" || line.find(tree.symbol) != std::string::npos;
    }
    if (tree.symbol == "box" || tree.symbol == "dia") {
        const std::vector<int> next = integers_after(">", line);
        const auto there = [&](int other) { return holds(tree.parts[0], worlds, other); };
        return tree.symbol == "box" ? std::ranges::all_of(next, there)
                                    : std::ranges::any_of(next, there);
    }
    return tree.symbol == "~"    ? !part(0)
           : tree.symbol == "&"  ? part(0) && part(1)
           : tree.symbol == "|"  ? part(0) || part(1)
           : tree.symbol == "->" ? !part(0) || part(1)
                                 : part(0) == part(1);
}

std::vector<Tree> random_formulas(unsigned count) {
    std::vector<Tree> formulas;
    for (unsigned seed = 0; seed < count; ++seed) {
        Random random(seed);
        Tree& formula = formulas.emplace_back(random_tree(random, 4));
        for (std::uint64_t more = 1 + random.below(4); more > 0; --more) {
            formula = {"&",
                       {formula,
                        {random.pick<std::string>({"box", "dia", "~"}), {random_tree(random, 4)}}}};
        }
    }
    return formulas;
}

TEST_CASE("the modal solver agrees with a tableau, and its models are models") {
    const std::vector<Tree> formulas = random_formulas(seeds(1000));
    std::string text;
    std::vector<bool> expected;
    for (const Tree& formula : formulas) {
        text += formula.text() + ";\n";
        expected.push_back(stays_open({{&formula, true}}));
    }
    CHECK(std::ranges::count(expected, true) > std::ssize(expected) / 5);
    CHECK(std::ranges::count(expected, false) > std::ssize(expected) / 5);
    Workspace folder;
    folder.write("all.txt", text);
    for (const Arguments& options : {Arguments{}, {"--basic"}, {"--no-factoring"}}) {
        std::vector<std::vector<std::string>> models;
        for (const std::string& line :
             pieces_of(system_output(folder, "modal", Arguments{"all.txt"} + options), '\n')) {
            line.starts_with(" ") ? models.back().push_back(line) : models.push_back({});
        }
        REQUIRE(models.size() == formulas.size());
        for (std::size_t i = 0; i < formulas.size(); ++i) {
            CAPTURE(options, formulas[i].text());
            REQUIRE(!models[i].empty() == expected[i]);
            REQUIRE((!expected[i] || holds(formulas[i], models[i], 0)));
        }
    }
}

/// The trace's counts. It must pass `check`.
Json traced(Workspace& folder, const std::string& formula, const Arguments& options = {}) {
    system_output(folder, "modal",
                  Arguments{folder.write("f.txt", formula), "--trace", "t.cptrace"} + options);
    folder.text({"check", "t.cptrace"});
    return folder.json({"info", "t.cptrace"});
}

TEST_CASE("the nested searches of a modal formula make one trace that keeps the rules") {
    Workspace folder;
    int most_worlds = 0;
    for (const Tree& formula : random_formulas(seeds(60))) {
        CAPTURE(formula.text());
        const Json info = traced(folder, formula.text());
        CHECK(info["solutions"] == (stays_open({{&formula, true}}) ? 1 : 0));
        most_worlds = std::max(most_worlds, info["ports"]["annotation"].get<int>());
    }
    CHECK(most_worlds > 2);
}

TEST_CASE("the modal solver opens the worlds that Brand, Gennari and de Rijke describe") {
    Workspace folder;
    const auto worlds = [&](const std::string& formula, const Arguments& options) {
        const Json info = traced(folder, formula, options);
        return std::tuple<std::string, int, int>(info["status"], info["ports"]["annotation"],
                                                 info["failures"]);
    };
    const std::string worked = "~box (p | false) & (box r | box p)";
    CHECK(worlds(worked, {"--no-factoring"}) == std::tuple("satisfiable", 3, 1));
    CHECK(worlds(worked, {}) == std::tuple("satisfiable", 2, 0));
    CHECK(system_output(folder, "modal", {"f.txt"}) == "satisfiable\n  w0: {} -> w1\n  w1: {r}\n");
    CHECK(worlds("box p & ~box p", {}) == std::tuple("unsatisfiable", 1, 1));
    CHECK(worlds("box p & ~box p", {"--no-factoring"}) == std::tuple("unsatisfiable", 2, 1));

    // One box is needed, and only if no proposition will
    // do.
    CHECK(system_output(folder, "modal",
                        {folder.write("f.txt", "dia a | dia b | c; dia a | dia b")}) ==
          "satisfiable\n  w0: {c}\nsatisfiable\n  w0: {} -> w1\n  w1: {b}\n");
    CHECK(system_output(folder, "modal",
                        {folder.write("f.txt", "box (p -> q) -> box p -> box q; box p -> p"),
                         "--valid"}) == "valid\nnot valid\n  w0: {}\n");
}

TEST_CASE("the table of a minimising clause has the five published tuples") {
    const std::vector<std::int64_t> cells = systems::modal::link_table();
    std::multiset<std::string> tuples;
    for (std::size_t i = 0; i < cells.size(); i += 4) {
        std::string tuple;
        for (const std::int64_t value : std::span(cells).subspan(i, 4)) {
            tuple += std::string_view("01u").at(value - systems::modal::no);
        }
        tuples.insert(tuple);
    }
    CHECK(tuples == std::multiset<std::string>{"0010", "0110", "1110", "101u", "10u0"});
}

TEST_CASE("formulas are read however they were saved, and an error has its place") {
    Workspace folder;
    for (const auto& [form, bytes] : saved_forms(U"% Eliëns\n¬p & <>q\n")) {
        CAPTURE(form);
        CHECK(system_output(folder, "modal", {folder.write("a b.txt", bytes)}) ==
              "satisfiable\n  w0: {} -> w1\n  w1: {q}\n");
    }
    CHECK_THAT(refusal_of("modal", "p &\n  (q | )"),
               Contains("t.txt:2:8: expected a formula, but found `)`"));
    CHECK_THAT(refusal_of("modal", "p q"), Contains("t.txt:1:3: expected an operator"));
    CHECK_THAT(refusal_of("modal", std::string(100'000, '(')),
               Contains("t.txt:1:502: the formula is nested more than 500 deep"));
    std::string deepest;
    for (int i = 0; i < 500; ++i) {
        deepest += "<>";
    }
    CHECK_THAT(system_output(folder, "modal", {folder.write("f.txt", deepest + "p")}),
               EndsWith("w500: {p}\n"));
    check_mutations("modal", "~box (p | false) & ([]r <-> dia p); % note\np -> q", seeds(200));
}

TEST_CASE("a modal search that runs out of time gives no verdict") {
    constexpr int holes = 14;
    std::string text = "true";
    for (int i = 0; i <= holes; ++i) {
        text += " & (false";
        std::string apart;
        for (int h = 0; h < holes; ++h) {
            const auto in = [h](int pigeon) { return "p" + std::to_string(pigeon * holes + h); };
            text += " | " + in(i);
            for (int j = 0; j < i; ++j) {
                apart += " & ~(" + in(i) + " & " + in(j) + ")";
            }
        }
        text += ")" + apart;
    }
    Workspace folder;
    const Outcome outcome =
        run_system(folder, "modal", {folder.write("f.txt", "dia (" + text + ")"), "-t", "200"});
    CHECK((outcome.exit_code == 1 && outcome.output.starts_with("unknown")));
}

} // namespace cptrace::test::modal_test
