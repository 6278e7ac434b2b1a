#include "common/run.hpp"
#include "generator.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/workflows/record/recording.hpp>

#include <fmt/format.h>

#include <iostream>

namespace systems::puzzles {
namespace {

/// The length of an array's last dimension.
constexpr const char* width_functions =
    "function int: width_of(array[int] of int: a) = length(a); "
    "function int: width_of(array[int, int] of int: a) = card(index_set_2of2(a)); "
    "function int: width_of(array[int, int, int] of int: a) = card(index_set_3of3(a));";

/// `arrayXd` gives the clues the index sets of the variables, which may be enums.
std::string assignment(const std::string& name, const std::string& reveals, std::size_t width,
                       const std::vector<std::int64_t>& values) {
    std::string text = fmt::format("{} = arrayXd({}, [", name, reveals);
    for (std::size_t i = 0; i < values.size(); ++i) {
        text += fmt::format("{}{}{}", i == 0 ? "" : ",", i % width == 0 ? "\n  " : " ", values[i]);
    }
    return text + "]);\n";
}

MarkedModel without_clues(const cptrace::flatzinc::ModelRequest& request, const std::string& clues,
                          const std::string& reveals, std::int64_t blank,
                          const std::atomic<bool>& stop) try {
    return {request,
            fmt::format("{0} {1} = arrayXd({2}, [{3} | i in 1..length({2})]);", width_functions,
                        clues, reveals, blank),
            {"array1d(" + reveals + ")", "[width_of(" + clues + ")]"},
            no_solution,
            stop};
} catch (const cptrace::Error& error) {
    for (const auto& [option, name] : {std::pair("--clues", clues), {"--reveals", reveals}}) {
        if (std::string_view(error.what()).find("undefined identifier `" + name + "'") !=
            std::string_view::npos) {
            throw cptrace::Error(fmt::format("{} has no array called `{}`. {} names it.",
                                             request.files.front().string(), name, option));
        }
    }
    throw;
}

/// Counts the solutions of the puzzle as it will be written, on another solver. False if the search
/// was stopped.
bool is_confirmed(cptrace::flatzinc::ModelRequest model, const std::string& data,
                  std::uint64_t solutions, const Arguments& arguments) {
    cptrace::TemporaryFolder folder;
    model.files.push_back(folder.write("clues.dzn", data));
    cptrace::Recording recording(
        {.model = std::move(model),
         .toolchain = toolchain(),
         .options = {.level = arguments.has("trace") ? cptrace::Level::full : cptrace::Level::none},
         .solution_limit = solutions + 1,
         .time_limit = time_limit_of(arguments)});
    const cptrace::Interrupts interrupts(recording.stop());
    const cptrace::Summary found =
        recording.record(recording.load(), arguments.text("trace", folder.path() / "t.cptrace"))
            .info.summary;
    if (found.solutions > solutions || (found.stopped_by.empty() && found.solutions < solutions)) {
        throw cptrace::Error(fmt::format(
            "with these clues the model has {} solutions than it should. Each clue must fix the "
            "variable at its place in `{}`, and do nothing else:\n{}",
            found.solutions > solutions ? "more" : "fewer", arguments.text("reveals"), data));
    }
    return found.stopped_by.empty();
}

std::string description(const Puzzle& puzzle, const Wishes& wishes, bool confirmed) {
    return fmt::format(
        "% {} clues, from seed {}. {}, {}.\n{}{}",
        std::ssize(puzzle.clues) - std::ranges::count(puzzle.clues, wishes.blank), wishes.seed,
        puzzle.solutions == 1 ? "One solution" : fmt::format("{} solutions", puzzle.solutions),
        confirmed ? "as Gecode confirms" : "but Gecode was stopped before it could confirm that",
        wishes.without_search ? "% The reference solver finds it without search.\n" : "",
        puzzle.finished ? ""
                        : "% The generator was stopped, so it may be easier than its grade.\n");
}

int make_puzzle(const Arguments& arguments) {
    const std::string clues = arguments.text("clues", "clue");
    const std::string reveals = arguments.text("reveals");
    const Wishes wishes{arguments.number("blank", 0, INT32_MIN, INT32_MAX),
                        arguments.number("grade", 0, -100'000, most_solutions),
                        arguments.has("propagation"),
                        static_cast<std::uint32_t>(arguments.number("seed", 0, 0, UINT32_MAX))};
    if (reveals.empty()) {
        throw cptrace::Error(
            "--reveals must name the array of variables whose values the clues give");
    }
    if (wishes.without_search && wishes.grade > 1) {
        throw cptrace::Error("propagation alone cannot solve a puzzle with several solutions");
    }
    const std::string output = arguments.output("output");
    (void)arguments.output("trace");
    const cptrace::flatzinc::ModelRequest request{{arguments.files.begin(), arguments.files.end()},
                                                  arguments.all("data")};
    std::optional<Deadline> deadline(arguments);
    const MarkedModel model = without_clues(request, clues, reveals, wishes.blank, deadline->stop);
    const Puzzle puzzle = Generator(model, wishes, deadline->stop).generate();
    deadline.reset();

    const std::string data = assignment(clues, reveals, model.values(1).at(0), puzzle.clues);
    const bool confirmed = is_confirmed(request, data, puzzle.solutions, arguments);
    const std::string said = description(puzzle, wishes, confirmed);
    if (!output.empty()) {
        cptrace::write_file(output, said + data);
    }
    std::cout << said << (output.empty() ? data : "");
    return confirmed && puzzle.finished ? 0 : 1;
}

} // namespace
} // namespace systems::puzzles

int main(int argc, char** argv) {
    using namespace systems;
    return run_command(
        argc, argv,
        {"puzzle",
         "MODEL.mzn [DATA.dzn...]",
         "Chooses clues with which a model has exactly one solution.",
         {{"reveals", "NAME", "The array of variables whose values the clues give"},
          {"clues", "NAME", "The array of integers that holds the clues (default clue)"},
          {"blank", "N", "Its value where there is no clue (default 0)"},
          {"grade", "N",
           "0: no clue to spare (default); -N: N clues more; N: at least N solutions"},
          {"propagation", "", "Make a puzzle that propagation alone solves"},
          {"data", "TEXT", "An assignment to a parameter", 'D'},
          {"seed", "N", "Of the random choices (default 0)", 'r'},
          {"output", "FILE", "The clues, as MiniZinc data (default: standard output)", 'o'},
          {"trace", "FILE", "Record Gecode's proof that there is no other solution"},
          time_limit_option}},
        puzzles::make_puzzle);
}
