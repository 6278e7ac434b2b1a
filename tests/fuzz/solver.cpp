// Fuzzes the readers of what an outside solver prints, and of Chuffed's log of implications.
#include <cptrace/analyzers/nogoods/nogood_themes.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/solvers/external/chuffed/implications.hpp>
#include <cptrace/solvers/external/solver_output.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/tracer/cpprofiler/path_names.hpp>

namespace {

using namespace cptrace;

flatzinc::Instance small_instance() {
    flatzinc::Instance instance{"m.fzn"};
    instance.model = flatzinc::parse(
        R"(var 1..5: x :: output_var; var {1, 3, 9}: y; var bool: b; var set of 1..3: s :: output_var;
        var float: f :: output_var; array [1..2] of var int: a :: output_array([1..2]) = [x, y];
        constraint int_lin_eq_reif([2, -1], [x, y], 1, b); constraint fzn_all_different_int(a);
        constraint bool_clause([b], []); constraint int_times(x, x, y); solve minimize y;)",
        instance.name);
    flatzinc::ModelFiles files;
    instance.description = flatzinc::describe(instance.model, files, {}, {});
    return instance;
}

void read_output(const flatzinc::Model& model, std::string text) try {
    const external::SolverInput input = external::input_for(model, {});
    external::SolverOutput(model, input).read(text, true);
} catch (const Error&) {
}

void read_log(const flatzinc::Instance& instance, std::string text) try {
    external::Glossary glossary(instance);
    (void)glossary.renamed(text);
    external::chuffed::Implications log(instance, glossary);
    log.add(text);
    log.end();
    while (log.take(INT32_MAX)) {
    }
} catch (const Error&) {
}

void read_annotation(const Catalog& catalog, const std::string& text) {
    (void)ConflictAnalysis::read(text);
    (void)Progress::read(text);
    const std::array events{Event{.port = Port::nogood, .extra = 1}};
    const std::array extras{Extra{cpprofiler::as_clause(text)}};
    NogoodThemes(catalog).consume({.events = events, .extras = extras});
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const flatzinc::Instance instance = small_instance();
    const std::string text(data, data + size);
    read_output(instance.model, text);
    read_log(instance, text);
    read_annotation(instance.description.catalog, text);
    (void)cpprofiler::PathNames().name_for("X_INTRODUCED_1_", text);
    return 0;
}
