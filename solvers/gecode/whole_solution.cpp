#include <cptrace/solvers/gecode/whole_solution.hpp>

#include <gecode/search.hh>

namespace cptrace::gecode {
namespace {

class Deadline final : public Gecode::Search::Stop {
public:
    explicit Deadline(std::chrono::duration<double> patience) : patience_(patience) {}

    [[nodiscard]] bool passed() const { return Clock::now() - start_ > patience_; }
    bool stop(const Gecode::Search::Statistics& /*statistics*/,
              const Gecode::Search::Options& /*options*/) override {
        return passed();
    }

private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point start_ = Clock::now();
    std::chrono::duration<double> patience_;
};

/// As the search's completion does, and then the defined variables that propagation left open.
void branch_on_the_rest(ModelSpace& space, const Heuristics& heuristics) {
    using namespace Gecode;
    if (std::exchange(space.needAuxVars, false)) {
        branch(space, space.iv_aux, heuristics.integer.variable, heuristics.integer.value);
        branch(space, space.bv_aux, heuristics.boolean.variable, heuristics.boolean.value);
        branch(space, space.sv_aux, heuristics.set.variable, heuristics.set.value);
    }
    branch(space, space.bv, BOOL_VAR_NONE(), BOOL_VAL_MIN());
    branch(space, space.iv, INT_VAR_NONE(), INT_VAL_SPLIT_MIN());
    branch(space, space.sv, SET_VAR_NONE(), SET_VAL_MIN_EXC());
}

std::shared_ptr<const flatzinc::Assignment> read_values(const ModelSpace& space,
                                                        const PostedModel& model) {
    const std::vector<flatzinc::Variable>& variables = model.instance.model.variables;
    auto solution = std::make_shared<flatzinc::Assignment>();
    solution->values.resize(variables.size());
    for (flatzinc::VariableIndex index = 0; index < variables.size(); ++index) {
        const int slot = model.poster.slots()[index];
        switch (variables[index].type) {
        case VariableType::boolean:
            solution->values[index] = space.bv[slot].val();
            break;
        case VariableType::set:
            solution->sets[index] = to_range_set(Gecode::SetVarGlbRanges(space.sv[slot]));
            break;
        case VariableType::real:
            solution->values[index] = encode_real(space.fv[slot].min());
            break;
        default:
            solution->values[index] = space.iv[slot].val();
        }
    }
    return solution;
}

} // namespace

std::shared_ptr<const flatzinc::Assignment> whole_solution(const PostedModel& model,
                                                           std::unique_ptr<ModelSpace> root,
                                                           std::span<const Decision> path,
                                                           const Objective& objective,
                                                           std::chrono::duration<double> patience) {
    Deadline deadline(patience);
    root->open_variables() = {};
    // This stands for the bounds that the search had on the objective.
    if (const auto* value = std::get_if<std::int64_t>(&objective)) {
        rel(*root, root->iv[model.poster.slots()[model.instance.model.objective]], Gecode::IRT_EQ,
            static_cast<int>(*value));
    }
    for (const Decision& decision : path) {
        if (root->status() == Gecode::SS_FAILED || deadline.passed()) {
            return nullptr;
        }
        model.post(*root, decision);
    }
    branch_on_the_rest(*root, model.branching.defaults());
    // Most of what is left is settled by its first value, which needs no copy.
    Gecode::Search::Options options;
    options.stop = &deadline;
    options.c_d = std::numeric_limits<int>::max();
    const std::unique_ptr<ModelSpace> solved(Gecode::DFS<ModelSpace>(root.get(), options).next());
    return solved ? read_values(*solved, model) : nullptr;
}

} // namespace cptrace::gecode
