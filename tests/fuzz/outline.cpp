// Fuzzes the readers of a MiniZinc model's items and loops, of an output model, and of the times
// that MiniZinc prints and that a trace keeps.
#include <cptrace/schema/compile_profile.hpp>
#include <cptrace/solvers/minizinc/naming/optionals.hpp>
#include <cptrace/solvers/minizinc/naming/written_types.hpp>
#include <cptrace/solvers/minizinc/profiling/compile_timing.hpp>
#include <cptrace/solvers/minizinc/source/free_locals.hpp>
#include <cptrace/solvers/minizinc/source/loop_advice.hpp>
#include <cptrace/solvers/minizinc/source/model_outline.hpp>
#include <cptrace/solvers/minizinc/source/progress_marks.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace::flatzinc;
    std::string text(data, data + size);
    (void)domains_behind(outline_model({{"m.mzn", text}}), {});
    (void)find_optionals(text);
    const ModelItems model({{"m.mzn", text}});
    (void)with_free_locals(model);
    (void)written_types(model);
    const LoopAdviser adviser(model);
    for (const ModelItem& item : model.items()) {
        (void)adviser.advise(item);
        (void)adviser.range_sizes(item);
    }
    (void)cptrace::CompileProfile::of(
        {.options = {{"compile-profile", text}, {"compile-line-1", text}}});
    (void)ProgressMarks(model).take_from(text);
    (void)take_line_times(text);
    return 0;
}
