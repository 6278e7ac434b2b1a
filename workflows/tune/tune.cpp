#include <cptrace/workflows/tune/tune.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/bench/plan.hpp>
#include <cptrace/workflows/changes/kinds.hpp>
#include <cptrace/workflows/tune/confirmation.hpp>
#include <cptrace/workflows/tune/observation.hpp>
#include <cptrace/workflows/tune/tuned_file.hpp>

#include <algorithm>

namespace cptrace {
namespace tuning {
namespace {

std::vector<SourceFile> sources_of(const TuneRequest& request) {
    if (extension_of(request.model) != ".mzn") {
        throw Error(request.model + ": tune changes a model's text, so it needs a .mzn file. Give "
                                    "data files with --data.");
    }
    flatzinc::ModelRequest model = request.common;
    model.files = {request.model};
    std::vector<SourceFile> sources = read_sources(model);
    if (sources[0].text.size() > flatzinc::ModelItems::max_bytes) {
        throw Error(request.model + ": is over 16 MiB, which is the limit for tune");
    }
    return sources;
}

/// In so few nodes, one search can hardly be told from another.
bool has_hardly_begun(const BenchRun& run) {
    constexpr std::uint64_t few_nodes = 1000;
    return !run.is_solved() && !run.has_solution() && run.nodes.value_or(few_nodes) < few_nodes;
}

bool has_random_search(const flatzinc::Model& model) {
    const std::string_view text = *model.text;
    const std::string_view solve = text.substr(text.rfind("\nsolve ") + 1);
    return solve.find("random") != std::string_view::npos ||
           solve.find("relax_and_reconstruct") != std::string_view::npos;
}

class Tuner {
public:
    explicit Tuner(const TuneRequest& request)
        : request_(request), text_(sources_of(request)), output_(request.output, text_),
          arena_(request, text_), subject_{text_}, result_{.model = request.model,
                                                           .own_solver = arena_.own_solver(),
                                                           .solver = arena_.own_solver()} {
        (void)backend_named(arena_.own_solver());
        for (const Property& file : data_files(request.data)) {
            files_.push_back(file.name);
        }
        const std::vector<std::string> all = kind_names();
        kinds_ = request.kinds.empty() ? std::set(all.begin(), all.end()) : request.kinds;
        // With two cores, this leaves time for about 60 candidates.
        const std::uint64_t lanes = std::min<std::uint64_t>(arena_.lanes(), 4);
        limit_ = request.cpu_limit > 0
                     ? request.cpu_limit
                     : std::max<std::uint64_t>(100, request.budget_seconds * lanes * 1000 / 80);
    }

    Tuning run() && {
        std::optional<Confirmed> model;
        if (const std::optional<DataSplit> split = survey()) {
            const std::vector<Candidate> flags = wanted_flags();
            model = improve_model(*split, flags);
            improve_flags(*split, model ? model->candidate : Candidate(), flags);
        } else if (arena_.stop() && !is_interrupted()) {
            result_.notes.emplace_back(
                "The budget ran out before the original had run once. Give a larger --budget.");
        }
        result_.is_interrupted = is_interrupted();
        if (!result_.is_interrupted || result_.is_improved()) {
            result_.diff = output_.write(model ? model->candidate : Candidate());
            result_.output = request_.output;
        }
        result_.attempts = arena_.attempts();
        if (result_.attempts.empty() && result_.notes.empty() && !arena_.stop()) {
            result_.notes.emplace_back("No change of these kinds applies to the model.");
        }
        result_.runs = arena_.run_count();
        result_.limit_seconds = static_cast<double>(limit_) / 1000;
        result_.seconds = arena_.seconds_spent();
        return std::move(result_);
    }

private:
    [[nodiscard]] bool is_interrupted() const { return request_.stop != nullptr && *request_.stop; }

    const flatzinc::Instance& instance_for(const std::string& data) {
        if (!instances_.contains(data)) {
            flatzinc::ModelRequest model = request_.common;
            model.files = {request_.model};
            model.files.insert(model.files.end(), data.empty() ? 0 : 1, data);
            instances_.emplace(data, load_with_lines(model, arena_.stop()));
        }
        return instances_.at(data);
    }

    /// Reads a trace of the original on one file. Returns false if the budget ends first.
    bool observe_on(const std::string& data) try {
        constexpr std::uint64_t longest = 3000;
        request_.on_progress("Recording the original");
        const double start = arena_.seconds_spent();
        const flatzinc::Instance& instance = instance_for(data);
        arena_.expect_compiling(arena_.seconds_spent() - start);
        if (arena_.own_solver() == default_backend().name && !has_random_search(instance.model)) {
            arena_.expect_fixed_search();
        }
        observe(instance, std::min(longest, limit_ / 3 + 50), arena_.stop(), subject_);
        return !arena_.stop();
    } catch (const Error&) {
        if (arena_.stop()) {
            return false;
        }
        throw;
    }

    std::optional<DataSplit> survey() {
        const std::vector<std::string> sample = DataSplit::sample(files_);
        std::vector<BenchRun> runs =
            arena_.run({{}}, {sample, {1}, limit_}, "Running the original")[0];
        std::erase_if(runs, [this](const BenchRun& run) {
            if (run.stopped_by == "compile-limit") {
                result_.notes.push_back(fmt::format("{} was left out, since it does not compile in "
                                                    "{} s. A larger --budget allows more.",
                                                    run.data.empty() ? request_.model : run.data,
                                                    arena_.longest_compilation() / 1000));
            }
            return run.stopped_by == "compile-limit";
        });
        if (runs.empty()) {
            return std::nullopt;
        }
        if (const auto failed =
                std::ranges::find_if_not(runs, &std::string::empty, &BenchRun::error);
            failed != runs.end()) {
            // The compilation with lines has the better message.
            (void)observe_on(failed->data);
            throw Error(fmt::format("{}{}: the original cannot be run: {}", request_.model,
                                    failed->data.empty() ? "" : ", with " + failed->data,
                                    failed->error));
        }
        if (std::ranges::all_of(runs, is_instant)) {
            result_.notes.emplace_back(
                "The original is solved at once, so there is nothing to gain. Give harder data.");
            return std::nullopt;
        }
        if (request_.cpu_limit == 0 && has_hardly_begun(DataSplit(runs, limit_).main())) {
            limit_ *= 3;
        }
        DataSplit split(runs, limit_);
        if (sample.size() < files_.size()) {
            result_.notes.push_back(fmt::format("The runs used {} of the {} data files.",
                                                sample.size(), files_.size()));
        }
        std::iter_swap(files_.begin(), std::ranges::find(files_, split.main().data));
        return observe_on(files_[0]) ? std::optional(std::move(split)) : std::nullopt;
    }

    Proposals proposals_for(const DataSplit& split) {
        constexpr double proofs_share = 0.12;
        const double late =
            arena_.seconds_spent() + proofs_share * static_cast<double>(request_.budget_seconds);
        subject_.has_solution = split.main().has_solution();
        subject_.proved_on = split.proved_on();
        subject_.has_data = !files_[0].empty() || !request_.common.data.empty();
        subject_.instance_count = files_.size();
        subject_.is_late = [this, late] { return arena_.stop() || arena_.seconds_spent() > late; };
        subject_.instance = [this](std::size_t at) -> const flatzinc::Instance* {
            try {
                return at > 0 && subject_.is_late() ? nullptr : &instance_for(files_[at]);
            } catch (const Error&) {
                return nullptr;
            }
        };
        std::set<std::string> kinds = kinds_;
        if (request_.keeps_complete) {
            kinds.erase("neighbourhood");
            kinds.erase("symmetry");
        }
        request_.on_progress("Proposing changes");
        Proposals proposals = propose(subject_, kinds);
        instances_.clear();
        std::ranges::copy(proposals.notes, std::back_inserter(result_.notes));
        std::vector<flatzinc::VariableList> lists;
        for (const DeclaredArray& array : subject_.arrays) {
            // To mark a defined variable could keep one that MiniZinc would have left out.
            if (array.type <= VariableType::set && !array.is_optional &&
                !text_.variables().at(array.name).is_defined) {
                lists.push_back({array.list, array.type});
            }
        }
        arena_.compare_too(std::move(lists));
        return proposals;
    }

    [[nodiscard]] std::vector<Candidate> wanted_flags() const {
        const bool tries_others = request_.solver.empty() && kinds_.contains("solver");
        std::vector<Candidate> flags =
            flag_proposals(tries_others ? outside_solvers() : std::vector<std::string>());
        std::erase_if(flags, [this](const Candidate& each) {
            return !kinds_.contains(each.changes[0].kind) ||
                   (!each.changes[0].compiler_flags.empty() && !request_.common.flags.empty());
        });
        return flags;
    }

    /// Races within what is left after `reserved` seconds and the confirmation.
    std::optional<Confirmed> best_of(const DataSplit& split, const Candidate& base,
                                     const Proposals& proposals, double reserved,
                                     std::uint32_t attempt) {
        if (proposals.starts.empty()) {
            return std::nullopt;
        }
        std::vector<std::string> unsaid;
        RacePlan plan = split.race_plan();
        plan.combines = attempt == 0;
        // A first finalist is confirmed beside the base, and a second against the same runs.
        plan.reserve = [&](bool has_leader) {
            const double own = arena_.cost({base}, split.confirmation(attempt));
            const double one = arena_.cost_of_change(base, split.confirmation(attempt));
            return has_leader && attempt == 0 ? reserved + own + 2 * one : reserved / 2 + own + one;
        };
        std::optional<Confirmed> best =
            confirm(arena_, split, base, race(arena_, base, proposals, plan), attempt,
                    attempt == 0 ? result_.notes : unsaid);
        if (best) {
            result_.solutions += best->solutions;
            result_.solutions_accepted += best->solutions_accepted;
        }
        return best;
    }

    std::optional<Confirmed> improve_model(const DataSplit& split,
                                           const std::vector<Candidate>& flags) {
        const Proposals proposals = proposals_for(split);
        // Another solver often wins, so its confirmation must have time. The other flags seldom do.
        const bool has_solvers = !flags.empty() && !flags[0].changes[0].solver.empty();
        const double reserved =
            arena_.cost(flags, split.race_plan().heats) +
            (has_solvers ? 2 * arena_.cost_of_change({}, split.confirmation(0)) : 0);
        std::optional<Confirmed> best =
            best_of(split, {}, proposals, std::min(reserved, arena_.seconds_left() / 3), 0);
        if (best) {
            result_.changes.assign(best->candidate.changes.begin(), best->candidate.changes.end());
            result_.gains = best->gains;
        }
        return best;
    }

    void improve_flags(const DataSplit& split, const Candidate& model,
                       const std::vector<Candidate>& flags) {
        const std::optional<Confirmed> best = best_of(split, model, {flags}, 0, 1);
        for (const Change& change : best ? best->candidate.changes : std::vector<Change>()) {
            result_.solver = change.solver.empty() ? result_.solver : change.solver;
            result_.flags.insert(result_.flags.end(), change.free_search ? 1 : 0, "-f");
            std::ranges::copy(change.compiler_flags, std::back_inserter(result_.flags));
            result_.flag_changes.push_back(change);
            result_.flag_gains = best->gains;
        }
    }

    const TuneRequest& request_;
    ModelText text_;
    TunedFile output_;
    Arena arena_;
    Subject subject_;
    Tuning result_;
    /// With no data, there is one with no name.
    std::vector<std::string> files_;
    std::set<std::string> kinds_;
    std::uint64_t limit_ = 0;
    std::map<std::string, flatzinc::Instance> instances_;
};

} // namespace
} // namespace tuning

std::vector<std::string> tune_kinds() {
    return tuning::kind_names();
}

Tuning tune_model(const TuneRequest& request) {
    if (request.budget_seconds == 0 || request.budget_seconds > TuneRequest::max_budget_seconds ||
        request.cpu_limit > 1000 * request.budget_seconds) {
        throw Error(
            "--budget takes from 1 to 10,000,000 seconds, and --cpu-limit must be less than it");
    }
    return tuning::Tuner(request).run();
}

} // namespace cptrace
