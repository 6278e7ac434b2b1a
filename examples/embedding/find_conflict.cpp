// Prints the constraints that leave a MiniZinc model with no solution, as `cptrace conflict` does.
#include <cptrace/workflows/conflict/conflict.hpp>

#include <iostream>

int main(int argc, char** argv) try {
    cptrace::ConflictRequest request;
    request.model.files.assign(argv + 1, argv + argc);
    if (request.model.files.empty()) {
        std::cerr << "usage: find_conflict MODEL.mzn [DATA.dzn...]\n";
        return 2;
    }
    // Where the solver library is installed. The default is beside the `cptrace` on PATH.
    request.toolchain.prefix = CPTRACE_PREFIX;

    const cptrace::Conflict conflict = cptrace::find_conflict(request);
    if (conflict.verdict != cptrace::Verdict::unsatisfiable) {
        std::cout << (conflict.verdict == cptrace::Verdict::satisfiable
                          ? "The model has a solution.\n"
                          : "The search ended with no answer.\n");
        return 0;
    }
    std::cout << (conflict.minimal ? "A minimal conflict:\n"
                                   : "A conflict, perhaps not minimal:\n");
    for (const cptrace::Conflict::Member& member : conflict.members) {
        std::cout << "line " << member.item.line << ": " << member.item.text << "\n";
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 2;
}
