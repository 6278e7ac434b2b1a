#include <cptrace/workflows/solving/solution_file.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <algorithm>

namespace cptrace {
namespace {

flatzinc::SolutionData solution_in_trace(const std::filesystem::path& path) {
    const std::string name = path.string();
    const Summary summary = read_summary(*open_trace(path));
    const auto stored = std::ranges::find(summary.statistics, solution_statistic, &Property::name);
    if (stored != summary.statistics.end()) {
        flatzinc::SolutionData data = flatzinc::read_json_solution(stored->value, name);
        for (flatzinc::Datum& datum : data.variables) {
            datum.line = 0;
        }
        return data;
    }
    if (summary.solutions == 0) {
        throw Error(name + ": the search in this trace found no solution");
    }
    try {
        flatzinc::SolutionData data = flatzinc::read_solution_text(summary.answer, name);
        if (!data.variables.empty()) {
            return data;
        }
    } catch (const Error&) { // NOLINT(bugprone-empty-catch): a model may print what it likes.
    }
    throw Error(name + ": does not hold the values of its last solution. Record it again, or use "
                       "--save-solution.");
}

} // namespace

flatzinc::SolutionData read_solution(const std::filesystem::path& path) {
    const std::string name = path.string();
    flatzinc::SolutionData data =
        carrier_of(path) && extension_of(path) != ".json"
            ? solution_in_trace(path)
            : flatzinc::read_solution_text(
                  decode_text(read_file(path, flatzinc::max_solution_bytes), name), name);
    if (data.variables.empty()) {
        throw Error(name + ": gives no variable a value");
    }
    return data;
}

void require_place_for_solution(const std::filesystem::path& path,
                                const std::vector<std::filesystem::path>& inputs) {
    if (path.empty()) {
        return;
    }
    if (extension_of(path) != ".dzn" && extension_of(path) != ".json") {
        throw Error("--save-solution: " + path.string() + " must end with .dzn or .json");
    }
    for (const std::filesystem::path& input : inputs) {
        require_other_file(path, input, "one of the model's own files");
    }
    if (std::error_code unknown;
        !std::filesystem::is_directory(std::filesystem::absolute(path).parent_path(), unknown)) {
        throw Error("--save-solution: there is no folder " + path.parent_path().string());
    }
}

void save_solution(const std::filesystem::path& path, const std::string& dzn,
                   const std::string& json) {
    write_file(path, extension_of(path) == ".json" ? json + "\n" : dzn);
}

} // namespace cptrace
