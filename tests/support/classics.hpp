// The classic CHR programs of examples/rules/classics, with queries to test and to time.
#pragma once

#include "workspace.hpp"

namespace cptrace::test {

struct Classic {
    std::string name;
    std::vector<std::string> queries;
    /// One query at two sizes, the second ten times the first.
    std::string small;
    std::string large;

    [[nodiscard]] std::string file() const { return example("rules/classics/" + name + ".pl"); }
};

/// Queens takes exponential time, so its larger size is one whose tree is over ten times as large.
inline const std::vector<Classic> classics{
    {"leq",
     {"leq(A,B), leq(B,C), leq(C,D)", "leq(A,B), leq(B,C), leq(C,A), leq(C,D)", "cycle(12)",
      "leq(A,B), leq(C,D), B = C, (D = A ; true)"},
     "cycle(8)",
     "cycle(80)"},
    {"gcd",
     {"gcd(12), gcd(27)", "gcd(0)", "gcd(300000000000000000000000), gcd(700000000000000000000000)"},
     "gcd(3), gcd(1000000)",
     "gcd(3), gcd(10000000)"},
    {"primes", {"candidate(300)"}, "candidate(2000)", "candidate(20000)"},
    {"fibonacci", {"up_to(1)", "up_to(500)"}, "up_to(5000)", "up_to(50000)"},
    {"memo", {"paths(2,3,N)", "paths(14,12,N)"}, "paths(40,100,_)", "paths(400,100,_)"},
    {"union_find",
     {"make(1), make(2), make(3), union(1,2), find(2,X), find(3,Y)", "scatter(200)"},
     "scatter(10000)",
     "scatter(100000)"},
    {"shortest_paths", {"ring(14)"}, "ring(12)", "ring(120)"},
    {"queens", {"queens(3)", "queens(6)"}, "(queens(7), fail ; true)", "(queens(9), fail ; true)"},
    {"merge_sort", {"shuffled(64)", "shuffled(45)"}, "shuffled(2000)", "shuffled(20000)"},
    {"exchange_sort", {"reversed(20)"}, "reversed(20)", "reversed(200)"},
    {"parser", {"brackets(8)"}, "brackets(12)", "brackets(120)"},
    {"machine", {"count(100)"}, "count(10000)", "count(100000)"},
};

} // namespace cptrace::test
