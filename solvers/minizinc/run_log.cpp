#include <cptrace/solvers/minizinc/run_log.hpp>

#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/departures.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace cptrace::flatzinc {
namespace {

constexpr std::size_t largest_stored_flatzinc = std::size_t{240} << 20U;

} // namespace

Header describe_run(Header header, const Instance& instance, const SolveOptions& options) {
    header.goal = instance.model.goal;
    header.model = instance.name;
    header.options = {{"solution-limit", std::to_string(options.solution_limit)},
                      {"node-limit", std::to_string(options.node_limit)},
                      {"free-search", options.free_search ? "true" : "false"},
                      {"seed", std::to_string(options.seed)},
                      {"max-size", std::to_string(options.max_size)}};
    if (!instance.minizinc_version.empty()) {
        header.options.push_back({"minizinc", instance.minizinc_version});
    }
    if (instance.compilation) {
        instance.compilation->add_to(header);
    }
    if (std::string text = without_paths(*instance.model.text);
        text.size() <= largest_stored_flatzinc) {
        header.flatzinc = std::move(text);
    }
    return header;
}

void declare_as_compiled(const Instance& instance, Range integers, Emitter& emitter) {
    const Catalog& catalog = instance.description.catalog;
    constexpr double largest = std::numeric_limits<double>::max();
    emitter.add_sources(catalog);
    for (std::size_t id = 0; id < catalog.variables.size(); ++id) {
        VariableDeclaration variable = catalog.variables[id];
        if (!instance.model.variables[instance.description.variable_indices[id]].bounded) {
            variable.domain.values = {variable.type == VariableType::real
                                          ? Range{encode_real(-largest), encode_real(largest)}
                                          : integers};
        }
        emitter.new_variable(std::move(variable));
    }
    for (const ConstraintDeclaration& constraint : catalog.constraints) {
        emitter.new_constraint(constraint);
    }
}

RunLog::RunLog(const Instance& instance, SolveMonitor& monitor)
    : instance_(instance), monitor_(monitor) {
    if (const std::string text = version_note(instance.minizinc_version); !text.empty()) {
        note(text);
    }
}

void RunLog::note(const std::string& text) {
    if (std::find(notes_.begin(), notes_.end(), text) == notes_.end()) {
        notes_.push_back(text);
        if (monitor_.on_note) {
            monitor_.on_note(text);
        }
    }
}

void RunLog::note_drop() {
    note(fmt::format("The trace passed --max-size after {} nodes, so the rest of it is at the "
                     "search level, with no propagation events.",
                     monitor_.nodes.load()));
}

void RunLog::note_inconsistency(VariableId variable, ConstraintId constraint) {
    const Catalog& catalog = instance_.description.catalog;
    const auto state = [this](const std::string& text) {
        if (!monitor_.on_inconsistency) {
            return note(text);
        }
        notes_.push_back(text);
        monitor_.on_inconsistency(text);
    };
    if (const VariableDeclaration* empty = catalog.find(variable)) {
        state(fmt::format("{}: there is no solution, since {} has an empty domain.",
                          instance_.place(empty->path), empty->name));
    } else if (const ConstraintDeclaration* failed = catalog.find(constraint)) {
        const std::string indices = catalog.loop_indices(failed->path);
        state(fmt::format("{}: there is no solution, since {}{}.", instance_.place(failed->path),
                          failed->scope.empty()
                              ? "MiniZinc found the model inconsistent while compiling it"
                              : failed->text + " fails as soon as it is posted",
                          indices.empty() ? "" : " (" + indices + ")"));
    }
}

void RunLog::note_departures(std::span<const Departure> departures) {
    if (std::string text = unhalved_note(instance_); !text.empty()) {
        notes_.push_back(std::move(text));
    }
    for (const auto list : {std::span(instance_.model.departures), departures}) {
        std::ranges::move(departure_notes(instance_, list), std::back_inserter(notes_));
    }
}

void RunLog::note_cut_off(ConstraintId constraint) {
    if (constraint == ConstraintId::none) {
        return;
    }
    const Catalog& catalog = instance_.description.catalog;
    const ConstraintDeclaration* const stuck = catalog.find(constraint);
    const FrameId path = stuck != nullptr ? stuck->path : FrameId::none;
    const std::string indices = catalog.loop_indices(path);
    note(fmt::format("{}: {}{} did not return when the solver was told to stop, so it was cut off. "
                     "It may never end. Write it another way, or try another --solver.",
                     instance_.place(path), stuck != nullptr ? stuck->text : "a search decision",
                     indices.empty() ? "" : " (" + indices + ")"));
}

void RunLog::begin_search() {
    search_start_ = now();
    monitor_.stopped_while_posting = monitor_.stop;
}

RunLog::Clock::time_point RunLog::now() const {
    const std::chrono::duration<double> paused(monitor_.paused_seconds ? monitor_.paused_seconds()
                                                                       : 0);
    return Clock::now() - std::chrono::duration_cast<Clock::duration>(paused);
}

void RunLog::complete(Summary& summary) const {
    using Seconds = std::chrono::duration<double>;
    summary.notes.insert(summary.notes.begin(), notes_.begin(), notes_.end());
    summary.solve_seconds = Seconds(now() - search_start_).count();
    summary.statistics.push_back(
        {"setup_seconds", fmt::format("{:.6f}", Seconds(search_start_ - start_).count())});
    summary.variables = instance_.description.catalog.variables.size();
    summary.constraints = instance_.description.catalog.constraints.size();
}

} // namespace cptrace::flatzinc
