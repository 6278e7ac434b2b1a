#include <cptrace/workflows/checking/verdict.hpp>

#include <cptrace/analyzers/audit/audit.hpp>
#include <cptrace/schema/naming.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/solvers/minizinc/solution_printer.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/platform/ticker.hpp>
#include <cptrace/workflows/checking/solution_check.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace {
namespace {

constexpr std::size_t most_values_shown = 8;

std::string range_text(const Backend& backend) {
    return fmt::format("{}'s range of ±{}", backend.title,
                       fmt::group_digits(static_cast<std::uint64_t>(backend.can.integers.high)));
}

/// Such as `x[1] = 3, y = 2`.
std::string values_in(const flatzinc::Instance& instance, std::size_t constraint,
                      const flatzinc::Assignment& solution) {
    const Catalog& catalog = instance.description.catalog;
    std::vector<std::string> parts;
    for (const VariableId id : catalog.constraints[constraint].scope) {
        if (parts.size() == most_values_shown) {
            parts.emplace_back("…");
            break;
        }
        const flatzinc::VariableIndex index = instance.description.variable_indices[number(id)];
        parts.push_back(fmt::format("{} = {}", catalog.name(id),
                                    catalog.find(id)->type == VariableType::set
                                        ? catalog.values_text(id, solution.set(index).ranges())
                                        : catalog.value_text(id, solution.values[index])));
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::string value_beyond_range(const Backend& backend, const flatzinc::Instance& instance,
                               const flatzinc::Assignment& solution, CheckedVerdict& verdict) {
    const flatzinc::Description& description = instance.description;
    for (std::size_t id = 0; id < description.variable_indices.size(); ++id) {
        const VariableDeclaration& variable = description.catalog.variables[id];
        const std::int64_t value = solution.values[description.variable_indices[id]];
        if (variable.type == VariableType::integer &&
            (value < backend.can.integers.low || value > backend.can.integers.high)) {
            verdict.beyond_name = variable.name;
            verdict.beyond_place = instance.place(variable.path);
            return fmt::format("{}: {} is {} there, which is outside {}.",
                               instance.place(variable.path), variable.name, value,
                               range_text(backend));
        }
    }
    return {};
}

/// Audits the start of the solver's search.
std::string wrong_propagation(const Backend& backend, const flatzinc::Instance& instance) {
    using namespace std::chrono_literals;
    if (!backend.can.ports.contains(Port::reduce)) {
        return "It does not report its propagation, so the constraint at fault is not known.";
    }
    const TemporaryFolder folder;
    const std::filesystem::path path = folder.path() / "audited.cptrace";
    {
        const flatzinc::SolveOptions options{.node_limit = 2000, .max_size = 1U << 20U};
        flatzinc::SolveMonitor monitor;
        const Ticker timer(2s, 1h, [&](double /*seconds*/) { monitor.stop = true; });
        backend.solve_into(*create_trace(path), instance, options, monitor);
    }
    const std::unique_ptr<Source> trace = open_trace(path);
    const auto arguments = flatzinc::stored_arguments(trace->header(), trace->catalog());
    Audit audit(*trace, arguments.get(), {.consistency = Consistency::none});
    analyze(*trace, audit);
    const std::vector<AuditFinding> violations = audit.result().violations;
    if (violations.empty()) {
        return "The constraint at fault was not found.";
    }
    const ConstraintDeclaration& constraint = *trace->catalog().find(violations.front().constraint);
    return fmt::format("{}: {} propagates {} wrongly.", instance.place(constraint.path),
                       backend.title, constraint.text);
}

CheckedVerdict check_last_solution(const flatzinc::Instance& instance,
                                   const flatzinc::SolveResult& result,
                                   const std::string& printed) {
    if (!result.last_solution) {
        return {};
    }
    const flatzinc::Assignment& solution = *result.last_solution;
    if (flatzinc::SolutionWriter(instance.model).text(solution) != printed) {
        return {};
    }
    const SolutionCheck check = check_solution(instance.model, solution);
    if (!check.violated) {
        return {check.untested.empty() ? Checked::confirmed : Checked::unchecked};
    }
    const ConstraintDeclaration& constraint =
        instance.description.catalog.constraints[*check.violated];
    return {.checked = Checked::refuted,
            .note = fmt::format("The solver's last solution is wrong. {}: {} does not hold for {}.",
                                instance.place(constraint.path), constraint.text,
                                values_in(instance, *check.violated, solution)),
            .false_solution = true};
}

} // namespace

std::string as_the_model_prints(const flatzinc::Instance& instance, const std::string& text) {
    flatzinc::SolutionPrinter printer(instance.handover.get(), [](std::string_view /*text*/) {});
    printer.write(text + std::string(flatzinc::solution_separator));
    const flatzinc::SolutionPrinter::Result printed = printer.finish();
    return printed.failed ? text : printed.answer;
}

void CheckedVerdict::amend(Summary& summary) const {
    if (false_solution) {
        summary.status = Status::unknown;
        summary.objective = {};
    } else if (checked == Checked::refuted) {
        summary.status = Status::satisfiable;
        summary.objective = missed_objective;
    }
    if (checked != Checked::unchecked) {
        summary.statistics.push_back({"checked", std::string(name(checked))});
    }
    if (depends_on_range) {
        summary.statistics.push_back({"depends_on_range", "true"});
    }
    if (!note.empty()) {
        summary.notes.insert(summary.notes.begin(), note);
    }
}

CheckedVerdict check_denial(const Denial& denial, const std::atomic<bool>& stop) {
    const Backend* const checker = checker_of(denial.backend);
    if (checker == nullptr) {
        return {};
    }
    const SecondOpinion opinion = ask_second_solver(denial, stop);
    CheckedVerdict verdict{opinion.checked};
    const std::string denied = denial.better_than
                                   ? fmt::format("no better solution than {}", *denial.better_than)
                                   : "no solution";
    if (const VariableDeclaration* held = denial.instance.description.catalog.find(opinion.held)) {
        verdict.depends_on_range = true;
        verdict.beyond_name = held->name;
        verdict.beyond_place = denial.instance.place(held->path);
        verdict.note = fmt::format(
            "{}: {} has no bounds, so it was held to {}. There is {} within that range, and "
            "beyond it {} could not tell. Give it bounds, or use --solver {}.",
            denial.instance.place(held->path), held->name, range_text(denial.backend), denied,
            checker->title, checker->name);
    }
    if (const auto& departures = denial.instance.model.departures;
        opinion.checked == Checked::unchecked && !verdict.depends_on_range &&
        std::ranges::count(departures, "float-range", &flatzinc::Departure::reason) > 0) {
        verdict.depends_on_range = true;
        verdict.note = fmt::format("Floats with no bounds were held within ±1e50. There is {} "
                                   "within that range.",
                                   denied);
    }
    if (opinion.checked != Checked::refuted) {
        return verdict;
    }
    const flatzinc::Instance& solved = opinion.recompiled ? *opinion.recompiled : denial.instance;
    const std::string beyond =
        value_beyond_range(denial.backend, solved, *opinion.solution, verdict);
    verdict.note =
        fmt::format("{} found {}, but {} found one. {} Use --solver {} for this model.",
                    capitalised(denial.backend.title), denied, checker->title,
                    beyond.empty() ? wrong_propagation(denial.backend, denial.instance) : beyond,
                    checker->name);
    verdict.missed_objective = opinion.objective;
    const std::string text = flatzinc::SolutionWriter(solved.model).text(*opinion.solution);
    if (opinion.recompiled) {
        verdict.missed_answer = as_the_model_prints(solved, text);
    } else {
        verdict.missed_flatzinc = text;
    }
    return verdict;
}

CheckedVerdict check_result(Denial run, const flatzinc::SolveResult& result,
                            const std::string& printed, const std::atomic<bool>& stop) {
    const Summary& summary = result.summary;
    CheckedVerdict of_solution = check_last_solution(run.instance, result, printed);
    if (of_solution.false_solution || summary.status < Status::optimal) {
        return of_solution;
    }
    // A checker can be asked to beat only an integer.
    if (std::holds_alternative<double>(summary.objective)) {
        return {};
    }
    const auto* const best = std::get_if<std::int64_t>(&summary.objective);
    run.better_than = best != nullptr ? std::optional(*best) : std::nullopt;
    CheckedVerdict verdict = check_denial(run, stop);
    if (verdict.checked == Checked::confirmed && summary.status == Status::optimal) {
        verdict.checked = of_solution.checked;
    }
    return verdict;
}

} // namespace cptrace
