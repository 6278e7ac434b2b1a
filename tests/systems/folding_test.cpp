#include "support/systems.hpp"

#include <fmt/format.h>

namespace cptrace::test::folding_test {

using Point = std::array<int, 3>;
using Chain = std::vector<Point>;

int distance(const Point& a, const Point& b, int power) {
    int sum = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const int d = std::abs(a.at(axis) - b.at(axis));
        sum += power == 1 ? d : d * d;
    }
    return sum;
}

/// Whether the last residue keeps the rules. A bend of 90 or 120 degrees spans a square of 4 or 6.
bool ends_well(const Chain& chain) {
    for (std::size_t back = 1; back < chain.size(); ++back) {
        const int square = distance(chain.back(), chain[chain.size() - 1 - back], 2);
        if (back == 1 ? square != 2 : back == 2 ? square != 4 && square != 6 : square <= 2) {
            return false;
        }
    }
    return true;
}

/// With -1 for a contact of two `L`, and -3 for one of `C` and `L`. Nothing if residues three apart
/// touch.
std::optional<int> energy_of(const Chain& chain, const std::string& residues, int mixed) {
    int energy = 0;
    for (std::size_t j = 2; j < chain.size(); ++j) {
        for (std::size_t i = 0; i + 2 <= j; ++i) {
            if (distance(chain[i], chain[j], 1) == 2 && j == i + 3) {
                return std::nullopt;
            }
            if (distance(chain[i], chain[j], 1) == 2 && residues[i] != 'G' && residues[j] != 'G') {
                energy += residues[i] == residues[j] ? -1 : mixed;
            }
        }
    }
    return energy;
}

int least_energy(Chain chain, const std::string& residues, int mixed) {
    if (chain.size() == residues.size()) {
        return energy_of(chain, residues, mixed).value_or(0);
    }
    int least = 0;
    const Point last = chain.back();
    chain.emplace_back();
    for (int code = 0; code < 27; ++code) {
        chain.back() = {last[0] + code % 3 - 1, last[1] + code / 3 % 3 - 1, last[2] + code / 9 - 1};
        least = ends_well(chain) ? std::min(least, least_energy(chain, residues, mixed)) : least;
    }
    return least;
}

/// Of what `fold` prints. It must keep the rules.
Chain chain_in(const std::string& output) {
    const std::vector<int> numbers = integers_after("position", output);
    Chain chain;
    for (std::size_t i = 0; i + 2 < numbers.size(); i += 3) {
        chain.push_back({numbers[i], numbers[i + 1], numbers[i + 2]});
        CHECK(ends_well(chain));
    }
    return chain;
}

std::string protein(const std::string& residues,
                    const std::string& known = "helices = []; strands = []; bridges = [];") {
    std::string text = "residue = [";
    for (const char letter : residues) {
        text += {letter, ','};
    }
    return text + "];\n" + known;
}

TEST_CASE("the lattice has the known numbers of chains, under each encoding of spacing",
          "[minizinc]") {
    Workspace folder;
    const auto chains = [&](int n, const std::string& spacing) {
        folder.write("m.mzn", "include \"lattice.mzn\"; solve :: int_search(direction, "
                              "input_order, indomain_min) satisfy; output [];");
        return folder
            .json({"record", "-a", "m.mzn", "-I", system_file("folding"), "--level", "search", "-o",
                   "t.cptrace", "-D",
                   fmt::format("n = {}; anchor = 1; spacing = {};", n, spacing)})["solutions"]
            .get<int>();
    };
    int n = 3;
    for (const int expected : {6, 34, 194, 1078, 5958, 32782}) {
        CHECK(chains(n++, "Squares") == expected);
    }
    CHECK(chains(7, "Halves") == 5958);
    CHECK(chains(7, "Cases") == 5958);
}

TEST_CASE("an exact fold has the energy that brute force finds, with the user's table too",
          "[minizinc]") {
    Workspace folder;
    const std::string residues = "LCGLLGCL";
    folder.write("p.dzn", protein(residues));
    folder.write("table.dzn", "potential = array2d(Amino, Amino, [if G in {a, b} then 0 elseif a = "
                              "b then -1 else -3 endif | a, b in Amino]);");
    for (const int mixed : {-1, -3}) {
        const std::string output =
            system_output(folder, "fold",
                          Arguments{"p.dzn", "--cut-every", "0"} +
                              (mixed == -1 ? Arguments{} : Arguments{"--energies", "table.dzn"}));
        const int least = least_energy({{0, 0, 0}, {1, 1, 0}}, residues, mixed);
        CHECK_THAT(output,
                   StartsWith(fmt::format("% No fold has a lower energy.\nenergy = {};", least)));
        CHECK((energy_of(chain_in(output), residues, mixed) == least));
    }
    const Json bench =
        folder.json({"bench", system_file("folding/squares.mzn"), system_file("folding/halves.mzn"),
                     system_file("folding/cases.mzn"), "--data", "p.dzn", "--seeds", "1",
                     "--memory-limit", "0", "-o", "b.sqlite"});
    REQUIRE(bench["runs"].size() == 3);
    for (const Json& run : bench["runs"]) {
        CHECK((run["status"] == "optimal" &&
               run["objective"] == least_energy({{0, 0, 0}, {1, 1, 0}}, residues, -1)));
    }
}

TEST_CASE("a phased fold keeps its helices, strands and bridges, and its trace shows the cut",
          "[minizinc]") {
    Workspace folder;
    folder.write("p.dzn", protein("LLGLLGLLCLGLLLGCL",
                                  "helices = [1..6]; strands = [11..15]; bridges = [{9, 3}];"));
    const std::string output = system_output(
        folder, "fold", {"p.dzn", "--phase-size", "5", "--cut-every", "1", "--trace", "t.cptrace"});
    CHECK_THAT(output, StartsWith("% The search is heuristic"));
    const Chain chain = chain_in(output);
    REQUIRE(chain.size() == 17);
    CHECK(distance(chain[2], chain[8], 1) <= 6);
    // In a helix or a strand, each run of four residues has the same shape. A strand goes further.
    const auto span = [&](std::size_t first) {
        return distance(chain[first - 1], chain[first + 2], 2);
    };
    CHECK((span(1) == span(2) && span(2) == span(3) && span(11) == span(12) && span(11) > span(1)));
    folder.text({"check", "t-1.cptrace"});
    folder.text({"check", "t-2.cptrace"});
    const Json first = folder.json({"info", "t-1.cptrace"});
    CHECK((first["ports"]["skipped"] > 0 && first["status"] == "satisfiable"));

    folder.write("p.dzn",
                 protein("LLLLLLLLLL", "helices = []; strands = [1..10]; bridges = [{1, 10}];"));
    const Outcome straight = run_system(folder, "fold", {"p.dzn"});
    CHECK(straight.exit_code == 1);
    CHECK_THAT(straight.errors, Contains("no fold has"));
    folder.write("p.dzn", protein("LLLLL", "helices = [3..9]; strands = []; bridges = [];"));
    CHECK_THAT(run_system(folder, "fold", {"p.dzn"}).errors,
               Contains("3..9 in helices or strands must be a range"));
}

} // namespace cptrace::test::folding_test
