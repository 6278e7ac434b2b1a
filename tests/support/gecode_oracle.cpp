#include "gecode_oracle.hpp"

#include "catch.hpp"

#include <cptrace/schema/state.hpp>
#include <cptrace/solvers/flatzinc/solution.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test {
namespace {

using flatzinc::VariableIndex;

/// Reads a solution off the observed state. Throws at a variable that is not fixed there.
class ObservedSolution final : public flatzinc::Solution {
public:
    ObservedSolution(const flatzinc::Instance& instance, const ObservedState& state)
        : instance_(instance), state_(state) {}

    [[nodiscard]] std::int64_t integer(VariableIndex index) const override {
        return domain(index, domain(index).values.is_single()).values.min();
    }
    [[nodiscard]] double real(VariableIndex index) const override {
        // Gecode counts an interval of two neighbouring doubles as solved.
        const RangeSet& values = domain(index, domain(index).values.size() <= 2).values;
        return decode_real(values.max() < 0 ? values.max() : values.min());
    }
    [[nodiscard]] RangeSet set(VariableIndex index) const override {
        return domain(index, domain(index).values == domain(index).required).values;
    }

private:
    [[nodiscard]] const Domain& domain(VariableIndex index, bool fixed = true) const {
        const VariableId id = instance_.description.variable_ids[index];
        if (!fixed) {
            throw std::runtime_error(instance_.description.catalog.name(id) + " is not fixed");
        }
        return id == VariableId::none ? instance_.model.variables[index].domain : state_.domain(id);
    }

    const flatzinc::Instance& instance_;
    const ObservedState& state_;
};

std::string rebuilt_solutions(const Workspace& folder) {
    const flatzinc::Instance instance = flatzinc::load_instance({{folder.path("m.fzn")}}, {});
    const auto trace = open_trace(folder.path("full.cptrace"));
    ObservedState state(trace->catalog(), true);
    const flatzinc::SolutionWriter writer(instance.model);
    std::string text;
    for (EventBatch batch; trace->next(batch);) {
        for (const Event& event : batch.events) {
            state.apply(batch, event);
            if (event.port == Port::solution) {
                text += writer.text(ObservedSolution(instance, state)) + "----------\n";
            }
        }
    }
    return text;
}

std::string solutions_in(const std::string& output) {
    const std::size_t last = output.rfind(flatzinc::solution_separator);
    return output.substr(0, last == std::string::npos ? 0
                                                      : last + flatzinc::solution_separator.size());
}

std::uint64_t statistic(const std::string& output, const std::string& name) {
    const std::string key = "%%%mzn-stat: " + name + "=";
    return std::stoull(output.substr(output.rfind(key)).substr(key.size()));
}

} // namespace

Json compare_with_gecode(Workspace& folder, const Comparison& comparison) {
    const std::string limit = std::to_string(comparison.node_limit);
    const Arguments record{"record",
                           "--node-limit",
                           limit,
                           comparison.all_solutions ? "-a" : "-i",
                           "--copy-distance",
                           std::to_string(comparison.copy_distance)};
    Json full = folder.json(record + comparison.model + Arguments{"-o", "full.cptrace"});
    CHECK(folder.json({"check", "full.cptrace"})["unchecked"].empty());

    const std::string flatzinc = folder.text({"info", "full.cptrace", "--flatzinc"});
    folder.write("m.fzn", flatzinc);
    std::string printed;
    for (const std::string level : {"none", "search"}) {
        printed = folder.text(record + Arguments{"m.fzn", "--level", level, "-o", "less.cptrace"});
        folder.text({"check", "less.cptrace"});
        const Json less = folder.json({"info", "less.cptrace"});
        for (const char* field : {"nodes", "failures", "solutions", "status", "objective"}) {
            CAPTURE(level, field);
            CHECK(less[field] == full[field]);
        }
    }
    CHECK(rebuilt_solutions(folder) == solutions_in(printed));

    const bool every = comparison.all_solutions || full["goal"] != "satisfy";
    const Outcome gecode = folder.run(Arguments{"fzn-gecode", "-c-d", "1", "-s", "-node", limit} +
                                      (every ? Arguments{"-a", "m.fzn"} : Arguments{"m.fzn"}));
    REQUIRE(gecode.exit_code == 0);
    CHECK(full["statistics"]["nodes"] == statistic(gecode.output, "nodes"));
    CHECK(full["failures"] == statistic(gecode.output, "failures"));
    CHECK((full["nodes"] == full["statistics"]["nodes"] || !full["notes"].empty()));
    // The two print floats with different digits.
    if (flatzinc.find("float") == std::string::npos) {
        CHECK(solutions_in(printed) == solutions_in(gecode.output));
    }
    full["gecode_propagations"] = statistic(gecode.output, "propagations");
    return full;
}

} // namespace cptrace::test
