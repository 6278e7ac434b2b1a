// Bounds for a `var int`, where a short search proves on every given data file that no solution
// lies beyond them.
#include <cptrace/schema/naming.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/tracer/discard.hpp>
#include <cptrace/workflows/changes/kinds.hpp>
#include <cptrace/workflows/deadline.hpp>

namespace cptrace::tuning {
namespace {

/// Asks whether a variable can take certain values.
class BoundProver {
public:
    BoundProver(const Subject& subject, const flatzinc::Instance& instance)
        : subject_(subject), copy_{.model = instance.model, .description = instance.description} {
        copy_.model.goal = Goal::satisfy;
        copy_.model.objective = flatzinc::no_variable;
        copy_.model.search = {flatzinc::Value::Kind::array};
    }

    /// Widens the range until it holds the variable's values. Returns false if that is not proved.
    bool cover(VariableId id, Range& range) {
        constexpr std::int64_t widest = 10'000'000;
        const Range all = default_backend().can.integers;
        while (range.high <= widest && !excludes(id, {range.high + 1, all.high})) {
            range.high *= 10;
        }
        while (range.high <= widest && range.low >= -widest &&
               !excludes(id, {all.low, range.low - 1})) {
            range.low = std::min<std::int64_t>(10 * range.low, -10);
        }
        return range.high <= widest && range.low >= -widest;
    }

private:
    bool excludes(VariableId id, Range values) {
        constexpr std::uint64_t most_nodes = 2000;
        constexpr std::uint64_t most_milliseconds = 300;
        flatzinc::Variable& variable =
            copy_.model.variables[copy_.description.variable_indices[number(id)]];
        if (variable.bounded || subject_.is_late()) {
            return variable.bounded && (variable.domain.values & RangeSet{values}).empty();
        }
        const flatzinc::Variable declared = variable;
        variable.bounded = true;
        variable.domain.values = {values};
        flatzinc::SolveMonitor monitor;
        const Deadline deadline(most_milliseconds, monitor.stop);
        Discard nowhere;
        const flatzinc::SolveResult result = default_backend().solve_into(
            nowhere, copy_, {.level = Level::none, .solution_limit = 1, .node_limit = most_nodes},
            monitor);
        variable = declared;
        return result.summary.status == Status::unsatisfiable;
    }

    const Subject& subject_;
    flatzinc::Instance copy_;
};

std::optional<Range> proved_bounds(const Subject& subject, const std::string& name) {
    Range range{0, 10};
    for (std::size_t at = 0; at < subject.instance_count; ++at) {
        const flatzinc::Instance* const instance = subject.instance(at);
        if (instance == nullptr) {
            return std::nullopt;
        }
        BoundProver prover(subject, *instance);
        for (const VariableId id : variables_named(instance->description.catalog, name)) {
            if (!prover.cover(id, range)) {
                return std::nullopt;
            }
        }
    }
    return range;
}

} // namespace

void propose_bounds(const Subject& subject, Proposals& proposals) {
    const ModelText& text = subject.text;
    std::vector<Change> changes;
    for (const DeclaredArray& array : subject.arrays) {
        const Tokens type = text.variables().at(array.name).type;
        if (array.largest_domain != UINT64_MAX || type.end < type.first + 2 ||
            text.compact({type.end - 2, type.end}) != "var int") {
            continue;
        }
        if (const std::optional<Range> range = proved_bounds(subject, array.name)) {
            const std::string bounds = fmt::format("{}..{}", range->low, range->high);
            Change change{{"bounds",
                           fmt::format("give {} the bounds {}", array.name, bounds),
                           {text.line(type.end - 1)}},
                          "bounds " + array.name,
                          {text.replace({type.end - 1, type.end}, bounds)}};
            change.is_only_for_given_data = subject.has_data;
            changes.push_back(std::move(change));
        }
    }
    proposals.add_together_and_alone(changes);
}

} // namespace cptrace::tuning
