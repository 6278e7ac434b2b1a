// Decides a formula of logic K with one search for each world.
#pragma once

#include "encoding.hpp"

#include <cptrace/solvers/reference/search/search.hpp>

namespace systems::modal {

struct World {
    /// The propositions that are true in it.
    std::vector<std::string> truths;
    /// The formulas of the worlds that it reaches.
    std::vector<Formula> successors;
};

class Worlds {
public:
    Worlds(Formulas& formulas, EncodingOptions options, const std::atomic<bool>& stop)
        : formulas_(formulas), options_(options), stop_(stop) {}

    /// `source` is the text of the formula, for the trace.
    [[nodiscard]] cptrace::Summary decide(Formula formula, const cptrace::SourceFile& source,
                                          const cptrace::reference::Recording& recording);
    /// A line for each world of the model of a satisfiable formula, which holds in `w0`.
    [[nodiscard]] std::string model_text(Formula formula) const;

private:
    cptrace::reference::SearchResult open(Formula formula, cptrace::reference::Recording recording);
    /// Whether the worlds exist that these values of the boxes call for. It lists them in `world`.
    bool has_successors(const Encoding& encoding, cptrace::reference::Solver& solver, World& world);
    cptrace::FrameId path_of(Formula formula);

    Formulas& formulas_;
    EncodingOptions options_;
    const std::atomic<bool>& stop_;
    /// No world for a formula that is unsatisfiable.
    std::map<Formula, std::optional<World>> decided_;
    std::uint64_t opened_ = 0;

    cptrace::Emitter* emitter_ = nullptr;
    cptrace::FileId file_ = cptrace::FileId::none;
    cptrace::EnumerationId values_ = cptrace::EnumerationId::none;
    std::map<std::uint32_t, cptrace::FrameId> paths_;
};

} // namespace systems::modal
