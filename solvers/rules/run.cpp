#include <cptrace/solvers/rules/run.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/engine/duplicates.hpp>
#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <chrono>
#include <numeric>
#include <utility>

namespace cptrace::rules {
namespace {

Answer read_answer(Machine& machine, std::optional<std::size_t> decimals) {
    constexpr int operand_priority = 699;
    const std::vector<std::string>& names = machine.program.query.names;
    const std::vector<Term> values = machine.query_values();
    std::unordered_map<std::uint64_t, std::string> given;
    for (const bool hidden : {false, true}) {
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (resolved(values[i]).is_variable() && names[i].starts_with('_') == hidden) {
                given.try_emplace(resolved(values[i]).bits(), names[i]);
            }
        }
    }
    std::size_t others = 0;
    WriteOptions options{.priority = operand_priority, .decimals = decimals};
    options.name_variable = [&](Term variable) {
        std::string& name = given[variable.bits()];
        return name.empty() ? name = fmt::format("_G{}", ++others) : name;
    };
    Answer answer;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (std::string text = names[i].starts_with('_')
                                   ? names[i]
                                   : term_text(machine.program.atoms, values[i], options);
            text != names[i]) {
            answer.bindings.push_back({names[i], std::move(text)});
        }
    }
    options.priority = argument_priority;
    for (const Term constraint : machine.constraints(nullptr)) {
        answer.store.push_back(term_text(machine.program.atoms, constraint, options));
    }
    return answer;
}

/// Keeps the machine's counts each time that its steps have doubled, to tell what it did of late.
class Lookout {
public:
    explicit Lookout(const Machine& machine)
        : machine_(machine), earlier_(now()), latest_(earlier_) {}

    void review() {
        if (machine_.budget.spent() >= next_) {
            next_ = 2 * machine_.budget.spent();
            earlier_ = std::exchange(latest_, now());
        }
    }

    [[nodiscard]] std::vector<BusyPart> busy() const {
        const Program& program = machine_.program;
        std::vector<BusyPart> parts;
        const auto add = [&](bool is_rule, std::string name, const Place& place,
                             std::uint64_t count) {
            if (count > 0 && place.line != 0) {
                parts.push_back(
                    {is_rule, std::move(name), program.files[place.file].name, place.line, count});
            }
        };
        for (const Rule& rule : program.rules) {
            add(true, rule.name, rule.place,
                machine_.firings[rule.number] - earlier_.first[rule.number]);
        }
        for (const Predicate& each : program.predicates) {
            add(false, program.indicator(each), each.place,
                machine_.calls[each.number] - earlier_.second[each.number]);
        }
        std::ranges::stable_sort(parts, std::greater(), &BusyPart::count);
        return parts;
    }

private:
    using Counts = std::pair<std::vector<std::uint64_t>, std::vector<std::uint64_t>>;

    [[nodiscard]] Counts now() const { return {machine_.firings, machine_.calls}; }

    const Machine& machine_;
    Counts earlier_;
    Counts latest_;
    std::uint64_t next_ = 0;
};

void find_answers(Machine& machine, const RunOptions& options, RunResult& result) {
    while (true) {
        const auto start = std::chrono::steady_clock::now();
        const bool found = machine.next_answer();
        result.summary.solve_seconds +=
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        if (!found) {
            return;
        }
        const Answer answer = read_answer(machine, options.decimals);
        ++result.answers;
        result.summary.answer = answer_text(answer);
        if (options.on_answer) {
            options.on_answer(answer);
        }
        if (result.answers == options.most_answers) {
            result.summary.stopped_by = machine.has_choices() ? "solution-limit" : "";
            return;
        }
    }
}

} // namespace

RunResult run(Program& program, const RunOptions& options) try {
    RunResult result;
    std::optional<Recorder> recorder;
    if (options.emitter != nullptr) {
        recorder.emplace(program, *options.emitter, options.level, options.max_size, [&] {
            result.summary.notes.emplace_back(
                "The trace passed --max-size or a million constraints. From there on it has only "
                "the tree and the time of each rule.");
        });
    }
    // The other half is for the trail, the clauses and the recorder.
    result.most_bytes = within_address_limit(options.most_bytes, 2);
    Machine machine(program, result.most_bytes, recorder ? &*recorder : nullptr);
    machine.output = options.on_output ? options.on_output : [](std::string_view /*text*/) {};
    Lookout lookout(machine);
    machine.budget.on_review = [&] {
        lookout.review();
        if (options.stop != nullptr && *options.stop) {
            throw Stopped{"interrupt"};
        }
        if (options.most_steps != 0 && machine.budget.spent() > options.most_steps) {
            throw Stopped{"step-limit"};
        }
    };
    const auto start = std::chrono::steady_clock::now();
    try {
        find_answers(machine, options, result);
    } catch (const Stopped& stopped) {
        result.summary.stopped_by = stopped.by;
        result.summary.solve_seconds =
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        result.busy = lookout.busy();
        if (std::string note = duplicates_note(machine); !note.empty()) {
            result.summary.notes.push_back(std::move(note));
        }
    }
    if (recorder) {
        recorder->finish();
    }
    result.steps = machine.budget.spent();
    result.firings = std::reduce(machine.firings.begin(), machine.firings.end());
    result.summary.status = result.answers > 0                  ? Status::satisfiable
                            : result.summary.stopped_by.empty() ? Status::unsatisfiable
                                                                : Status::unknown;
    result.summary.statistics = {{"steps", std::to_string(result.steps)},
                                 {"firings", std::to_string(result.firings)}};
    return result;
} catch (const Fault& fault) {
    throw Error(fmt::format("{}: the answer cannot be written: {}", program.files.front().name,
                            fault.what()));
} catch (const Stopped&) {
    throw Error(program.files.front().name + ": the program alone takes more than --max-memory");
}

std::string answer_text(const Answer& answer) {
    std::vector<std::string> lines;
    lines.reserve(answer.bindings.size() + answer.store.size());
    for (const Property& binding : answer.bindings) {
        lines.push_back(binding.name + " = " + binding.value);
    }
    lines.insert(lines.end(), answer.store.begin(), answer.store.end());
    return lines.empty() ? "true.\n" : fmt::format("{}.\n", fmt::join(lines, ",\n"));
}

} // namespace cptrace::rules
