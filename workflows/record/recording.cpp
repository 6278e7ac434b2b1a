#include <cptrace/workflows/record/recording.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/solvers/minizinc/parent_request.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/platform/processor_time.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/salvage.hpp>
#include <cptrace/tracer/socket/sender.hpp>
#include <cptrace/tracer/tee_sink.hpp>
#include <cptrace/workflows/deadline.hpp>
#include <cptrace/workflows/record/answers.hpp>
#include <cptrace/workflows/record/constants.hpp>
#include <cptrace/workflows/record/last_solution.hpp>
#include <cptrace/workflows/record/previous_trace.hpp>
#include <cptrace/workflows/record/processor_meter.hpp>
#include <cptrace/workflows/record/unsolved.hpp>
#include <cptrace/workflows/scripts/script_runs.hpp>
#include <cptrace/workflows/solving/solution_file.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <algorithm>
#include <utility>

namespace cptrace {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Property time_taken(std::string name, double seconds) {
    return {std::move(name), fmt::format("{:.6f}", seconds)};
}

/// Why MiniZinc has not printed all the solutions.
std::string printer_fault(const flatzinc::SolutionPrinter::Result& printed) {
    const std::string killing = killing_of(printed.exit_code);
    return killing.empty() ? "MiniZinc could not print a solution."
                           : "MiniZinc, which prints the solutions, " + killing + ".";
}

std::string posting_note(const flatzinc::Instance& instance, const std::string& stopped_by) {
    const bool out_of_time = stopped_by != "interrupt";
    const Catalog& catalog = instance.description.catalog;
    return fmt::format("{}, so the search never began. The trace may have only some of the model's "
                       "variables ({}) and constraints ({}).{}",
                       out_of_time ? "Posting the model used up the time limit"
                                   : "The run was interrupted while the model was being posted",
                       fmt::group_digits(catalog.variables.size()),
                       fmt::group_digits(catalog.constraints.size()),
                       out_of_time ? " Give a larger --" + stopped_by + "." : "");
}

} // namespace

Recording::Recording(RecordRequest request, RecordListener told)
    : listener(std::move(told)), request_(std::move(request)) {
    require_supported(*request_.backend, request_.options);
    require_place_for_solution(request_.solution_file, request_.model.files);
    request_.toolchain = request_.backend->with_library(request_.toolchain);
}

flatzinc::Instance Recording::load() {
    if (request_.script) {
        request_.model = {};
        flatzinc::Instance instance =
            translate_script(*request_.script, *request_.backend, monitor_.stop);
        std::ranges::for_each(instance.notes, listener.on_note);
        return instance;
    }
    const auto start = std::chrono::steady_clock::now();
    const double used_before = processor_seconds_so_far();
    std::mutex mutex;
    RecordProgress now{.doing = "compiling"};
    const Ticker progress([&](double seconds) {
        const std::lock_guard lock(mutex);
        now.seconds = seconds;
        listener.on_progress(now);
    });
    const auto on_step = [&](const std::string& doing) {
        const std::lock_guard lock(mutex);
        now.doing = doing;
    };
    flatzinc::LoadedModel loaded =
        load_for_recording(request_.model, request_.toolchain,
                           {request_.compile_limit, request_.time_limit, request_.cache_size,
                            on_step, listener.on_note},
                           monitor_.stop);
    keep_ = std::move(loaded.keep);
    const flatzinc::Handover* const printer = loaded.instance.handover.get();
    const double used = processor_seconds_so_far() - used_before +
                        (printer != nullptr ? printer->processor_seconds() : 0);
    load_times_ = {time_taken("load_seconds", seconds_since(start)),
                   time_taken("load_processor_seconds", used)};
    if (loaded.instance.stopped_by.empty()) {
        std::ranges::for_each(loaded.instance.messages, listener.on_message);
    } else {
        std::ranges::for_each(loaded.instance.messages, listener.on_note);
    }
    return std::move(loaded.instance);
}

flatzinc::Instance Recording::load_from_parent(const std::string& flatzinc) {
    flatzinc::ParentRequest parent = flatzinc::parent_request();
    from_parent_ = true;
    request_.model = std::move(parent.request);
    request_.toolchain = request_.backend->with_library(std::move(parent.toolchain));
    return load_compiled(flatzinc, request_.model, request_.toolchain);
}

bool Recording::is_cpu_limit_first() const {
    return request_.cpu_limit > 0 &&
           (request_.time_limit == 0 || request_.cpu_limit < request_.time_limit);
}

flatzinc::SolveOptions Recording::options_for(Goal goal) const {
    flatzinc::SolveOptions options = request_.options;
    options.solution_limit = request_.solution_limit.value_or(goal == Goal::satisfy ? 1 : 0);
    options.keeps_solution = request_.checks && options.level != Level::none;
    options.time_limit = is_cpu_limit_first() ? request_.cpu_limit : request_.time_limit;
    return options;
}

std::vector<std::unique_ptr<Sink>> Recording::sinks_for(const std::string& trace,
                                                        Steering* steering) {
    std::vector<std::unique_ptr<Sink>> sinks;
    if (!trace.empty()) {
        sinks.push_back(create_trace(trace, {.size_of_interest = request_.options.max_size}));
    }
    if (!request_.connect.empty()) {
        sinks.push_back(std::make_unique<socket::Sender>(
            request_.connect,
            [this](const std::string& text) { listener.on_note("warning: " + text); },
            &monitor_.stop));
    }
    if (sinks.empty()) {
        throw Error("a recording needs a file to write, or an address to connect to");
    }
    if (sinks.size() == 2) {
        sinks.push_back(std::make_unique<TeeSink>(*sinks[0], *sinks[1]));
    }
    if (steering != nullptr) {
        sinks.push_back(std::make_unique<DrivenSink>(*sinks.back(), steering->driver));
    }
    return sinks;
}

flatzinc::SolveResult Recording::search(const flatzinc::Instance& instance, Emitter& emitter,
                                        Answers& answers, bool is_steered) {
    const ProcessorMeter meter(*request_.backend, request_.options.threads, request_.cpu_limit,
                               monitor_);
    monitor_.on_solution = [&](const flatzinc::Solution& solution, const Objective& objective) {
        listener.on_solution(objective, meter.seconds());
        answers.add(solution, objective);
    };
    monitor_.on_note = listener.on_note;
    monitor_.on_inconsistency = [this](const std::string& note) { inconsistency_ = note; };
    const Deadline deadline(request_.time_limit, monitor_.stop, monitor_.paused_seconds);
    const Ticker progress([&](double seconds) {
        if (!is_steered) {
            listener.on_progress({RecordProgress::Stage::solving, seconds, monitor_.nodes,
                                  monitor_.solutions, answers.objective(), emitter.events(),
                                  emitter.bytes()});
        }
    });
    flatzinc::SolveResult result =
        request_.backend->solve(instance, options_for(instance.model.goal), emitter, monitor_);
    result.summary.statistics.push_back(time_taken("cpu_seconds", meter.seconds()));
    if (result.summary.stopped_by == "time-limit" && is_cpu_limit_first()) {
        result.summary.stopped_by = "cpu-limit";
    } else if (result.summary.stopped_by == "request") {
        result.summary.stopped_by = deadline.passed() ? "time-limit"
                                    : meter.passed()  ? "cpu-limit"
                                                      : "interrupt";
        // Quitting the debugger at its first prompt needs no note.
        if (monitor_.stopped_while_posting &&
            (result.summary.stopped_by != "interrupt" || !is_steered)) {
            result.summary.notes.push_back(posting_note(instance, result.summary.stopped_by));
            listener.on_note(result.summary.notes.back());
        }
    }
    return result;
}

CheckedVerdict Recording::check(const flatzinc::Instance& instance,
                                const flatzinc::SolveResult& result, const Answers& answers) {
    const Ticker progress([&](double seconds) {
        listener.on_progress({RecordProgress::Stage::checking, seconds});
    });
    using Clock = std::chrono::steady_clock;
    const std::chrono::duration<double> paused(monitor_.paused_seconds ? monitor_.paused_seconds()
                                                                       : 0);
    const auto effort = std::chrono::duration_cast<Clock::duration>(Clock::now() - start_ - paused);
    CheckedVerdict verdict = check_result({.backend = *request_.backend,
                                           .instance = instance,
                                           .request = request_.model,
                                           .toolchain = request_.toolchain,
                                           .effort = effort},
                                          result, answers.last(), monitor_.stop);
    if (from_parent_ && verdict.missed_answer) {
        // The parent reads only FlatZinc output of its own compilation.
        verdict.note += " The solution is:\n" + *std::exchange(verdict.missed_answer, std::nullopt);
    }
    return verdict;
}

WrittenTrace Recording::record(const flatzinc::Instance& instance, const std::string& trace,
                               Steering* steering) {
    const flatzinc::SolveOptions options = options_for(instance.model.goal);
    if (options.threads > 1 && steering != nullptr) {
        throw Error("a search on several threads cannot be steered, so leave out -p");
    }
    Header header = request_.backend->header(instance, options);
    header.producer = "cptrace " CPTRACE_VERSION;
    const std::vector<std::unique_ptr<Sink>> sinks = sinks_for(trace, steering);
    try {
        // The cache is written while the solver starts.
        const std::jthread keeping =
            keep_ ? std::jthread(std::exchange(keep_, nullptr), std::cref(instance))
                  : std::jthread();
        TraceInfo info =
            request_.compile_only || !instance.stopped_by.empty()
                ? record_unsolved(*sinks.back(), instance, header, trace)
                : record_into(*sinks.back(), instance, header, trace, steering != nullptr);
        return {std::move(info), sinks[0]->omissions()};
    } catch (const std::exception&) {
        if (keeps_unfinished) {
            salvage_and_rethrow(*sinks[0]);
        }
        throw;
    }
}

WrittenTrace Recording::record_by_default_name(const flatzinc::Instance& instance,
                                               Steering* steering) {
    const std::string usual = default_trace(instance.name);
    for (std::string trace = usual;; trace = free_name(usual)) {
        std::optional<PreviousTrace> previous;
        try {
            require_not_being_written(trace);
            previous.emplace(trace);
            WrittenTrace written = record(instance, trace, steering);
            written.previous = previous->kept_as();
            return written;
        } catch (const FileInUse&) {
            listener.on_note(fmt::format("Another run is still writing {}, so this one writes {}.",
                                         trace, free_name(usual).string()));
        } catch (const std::exception&) {
            if (previous && !previous->kept_as().empty()) {
                listener.on_note("The previous trace is now " + previous->kept_as() + ".");
            }
            throw;
        }
    }
}

void Recording::add_times(Summary& summary) const {
    // There are none if a parent has compiled the model, before this program began.
    if (!load_times_.empty()) {
        const double paused = monitor_.paused_seconds ? monitor_.paused_seconds() : 0;
        std::ranges::copy(load_times_, std::back_inserter(summary.statistics));
        summary.statistics.push_back(time_taken("wall_seconds", seconds_since(start_) - paused));
    }
}

void Recording::save(const std::optional<flatzinc::SolutionData>& solution) const {
    if (request_.solution_file.empty()) {
        return;
    }
    if (solution) {
        save_solution(request_.solution_file, dzn_text(*solution), json_text(*solution));
        if (std::ranges::any_of(solution->variables, [](const flatzinc::Datum& variable) {
                return std::ranges::count(variable.parts, flatzinc::Datum::Kind::unknown,
                                          &flatzinc::Datum::kind) > 0;
            })) {
            listener.on_note("MiniZinc removed some values that the model does not print, so " +
                             request_.solution_file.string() +
                             " leaves them open. `cptrace verify "
                             "--save-solution` fills them in.");
        }
    } else {
        listener.on_note("There is no solution to save, so " + request_.solution_file.string() +
                         " was not written.");
    }
}

TraceInfo Recording::record_unsolved(Sink& sink, const flatzinc::Instance& instance,
                                     const Header& header, const std::string& trace) {
    Emitter emitter(sink, header);
    listener.on_begin(trace);
    Summary summary = declare_unsolved(instance, *request_.backend, header.level, emitter);
    add_times(summary);
    if (instance.stopped_by.empty()) {
        std::ranges::for_each(summary.notes, listener.on_note);
    } else {
        listener.on_output("=====UNKNOWN=====\n");
    }
    return make_info(trace, header, emitter.finish(std::move(summary)));
}

TraceInfo Recording::record_into(Sink& sink, const flatzinc::Instance& instance,
                                 const Header& header, const std::string& trace, bool is_steered) {
    const flatzinc::SolveOptions options = options_for(instance.model.goal);
    const double others_before = seconds_of_other_threads();
    Emitter emitter(sink, header);
    monitor_.paused_seconds = nullptr;
    if (const Driver* const driver = sink.driver()) {
        monitor_.paused_seconds = [driver] { return driver->paused_seconds(); };
    }
    listener.on_begin(trace);

    // A single solution waits for its check.
    const bool shows_each = !request_.only_last && options.solution_limit != 1 &&
                            (instance.model.goal == Goal::satisfy || request_.intermediate);
    Answers answers(instance, shows_each, listener.on_output, monitor_.stop);
    flatzinc::SolveResult result;
    try {
        result = search(instance, emitter, answers, is_steered);
    } catch (const std::exception&) {
        answers.show_held_back();
        throw;
    }
    const CheckedVerdict verdict =
        options.keeps_solution ? check(instance, result, answers) : CheckedVerdict();
    const flatzinc::SolutionPrinter::Result printed = answers.finish(result, verdict);
    add_times(result.summary);
    if (options.threads == 1 && !request_.backend->can.flags) {
        result.summary.statistics.push_back(
            time_taken("writing_processor_seconds", seconds_of_other_threads() - others_before));
    }

    if (verdict.checked == Checked::refuted) {
        std::erase(result.summary.notes, inconsistency_);
    } else if (!inconsistency_.empty()) {
        listener.on_note(inconsistency_);
    }
    if (!verdict.note.empty()) {
        listener.on_note(verdict.note);
    }
    verdict.amend(result.summary);
    std::ranges::copy(instance.notes, std::back_inserter(result.summary.notes));
    result.summary.answer = printed.answer;
    if (printed.failed) {
        result.summary.notes.push_back(printer_fault(printed) +
                                       " That ended the run, and any answer is FlatZinc output.");
    }
    const bool is_own = verdict.checked != Checked::refuted;
    const std::optional<flatzinc::SolutionData> solution =
        verdict.false_solution || verdict.missed_answer
            ? std::nullopt
            : last_solution(instance, printed.answer,
                            verdict.missed_flatzinc.value_or(answers.last()),
                            is_own ? result.last_solution.get() : nullptr);
    if (solution) {
        result.summary.statistics.push_back(
            {std::string(solution_statistic), json_text(*solution)});
        if (std::string constants = constants_in(*solution, instance); !constants.empty()) {
            result.summary.statistics.push_back(
                {std::string(constants_statistic), std::move(constants)});
        }
    }
    TraceInfo info = make_info(trace, header, emitter.finish(result.summary));
    save(solution);
    if (!result.fault.empty()) {
        const std::string kept =
            "\nThe trace " + trace + " is marked as cut short, and has the search until then.";
        throw Error(instance.name + ": " + result.fault + (keeps_unfinished ? kept : ""));
    }
    if (printed.failed) {
        throw Error(fmt::format(
            "{}: {} The trace {} is whole, and `cptrace info` shows how far the search came.{}{}",
            instance.name, printer_fault(printed), trace, printed.messages.empty() ? "" : "\n",
            printed.messages));
    }
    if (!printed.messages.empty()) {
        listener.on_message(printed.messages);
    }
    return info;
}

void require_followable(const std::string& trace) {
    if (is_stream(trace) || carrier_of(trace).value_or(Carrier::binary) != Carrier::binary) {
        throw Error(trace + ": only a .cptrace file can be read while it is being written");
    }
}

std::string default_trace(const std::string& model) {
    const std::string name = std::filesystem::path(model).stem().string() + ".cptrace";
    return ::access(".", W_OK) == 0 ? name
                                    : (std::filesystem::temp_directory_path() / name).string();
}

} // namespace cptrace
