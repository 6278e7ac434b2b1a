#include "plain_gecode.hpp"

#include <gecode/flatzinc.hh>
#include <gecode/search.hh>

#include <memory>
#include <sstream>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#include <sanitizer/lsan_interface.h>
#define CPTRACE_LEAKS_CHECKED
#endif
#endif

namespace cptrace::test {
namespace {

using Gecode::FlatZinc::FlatZincSpace;

template <class Iterator>
RangeSet ranges_of(Iterator ranges) {
    RangeSet result;
    for (; ranges(); ++ranges) {
        result.add(RangeSet{{ranges.min(), ranges.max()}}.ranges());
    }
    return result;
}

class Parsed {
#ifdef CPTRACE_LEAKS_CHECKED
    /// Gecode's own parser and branchers leak.
    __lsan::ScopedDisabler unchecked_;
#endif

public:
    explicit Parsed(const std::string& flatzinc) {
        std::istringstream text(flatzinc);
        std::ostringstream errors;
        space.reset(Gecode::FlatZinc::parse(text, printer, errors, nullptr, random_));
        if (!space) {
            throw std::runtime_error(errors.str());
        }
    }

    [[nodiscard]] NamedDomains domains(const FlatZincSpace& at) const {
        NamedDomains result;
        for (int i = 0; i < at.iv.size(); ++i) {
            result[printer.intVarName(i)] = {ranges_of(Gecode::IntVarRanges(at.iv[i]))};
        }
        for (int i = 0; i < at.bv.size(); ++i) {
            result[printer.boolVarName(i)] = {{{at.bv[i].min(), at.bv[i].max()}}};
        }
        for (int i = 0; i < at.sv.size(); ++i) {
            result[printer.setVarName(i)] = {ranges_of(Gecode::SetVarLubRanges(at.sv[i])),
                                             ranges_of(Gecode::SetVarGlbRanges(at.sv[i]))};
        }
        return result;
    }

    void impose(const NamedDecision& decision) {
        using namespace Gecode;
        constexpr std::array relations{IRT_EQ, IRT_NQ, IRT_LE, IRT_LQ, IRT_GR, IRT_GQ};
        const auto value = static_cast<int>(decision.value);
        for (int i = 0; i < space->iv.size(); ++i) {
            if (printer.intVarName(i) == decision.variable) {
                return rel(*space, space->iv[i], relations.at(number(decision.relation)), value);
            }
        }
        for (int i = 0; i < space->bv.size(); ++i) {
            if (printer.boolVarName(i) == decision.variable) {
                return rel(*space, space->bv[i], relations.at(number(decision.relation)), value);
            }
        }
        for (int i = 0; i < space->sv.size(); ++i) {
            if (printer.setVarName(i) == decision.variable) {
                return dom(*space, space->sv[i],
                           decision.relation == Relation::includes ? SRT_SUP : SRT_DISJ, value);
            }
        }
        throw std::runtime_error("Gecode has no variable " + decision.variable);
    }

    Gecode::FlatZinc::Printer printer;
    std::unique_ptr<FlatZincSpace> space;

private:
    Gecode::Rnd random_{0U};
};

/// Keeps the domains at the wanted nodes, and stops the search after the last.
class Watcher final : public Gecode::SearchTracer, public Gecode::Search::Stop {
public:
    Watcher(const Parsed& model, const std::set<std::uint64_t>& wanted)
        : model_(model), wanted_(wanted) {}

    void init() override {}
    void round(unsigned /*engine*/) override {}
    void skip(const EdgeInfo& /*edge*/) override {}
    void done() override {}
    void node(const EdgeInfo& /*edge*/, const NodeInfo& info) override {
        if (info.type() != FAILED && wanted_.contains(seen_++)) {
            found[seen_ - 1] = model_.domains(static_cast<const FlatZincSpace&>(info.space()));
        }
    }
    bool stop(const Gecode::Search::Statistics& /*statistics*/,
              const Gecode::Search::Options& /*options*/) override {
        return found.size() == wanted_.size();
    }

    std::map<std::uint64_t, NamedDomains> found;

private:
    const Parsed& model_;
    const std::set<std::uint64_t>& wanted_;
    std::uint64_t seen_ = 0;
};

template <template <class> class Engine>
void exhaust(FlatZincSpace& root, const Gecode::Search::Options& options) {
    Engine<FlatZincSpace> engine(&root, options);
    while (std::unique_ptr<FlatZincSpace>(engine.next())) {
    }
}

bool rules_out(const Domain& domain, const NamedDecision& claim) {
    return claim.relation == Relation::excludes ? domain.required.contains(claim.value)
                                                : !domain.values.contains(claim.value);
}

} // namespace

std::map<std::uint64_t, NamedDomains> domains_in_search(const std::string& flatzinc,
                                                        const std::set<std::uint64_t>& wanted) {
    Parsed model(flatzinc);
    Gecode::FlatZinc::FlatZincOptions defaults("test");
    std::ostringstream warnings;
    model.space->createBranchers(model.printer, model.space->solveAnnotations(), defaults, false,
                                 warnings);
    Watcher watcher(model, wanted);
    Gecode::Search::Options options;
    options.c_d = 1;
    options.tracer = &watcher;
    options.stop = &watcher;
    (model.space->method() == FlatZincSpace::SAT ? exhaust<Gecode::DFS>
                                                 : exhaust<Gecode::BAB>)(*model.space, options);
    return std::move(watcher.found);
}

Refuted refute(const std::string& flatzinc, const std::vector<NamedDecision>& decisions,
               const std::optional<NamedDecision>& claim) {
    using namespace Gecode;
    constexpr unsigned long most_nodes = 20'000;
    Parsed model(flatzinc);
    FlatZincSpace& space = *model.space;
    for (const NamedDecision& decision : decisions) {
        model.impose(decision);
    }
    if (space.status() == SS_FAILED ||
        (claim && rules_out(model.domains(space).at(claim->variable), *claim))) {
        return Refuted::by_propagation;
    }
    if (claim) {
        model.impose(*claim);
    }
    branch(space, space.iv, INT_VAR_AFC_SIZE_MAX(), INT_VAL_SPLIT_MIN());
    branch(space, space.bv, BOOL_VAR_AFC_MAX(), BOOL_VAL_MIN());
    branch(space, space.sv, SET_VAR_AFC_MAX(), SET_VAL_MIN_INC());
    Search::NodeStop limit(most_nodes);
    Search::Options options;
    options.stop = &limit;
    DFS<FlatZincSpace> engine(&space, options);
    const std::unique_ptr<FlatZincSpace> solution(engine.next());
    return solution ? Refuted::no : engine.stopped() ? Refuted::undecided : Refuted::by_search;
}

} // namespace cptrace::test
