#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <cptrace/schema/state.hpp>
#include <cptrace/solvers/gecode/adapter.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <gecode/minimodel.hh>
#include <gecode/search.hh>

namespace cptrace::test::adapter_test {

using namespace Gecode;
using Values = std::vector<std::int64_t>;

/// A Golomb ruler, with a Boolean, a set and a float that follow its marks.
class Ruler : public IntMinimizeSpace {
public:
    Ruler(int length, const IntValBranch& values, gecode::Tracer* trace)
        : marks(*this, 5, 0, length) {
        const BoolVar early(*this, 0, 1);
        const SetVar chosen(*this, IntSet::empty, IntSet(0, 2));
        const FloatVar real(*this, 0, 100);
        rel(*this, marks[0] == 0);
        if (trace != nullptr) {
            trace->variables(*this, "marks", marks);
            trace->variables(*this, "early", early);
            trace->variables(*this, "chosen", chosen);
            // Scopes this long are kept in another way.
            trace->variables(*this, "spare", BoolVarArgs(*this, 70, 0, 1));
            trace->variables(*this, "real", real);
        }
        rel(*this, marks, IRT_LE);
        IntVarArgs distances;
        if (trace != nullptr) {
            trace->constraint(*this, "distances", marks);
        }
        for (int i = 0; i < marks.size(); ++i) {
            for (int j = i + 1; j < marks.size(); ++j) {
                distances << expr(*this, marks[j] - marks[i]);
            }
        }
        distinct(*this, distances);
        if (trace != nullptr) {
            trace->constraint(*this, "followers");
        }
        rel(*this, marks[1], IRT_LE, 3, early);
        channel(*this, real, marks[2]);
        cardinality(*this, chosen, 2, 2);
        branch(*this, marks, INT_VAR_AFC_SIZE_MAX(), values);
        branch(*this, chosen, SET_VAL_MIN_INC());
    }
    Ruler(Ruler& other) : IntMinimizeSpace(other) { marks.update(*this, other.marks); }
    Space* copy() override { return new Ruler(*this); }
    [[nodiscard]] IntVar cost() const override { return marks[4]; }

    IntVarArray marks;
};

template <class Engine>
Values marks_of_solutions(Engine& engine) {
    Values values;
    while (const std::unique_ptr<Ruler> solution{engine.next()}) {
        for (const IntVar& mark : solution->marks) {
            values.push_back(mark.val());
        }
    }
    return values;
}

Values marks_in_trace(const std::string& path) {
    const auto source = open_trace(path);
    ObservedState state(source->catalog(), true);
    Values values;
    for (EventBatch batch; source->next(batch);) {
        for (const Event& event : batch.events) {
            state.apply(batch, event);
            for (std::uint32_t mark = 0; mark < 5 && event.port == Port::solution; ++mark) {
                REQUIRE(state.domain(VariableId{mark}).values.is_single());
                values.push_back(state.domain(VariableId{mark}).values.min());
            }
        }
    }
    return values;
}

template <template <class> class Plain, template <class> class Traced>
Summary compare(const Workspace& folder, int length, const IntValBranch& values) {
    Search::Options options;
    options.c_d = 1;
    Ruler plain(length, values, nullptr);
    Plain<Ruler> plain_engine(&plain, options);
    const Values expected = marks_of_solutions(plain_engine);

    gecode::Tracer trace(folder.path("t.cptrace"));
    Ruler traced(length, values, &trace);
    Traced<Ruler> engine(&traced, trace);
    CHECK(marks_of_solutions(engine) == expected);
    Summary summary = trace.finish();
    CHECK(summary.nodes == std::max<std::uint64_t>(plain_engine.statistics().node, 1));
    CHECK(summary.failures == plain_engine.statistics().fail);
    CHECK(marks_in_trace(folder.path("t.cptrace")) == expected);
    folder.text({"check", "t.cptrace"});
    return summary;
}

TEST_CASE(
    "a C++ model searches as it does on Gecode's own engines, and its trace has its solutions") {
    const Workspace folder;
    const auto [values, decision] = GENERATE(table<IntValBranch, std::string>(
        {{INT_VAL_MED(), "] != "}, {INT_VAL_SPLIT_MAX(), "] >= "}, {INT_VAL_MAX(), " in chosen"}}));
    CHECK(compare<DFS, gecode::DFS>(folder, 13, values).status == Status::satisfiable);
    CHECK_THAT(folder.text({"dump", "t.cptrace", "--port", "post"}), Contains(decision));
    CHECK_THAT(folder.text({"profile", "t.cptrace", "--by", "kind"}),
               Contains("after real") && Contains("distances") && Contains("followers"));

    // The shortest Golomb ruler with five marks has length 11 (OEIS A003022).
    const Summary best = compare<BAB, gecode::BAB>(folder, 20, values);
    CHECK(best.status == Status::optimal);
    CHECK(best.objective == Objective(std::int64_t{11}));
}

TEST_CASE("a C++ model with many branches at a node, or with no solution, is traced") {
    const Workspace folder;
    const int length = GENERATE(2, 10, 11);
    CHECK((compare<DFS, gecode::DFS>(folder, length, INT_VALUES_MIN()).status ==
           Status::unsatisfiable) == (length < 11));
}

} // namespace cptrace::test::adapter_test
