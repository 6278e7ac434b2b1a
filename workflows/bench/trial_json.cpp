#include <cptrace/workflows/bench/trial_json.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <nlohmann/json.hpp>

namespace cptrace {
namespace {

using Json = nlohmann::json;
using Texts = std::map<std::string, std::string>;
using Words = std::vector<std::string>;

constexpr int max_nesting = 8;

Json parsed(std::string_view text) {
    return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        return depth <= max_nesting ? true : throw Error("it is nested too deeply");
    });
}

template <class Value>
Json or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

template <class Value>
std::optional<Value> unless_null(const Json& value) {
    return value.is_null() ? std::nullopt : std::optional(value.get<Value>());
}

template <class Enumeration>
Enumeration named(const Json& word, Enumeration last) {
    for (std::uint8_t each = 0; each <= number(last); ++each) {
        if (word == name(Enumeration{each})) {
            return Enumeration{each};
        }
    }
    throw Error("it has the unknown word " + word.dump().substr(0, 40));
}

TrialVariant variant_in(const Json& list) {
    return {list.at(0), list.at(1), list.at(2).get<std::string>(), list.at(3).get<std::string>(),
            list.at(4), list.at(5)};
}

} // namespace

std::string trial_text(const BenchTrial& trial) try {
    const flatzinc::ModelRequest& model = trial.model;
    Json text{
        {"files", Words(model.files.begin(), model.files.end())},
        {"assignments", model.data},
        {"include_folders", Words(model.include_folders.begin(), model.include_folders.end())},
        {"compiler_flags", model.flags},
        {"folder", trial.folder.native()},
        {"solver", trial.run.contender.solver},
        {"seed", trial.run.seed},
        {"limits", {trial.limits.processor, trial.limits.nodes, trial.limits.memory}},
        {"free_search", trial.free_search},
        {"solver_flags", trial.solver_flags},
        {"checks", trial.checks}};
    if (const std::optional<TrialVariant>& variant = trial.variant) {
        text["replaced"] = model.replaced;
        text["variant"] = {variant->original,          variant->original_flags,
                           variant->flatzinc.native(), variant->original_flatzinc.native(),
                           variant->compile_limit,     variant->check_limit};
    }
    return text.dump();
} catch (const Json::exception&) {
    throw Error(trial.run.contender.model + ": a bench needs its paths and options in UTF-8");
}

BenchTrial read_trial(const std::filesystem::path& file) try {
    const Json read = parsed(read_file(file, max_trial_bytes));
    const auto files = read.at("files").get<Words>();
    const auto folders = read.at("include_folders").get<Words>();
    const Json& limits = read.at("limits");
    return {.run = {.contender = {.solver = read.at("solver")}, .seed = read.at("seed")},
            .model = {.files = {files.begin(), files.end()},
                      .data = read.at("assignments"),
                      .include_folders = {folders.begin(), folders.end()},
                      .replaced = read.value("replaced", Texts()),
                      .flags = read.at("compiler_flags")},
            .folder = read.at("folder").get<std::string>(),
            .limits = {limits.at(0), limits.at(1), limits.at(2)},
            .free_search = read.at("free_search"),
            .solver_flags = read.at("solver_flags"),
            .checks = read.at("checks"),
            .variant = read.contains("variant") ? std::optional(variant_in(read["variant"]))
                                                : std::nullopt};
} catch (const Json::exception&) {
    throw Error(file.string() + ": is not a trial of `cptrace bench`");
}

std::string result_text(const BenchRun& run) {
    Json result{{"error", run.error},
                {"goal", name(run.goal)},
                {"status", name(run.status)},
                {"objective", objective_text(run.objective)},
                {"stopped_by", run.stopped_by},
                {"checked", name(run.checked)},
                {"nodes", or_null(run.nodes)},
                {"failures", or_null(run.failures)},
                {"cpu_seconds", run.cpu_seconds},
                {"compile_seconds", or_null(run.compile_seconds)},
                {"sampled_seconds", run.sampled_seconds},
                {"improvements", Json::array()},
                {"lines", Json::array()}};
    if (run.wall_seconds > 0) {
        result["variant"] = {run.solutions, run.solutions_accepted, run.wall_seconds};
    }
    for (const BenchRun::Improvement& each : run.improvements) {
        result["improvements"].push_back({each.seconds, objective_text(each.objective)});
    }
    for (const BenchRun::Line& each : run.lines) {
        result["lines"].push_back({each.file, each.line, each.text, each.seconds});
    }
    return result.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void read_result(std::string_view text, const std::string& source, BenchRun& run) try {
    const Json read = parsed(text);
    run.error = read.at("error");
    run.goal = named(read.at("goal"), Goal::maximize);
    run.status = named(read.at("status"), Status::unsatisfiable);
    run.objective = objective_in(read.at("objective").get<std::string>());
    run.stopped_by = read.at("stopped_by");
    run.checked = named(read.at("checked"), Checked::refuted);
    run.nodes = unless_null<std::uint64_t>(read.at("nodes"));
    run.failures = unless_null<std::uint64_t>(read.at("failures"));
    run.cpu_seconds = read.at("cpu_seconds");
    run.compile_seconds = unless_null<double>(read.at("compile_seconds"));
    run.sampled_seconds = read.at("sampled_seconds");
    if (read.contains("variant")) {
        run.solutions = read["variant"].at(0);
        run.solutions_accepted = read["variant"].at(1);
        run.wall_seconds = read["variant"].at(2);
    }
    for (const Json& each : read.at("improvements")) {
        run.improvements.push_back({each.at(0), objective_in(each.at(1).get<std::string>())});
    }
    for (const Json& each : read.at("lines")) {
        run.lines.push_back({each.at(0), each.at(1), each.at(2), each.at(3)});
    }
} catch (const Json::exception& fault) {
    throw Error(source +
                ": a run's result cannot be read: " + std::string(fault.what()).substr(0, 200));
} catch (const Error& fault) {
    throw Error(source + ": a run's result cannot be read: " + fault.what());
}

} // namespace cptrace
