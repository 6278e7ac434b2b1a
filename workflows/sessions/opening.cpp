#include <cptrace/workflows/sessions/opening.hpp>

#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/workflows/conflict/folded.hpp>
#include <cptrace/workflows/replay/replay.hpp>

namespace cptrace {

SessionOptions with_solvers(SessionOptions options) {
    options.read_arguments = flatzinc::stored_arguments;
    options.make_replayer = replayer_maker();
    options.find_folded = folded_constraints;
    return options;
}

} // namespace cptrace
