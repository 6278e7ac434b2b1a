#include "common/run.hpp"
#include "phases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

namespace systems::folding {
namespace {

cptrace::flatzinc::ModelRequest request_for(const Arguments& arguments) {
    const std::filesystem::path models = FOLDING_MODELS;
    if (!arguments.has("energies")) {
        return {{models / "squares.mzn", arguments.files.front()}};
    }
    return {{models / "protein.mzn", arguments.files.front(), arguments.text("energies")},
            {"spacing = Squares;"}};
}

std::string phase_trace(std::filesystem::path trace, int phase) {
    return trace.empty() ? trace
                         : trace.replace_filename(fmt::format("{}-{}{}", trace.stem().string(),
                                                              phase, trace.extension().string()));
}

std::string fold_text(const Fold& fold) {
    std::string text = fmt::format("energy = {};\nposition = [|", fold.energy);
    for (std::span rest = fold.positions; !rest.empty(); rest = rest.subspan(3)) {
        text += fmt::format("\n  {} |", fmt::join(rest.first(3), ", "));
    }
    return text + "];\n";
}

int fold_protein(const Arguments& arguments) {
    const PhaseOptions options{arguments.number("phase-size", PhaseOptions().unknowns, 1, 1000),
                               arguments.number("cut-every", PhaseOptions().cut_every, 0, 1000)};
    const Deadline deadline(arguments);
    Folder folder(request_for(arguments), options, deadline.stop);
    cptrace::Summary summary;
    int phases = 0;
    while (const std::optional<Stretch> stretch = folder.next_stretch()) {
        with_trace(phase_trace(arguments.text("trace"), ++phases), arguments.files.front(),
                   cptrace::Goal::minimize, [&](const auto& recording) {
                       return summary = folder.fold(*stretch, recording);
                   });
        std::cerr << fmt::format(
            "Phase {}, residues {} to {}: {} in {} nodes\n", phases, stretch->low, stretch->high,
            summary.solutions == 0 ? "no fold"
                                   : "energy " + cptrace::objective_text(summary.objective),
            summary.nodes);
        if (summary.solutions == 0 || !summary.stopped_by.empty()) {
            break;
        }
    }
    const bool stopped = !summary.stopped_by.empty();
    const std::optional<Fold>& best = folder.best();
    if (!best) {
        throw NoResult(stopped ? "the search was stopped before it found a fold" : no_fold);
    }
    std::cout << (stopped ? "% The search was stopped, so a lower energy may exist.\n"
                  : phases == 1 && summary.status == cptrace::Status::optimal
                      ? "% No fold has a lower energy.\n"
                      : "% The search is heuristic, so a lower energy may exist.\n")
              << fold_text(*best);
    return stopped ? 1 : 0;
}

} // namespace
} // namespace systems::folding

int main(int argc, char** argv) {
    using namespace systems;
    return run_command(
        argc, argv,
        {"fold",
         "PROTEIN.dzn",
         "Folds a protein on the face-centred cubic lattice.",
         {{"energies", "FILE",
           "MiniZinc data that sets `potential` (default: a hydrophobic table)"},
          {"phase-size", "N", "The most torsions that one phase decides (default 10)"},
          {"cut-every", "N", "Try the heuristic cut after so many (default 3; 0 is never)"},
          {"trace", "FILE", "Record each phase, with its number added to this name"},
          time_limit_option}},
        folding::fold_protein);
}
