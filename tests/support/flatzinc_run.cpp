#include "flatzinc_run.hpp"

#include <cptrace/analyzers/check/check.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/solvers/gecode/solver.hpp>
#include <cptrace/tracer/carriers.hpp>

namespace cptrace::test {

FlatZincRun::FlatZincRun(const std::string& text)
    : instance(flatzinc::load_instance({{folder.path(folder.write("m.fzn", text))}}, {})) {}

std::multiset<FlatZincRun::Tuple>
FlatZincRun::solve(const std::optional<reference::Options>& options, Level level,
                   std::uint64_t node_limit) {
    std::multiset<Tuple> solutions;
    flatzinc::SolveMonitor monitor;
    monitor.on_solution = [&](const flatzinc::Solution& solution, const Objective& /*objective*/) {
        Tuple tuple;
        for (const flatzinc::VariableIndex index : instance.description.variable_indices) {
            const bool is_set = instance.model.variables[index].type == VariableType::set;
            tuple.push_back(is_set ? 0 : solution.integer(index));
        }
        solutions.insert(tuple);
    };
    const flatzinc::SolveOptions all{.level = level, .node_limit = node_limit};
    const auto sink = create_trace(folder.path("t.cptrace"));
    Emitter emitter(*sink, options ? reference::make_header(instance, all, *options)
                                   : gecode::make_header(instance, all));
    summary = emitter.finish((options ? reference::solve(instance, all, emitter, monitor, *options)
                                      : gecode::solve(instance, all, emitter, monitor))
                                 .summary);
    return solutions;
}

std::multiset<FlatZincRun::Tuple> FlatZincRun::brute_force() const {
    const Catalog& catalog = instance.description.catalog;
    std::vector<Tuple> tuples{{}};
    for (const VariableDeclaration& variable : catalog.variables) {
        const bool is_boolean = variable.type == VariableType::boolean;
        const RangeSet values = is_boolean ? RangeSet{{0, 1}} : variable.domain.values;
        for (const Tuple& shorter : std::exchange(tuples, {})) {
            for (const Range& range : values.ranges()) {
                for (std::int64_t value = range.low; value <= range.high; ++value) {
                    tuples.emplace_back(shorter).push_back(value);
                }
            }
        }
    }
    const Header header{.flatzinc = *instance.model.text};
    const auto arguments = flatzinc::stored_arguments(header, catalog);
    for (std::size_t id = 0; id < catalog.constraints.size(); ++id) {
        const auto definition =
            audit::define(catalog.constraints[id].kind, arguments->of(ConstraintId{id}));
        if (!definition) {
            throw std::runtime_error("no definition of " + catalog.constraints[id].kind);
        }
        audit::Box box{std::vector<audit::Box::Side>(definition->variables.size())};
        std::erase_if(tuples, [&](const Tuple& tuple) {
            for (std::size_t i = 0; i < box.sides.size(); ++i) {
                const std::int64_t value = tuple[number(definition->variables[i])];
                box.sides[i].range = {value, value};
            }
            return definition->test(box) != audit::Truth::yes;
        });
    }
    return {tuples.begin(), tuples.end()};
}

std::unique_ptr<Source> FlatZincRun::trace() const {
    return open_trace(folder.path("t.cptrace"));
}

std::string FlatZincRun::broken_rule() const {
    const auto source = trace();
    Check check(*source);
    analyze(*source, check);
    const std::vector<Violation>& violations = check.result().violations;
    return violations.empty()
               ? source->damage()
               : "event " + std::to_string(violations[0].event) + ": " + violations[0].message;
}

AuditResult FlatZincRun::audit(const AuditOptions& options) const {
    const auto source = trace();
    const auto arguments = flatzinc::stored_arguments(source->header(), source->catalog());
    Audit audit(*source, arguments.get(), options);
    analyze(*source, audit);
    return audit.result();
}

unsigned seeds(unsigned count) {
#ifdef CPTRACE_SANITIZED
    count = (count + 9) / 10;
#endif
    return std::getenv("CPTRACE_THOROUGH") != nullptr ? 10 * count : count;
}

} // namespace cptrace::test
