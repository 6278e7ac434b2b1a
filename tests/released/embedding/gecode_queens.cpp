// A Gecode model in C++. The lines with `trace` are all that tracing adds.
#include <cptrace/solvers/gecode/adapter.hpp>

#include <iostream>

using namespace Gecode;

class Queens : public Space {
public:
    Queens(int n, cptrace::gecode::Tracer& trace) : q_(*this, n, 0, n - 1) {
        trace.variables(*this, "q", q_);

        trace.constraint(*this, "rows");
        distinct(*this, q_);

        trace.constraint(*this, "diagonals");
        distinct(*this, IntArgs::create(n, 0, 1), q_, IPL_DOM);
        distinct(*this, IntArgs::create(n, 0, -1), q_, IPL_DOM);

        branch(*this, q_, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
    }
    Queens(Queens& other) : Space(other) { q_.update(*this, other.q_); }
    Space* copy() override { return new Queens(*this); }

private:
    IntVarArray q_;
};

int main() try {
    cptrace::gecode::Tracer trace("gecode_queens.cptrace");
    Queens model(10, trace);
    cptrace::gecode::DFS<Queens> engine(&model, trace);
    int solutions = 0;
    while (const Queens* solution = engine.next()) {
        ++solutions;
        delete solution;
    }
    std::cout << solutions << " solutions\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
