// What the tests of bench share.
#pragma once

#include "workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test {

/// A sanitizer needs more address space than any limit allows.
#ifdef CPTRACE_SANITIZED
inline const Arguments bench_command{"bench", "--memory-limit", "0"};
#else
inline const Arguments bench_command{"bench"};
#endif

/// The shortest Golomb ruler with `m` marks, by a search whose order depends on the seed.
inline const std::string random_ruler = R"(int: m; array [1..m] of var 0..m * m: mark;
constraint mark[1] = 0 /\ forall (i in 1..m - 1) (mark[i] < mark[i + 1]);
constraint forall (a, b, c, d in 1..m where a < b /\ c < d /\ (a < c \/ (a = c /\ b < d)))
  (mark[b] - mark[a] != mark[d] - mark[c]);
solve :: int_search(mark, input_order, indomain_random) minimize mark[m];
)";

/// The runs of a bench's JSON, without their times.
inline Json answers_in(Json bench) {
    for (Json& run : bench["runs"]) {
        for (const char* const key : {"cpu_seconds", "compile_seconds", "checked"}) {
            run.erase(key);
        }
    }
    return bench["runs"];
}

} // namespace cptrace::test
