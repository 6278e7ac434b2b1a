// Other solvers, free search, and more work by the compiler.
#include <cptrace/workflows/changes/kinds.hpp>

namespace cptrace::tuning {

std::vector<Candidate> flag_proposals(const std::vector<std::string>& other_solvers) {
    Change free{{"free-search", "let the solver choose its own search"}, "~2 search"};
    free.free_search = true;
    free.is_only_search = true;
    std::vector<Candidate> candidates;
    for (const bool is_free : {true, false}) {
        for (const std::string& name : other_solvers) {
            Change solver{{"solver", "solve with " + name}, "~1 solver"};
            solver.solver = name;
            candidates.push_back(is_free ? Candidate{{solver, free}} : Candidate{{solver}});
        }
    }
    candidates.push_back({{free}});
    for (const std::string level : {"-O2", "-O3"}) {
        Change compiler{{"compiler-level", "compile with " + level}, "~3 compiler"};
        compiler.compiler_flags = {level};
        candidates.push_back({{compiler}});
    }
    return candidates;
}

} // namespace cptrace::tuning
