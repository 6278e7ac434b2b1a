#include <cptrace/solvers/backend.hpp>

namespace cptrace {

flatzinc::SolveResult Backend::solve_into(Sink& sink, const flatzinc::Instance& instance,
                                          const flatzinc::SolveOptions& options,
                                          flatzinc::SolveMonitor& monitor) const {
    Emitter emitter(sink, header(instance, options));
    flatzinc::SolveResult result = solve(instance, options, emitter, monitor);
    result.summary = emitter.finish(result.summary);
    return result;
}

flatzinc::Toolchain Backend::with_library(flatzinc::Toolchain toolchain) const {
    toolchain.library = library;
    return toolchain;
}

} // namespace cptrace
