#include <cptrace/workflows/conflict/edited_model.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/discard.hpp>
#include <cptrace/workflows/checking/verdict.hpp>

#include <future>
#include <list>

namespace cptrace {
namespace {

using namespace std::chrono_literals;

constexpr std::uint64_t largest_suspect_trace = 16U << 20U;

/// A search for one solution, on a thread of its own.
class Attempt {
public:
    /// With no sink it records nothing.
    Attempt(const Backend& backend, const flatzinc::Instance& instance, bool free_search,
            Sink* sink)
        : backend_(backend),
          result_(std::async(std::launch::async, [&instance, free_search, sink, this] {
              return search(instance, free_search, sink);
          })) {}
    Attempt(const Attempt&) = delete;
    Attempt& operator=(const Attempt&) = delete;
    ~Attempt() { monitor_.stop = true; }

    [[nodiscard]] bool ends_within(std::chrono::milliseconds time) const {
        return result_.wait_for(time) == std::future_status::ready;
    }

    /// Ends it. Gives the solution as FlatZinc output.
    std::pair<Verdict, std::string> finish() {
        monitor_.stop = true;
        return result_.get();
    }

private:
    std::pair<Verdict, std::string> search(const flatzinc::Instance& instance, bool free_search,
                                           Sink* sink) {
        const flatzinc::SolveOptions options{.level = sink != nullptr ? Level::full : Level::none,
                                             .solution_limit = 1,
                                             .free_search = free_search,
                                             .max_size = largest_suspect_trace};
        std::string text;
        monitor_.on_solution = [&](const flatzinc::Solution& solution, const Objective&) {
            text = flatzinc::SolutionWriter(instance.model).text(solution);
        };
        Discard nowhere;
        const flatzinc::SolveResult result =
            backend_.solve_into(sink != nullptr ? *sink : nowhere, instance, options, monitor_);
        if (!result.fault.empty()) {
            throw Error(instance.name + ": " + result.fault);
        }
        const Summary& summary = result.summary;
        return {summary.solutions > 0                     ? Verdict::satisfiable
                : summary.status == Status::unsatisfiable ? Verdict::unsatisfiable
                                                          : Verdict::unknown,
                text};
    }

    const Backend& backend_;
    flatzinc::SolveMonitor monitor_;
    std::future<std::pair<Verdict, std::string>> result_;
};

/// A model's own search may suit it badly once constraints are gone. So if that takes more than a
/// moment, the solver's default search runs beside it, unless it is being recorded.
std::pair<Verdict, std::string> race(const Backend& backend, const flatzinc::Instance& instance,
                                     ModelSolver::Duration patience, const std::atomic<bool>& stop,
                                     Sink* sink = nullptr) {
    const auto start = std::chrono::steady_clock::now();
    std::list<Attempt> attempts;
    attempts.emplace_back(backend, instance, false, sink);
    for (;;) {
        const auto spent = std::chrono::steady_clock::now() - start;
        for (Attempt& attempt : attempts) {
            if (attempt.ends_within(2ms) || stop || spent > patience) {
                return attempt.finish();
            }
        }
        if (attempts.size() == 1 && spent > 50ms && sink == nullptr) {
            attempts.emplace_back(backend, instance, true, nullptr);
        }
    }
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
        return {race(backend_, instance, patience, stop_).first};
    }
    const std::filesystem::path path = folder_.path() / "whole.cptrace";
    const Verdict verdict =
        race(backend_, instance, patience, stop_, create_trace(path).get()).first;
    return {verdict, open_trace(path)};
}

Verdict EditedModel::solve(const Trial& trial, Duration patience) try {
    return race(backend_, load_bare(request_for(trial), toolchain_, &stop_), patience, stop_).first;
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
            checker->title};
} catch (const Error&) {
    return {};
}

std::string EditedModel::solution(const Trial& trial, Duration patience) try {
    const flatzinc::Instance instance = load_instance(request_for(trial), toolchain_, &stop_);
    const auto [verdict, text] = race(backend_, instance, patience, stop_);
    return verdict == Verdict::satisfiable ? as_the_model_prints(instance, text) : std::string();
} catch (const Error&) {
    return {};
}

} // namespace cptrace
