#include <cptrace/workflows/conflict/edited_model.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/workflows/checking/verdict.hpp>
#include <cptrace/workflows/solving/first_solution.hpp>
#include <cptrace/workflows/solving/trace_folder.hpp>

namespace cptrace {

namespace {

std::optional<ModelPiece> place_of_range(const CheckedVerdict& verdict) {
    const std::string& place = verdict.beyond_place;
    const std::size_t colon = place.rfind(':');
    const std::uint32_t line = number_in<std::uint32_t>(place.substr(colon + 1)).value_or(0);
    return place.empty() ? std::nullopt
                         : std::optional(ModelPiece{line > 0 ? place.substr(0, colon) : place, line,
                                                    line, line, "", verdict.beyond_name});
}

} // namespace

EditedModel::EditedModel(const flatzinc::ModelRequest& request, const Backend& backend,
                         const flatzinc::Toolchain& toolchain, const std::atomic<bool>& stop)
    : request_(request), editor_(request), stop_(stop), backend_(backend),
      toolchain_(backend.with_library(toolchain)) {
    for (const flatzinc::ConstraintItem& item : editor_.outline().constraints) {
        items_.push_back(piece(item.expression, item.name));
        items_.back().first_line = item.whole.line;
        items_.back().conjuncts = item.conjuncts.size();
    }
}

ModelPiece EditedModel::piece(const flatzinc::Stretch& place, std::string name) const {
    return {editor_.files()[place.file].name,
            place.line,
            place.line,
            place.last_line,
            std::move(name),
            place.text};
}

std::vector<ModelPiece> EditedModel::instances(std::size_t item) try {
    std::vector<ModelPiece> pieces;
    const std::vector<flatzinc::Conjunct>& conjuncts =
        editor_.outline().constraints[item].conjuncts;
    for (const auto& each : instances_[item] = editor_.instances(item, toolchain_, &stop_)) {
        pieces.push_back(piece(conjuncts[each.conjunct].place, each.indices));
    }
    return pieces;
} catch (const Error&) {
    return {};
}

std::vector<ModelPiece> EditedModel::domains(const Members& items) const {
    std::vector<ModelPiece> pieces;
    for (const std::size_t at : domains_behind(editor_.outline(), items)) {
        const flatzinc::NamedItem& named = editor_.outline().named[at];
        pieces.push_back(piece(named.whole, named.name));
    }
    return pieces;
}

flatzinc::ModelRequest EditedModel::request_for(const Trial& trial) const {
    flatzinc::Variant variant{trial.items};
    for (const auto& [item, kept] : trial.instances) {
        variant.narrowed.insert(item);
        for (const std::size_t at : kept) {
            variant.instances.push_back(instances_.at(item)[at]);
        }
    }
    if (trial.widened) {
        variant.widened = domains_behind(editor_.outline(), trial.items)[*trial.widened];
    }
    return editor_.request(variant);
}

ModelSolver::Recorded EditedModel::record(Duration patience) {
    const flatzinc::Instance instance = load_instance(request_, toolchain_, &stop_);
    if (!backend_.can.ports.contains(PortSet{Port::reduce, Port::reject})) {
        return {first_solution(backend_, instance, patience, stop_).verdict};
    }
    const std::filesystem::path path =
        traces.empty() ? folder_.path() / "whole.cptrace" : trace_in(traces, ++traced_);
    const Verdict verdict =
        first_solution(backend_, instance, patience, stop_, create_trace(path).get()).verdict;
    return {verdict, open_trace(path)};
}

Verdict EditedModel::solve(const Trial& trial, Duration patience) try {
    if (!traces.empty()) {
        const flatzinc::Instance instance = load_instance(request_for(trial), toolchain_, &stop_);
        return first_solution(backend_, instance, patience, stop_,
                              create_trace(trace_in(traces, ++traced_)).get())
            .verdict;
    }
    return first_solution(backend_, load_bare(request_for(trial), toolchain_, &stop_), patience,
                          stop_)
        .verdict;
} catch (const Error&) {
    return Verdict::unknown;
}

ModelSolver::Confirmation EditedModel::confirm(const Trial& trial, Duration effort) try {
    const Backend* const checker = checker_of(backend_);
    if (checker == nullptr) {
        return {};
    }
    const flatzinc::ModelRequest request = request_for(trial);
    const flatzinc::Instance bare = load_bare(request, toolchain_, &stop_);
    const SecondOpinion opinion =
        ask_second_solver({backend_, bare, request, toolchain_, {}, effort}, stop_);
    if (opinion.checked != Checked::refuted && opinion.held == VariableId::none) {
        return {.checked = opinion.checked, .checker = checker->title};
    }
    // What there is to say takes the model's names and lines.
    const flatzinc::Instance named = load_instance(request, toolchain_, &stop_);
    CheckedVerdict verdict =
        check_denial({backend_, named, request, toolchain_, {}, effort}, stop_);
    return {verdict.checked, std::move(verdict.note),
            verdict.missed_flatzinc ? as_the_model_prints(named, *verdict.missed_flatzinc)
                                    : verdict.missed_answer.value_or(""),
            checker->title, place_of_range(verdict)};
} catch (const Error&) {
    return {};
}

std::string EditedModel::solution(const Trial& trial, Duration patience) try {
    const flatzinc::Instance instance = load_instance(request_for(trial), toolchain_, &stop_);
    const auto [verdict, text] = first_solution(backend_, instance, patience, stop_);
    return verdict == Verdict::satisfiable ? as_the_model_prints(instance, text) : std::string();
} catch (const Error&) {
    return {};
}

} // namespace cptrace
