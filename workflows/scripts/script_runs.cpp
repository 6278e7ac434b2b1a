#include <cptrace/workflows/scripts/script_runs.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/workflows/copy/copy.hpp>
#include <cptrace/workflows/record/previous_trace.hpp>
#include <cptrace/workflows/record/recording.hpp>
#include <cptrace/workflows/scripts/script_process.hpp>
#include <cptrace/workflows/solving/solution_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {

ScriptRun record_script(const ScriptRunRequest& request, const std::atomic<bool>& stop) {
    const std::string trace =
        request.trace.empty() ? default_trace(request.script.file) : request.trace;
    require_other_file(trace, request.script.file, "the script");
    require_not_being_written(trace);
    require_place_for_solution(request.solution_file, {});
    const TemporaryFolder folder;
    const std::string written = folder.path() / "solve.jsonl";
    ScriptProcess process(request.script, request.keeps_output, stop);
    const records::Json answer =
        process.run("record", {{"trace", written},
                               {"seconds", static_cast<double>(request.time_limit) / 1000}});
    process.finish();
    std::optional<PreviousTrace> previous;
    if (request.trace.empty()) {
        previous.emplace(trace);
    }
    ScriptRun run{
        copy_to_file(*open_trace(written),
                     {.output = trace, .carrier = carrier_of(trace).value_or(Carrier::binary)}),
        answer.at("fault")};
    run.written.previous = previous ? previous->kept_as() : "";
    if (const records::Json& solution = answer.at("solution");
        !request.solution_file.empty() && !solution.is_null()) {
        save_solution(request.solution_file, solution.at("dzn"), solution.at("json"));
    }
    return run;
}

flatzinc::Instance translate_script(const ScriptRequest& request, const Backend& backend,
                                    const std::atomic<bool>& stop) {
    if (backend.can.flags) {
        throw Error(
            fmt::format("{}: a script's model can be translated only for a solver that is part "
                        "of cptrace, and {} is not",
                        request.file, backend.title));
    }
    const TemporaryFolder folder;
    const std::string path = folder.path() / "model.fzn";
    ScriptProcess process(request, false, stop);
    const records::Json taken = process.run("take", {{"infeasible", false}, {"seconds", 0}});
    const records::Json answer = process.ask(
        "translate",
        {{"path", path}, {"solver", backend.name}, {"largest", backend.can.integers.high}});
    flatzinc::Instance instance = flatzinc::load_instance({{path}}, {}, &stop);
    const std::vector<SourceFile> files = files_in(taken);
    instance.name = files[0].name;
    Catalog& catalog = instance.description.catalog;
    // The paths have a number for each file, so that no name needs quoting.
    for (SourceFile& file : catalog.files) {
        file = files.at(std::stoul(std::filesystem::path(file.name).stem()));
    }
    const auto names = answer.at("names").get<std::map<std::string, std::vector<std::string>>>();
    for (VariableDeclaration& variable : catalog.variables) {
        std::vector<std::string> own;
        variable.aliases.insert(variable.aliases.begin(), variable.name);
        for (const std::string& identifier : variable.aliases) {
            const auto found = names.find(identifier);
            std::ranges::copy(found != names.end() ? found->second : std::vector{identifier},
                              std::back_inserter(own));
        }
        variable.name = own[0];
        variable.aliases.assign(own.begin() + 1, own.end());
    }
    taken.at("notes").get_to(instance.notes);
    instance.notes.push_back(fmt::format(
        "This describes {}'s search of a translation of the model, and not CP-SAT's search.",
        backend.title));
    return instance;
}

} // namespace cptrace
