#include <cptrace/solvers/minizinc/naming/labeller.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/naming/path_matching.hpp>
#include <cptrace/solvers/minizinc/source/model_editor.hpp>

namespace cptrace::flatzinc {
namespace {

/// Shortening a chain of implications would drop its paths. Gives nothing if MiniZinc fails.
std::optional<Model> compile_labelled(const MiniZinc& minizinc, std::vector<std::string> arguments,
                                      MiniZinc::Result& result) try {
    arguments.emplace_back("--no-chain-compression");
    std::string text;
    result = minizinc.compile_to_text("labels", std::move(arguments), text);
    if (result.exit_code != 0) {
        return std::nullopt;
    }
    return parse(std::move(text), "labelled.fzn", minizinc.stop());
} catch (const Error&) {
    return std::nullopt;
}

std::vector<std::string> keeping_paths(std::vector<std::string> arguments) {
    // Left to itself, --keep-paths writes a file beside the model.
    arguments.insert(arguments.end(), {"--keep-paths", "--output-paths-to-file", "/dev/null"});
    return arguments;
}

} // namespace

Labeller::Labeller(const ModelRequest& request, const ModelFiles& files, const Toolchain& toolchain,
                   TemporaryFolder& folder, const std::atomic<bool>* stop)
    : request_(request), toolchain_(toolchain), stop_(stop),
      minizinc_(toolchain, folder, &abandoned_), types_(plain_types(files)),
      with_paths_(
          std::async(std::launch::async, &Labeller::compile_with_paths, this, files.arguments())),
      facts_(std::async(std::launch::async, &Labeller::learn, this, files.arguments(),
                        files.enum_names())) {}

std::optional<Model> Labeller::compile_with_paths(std::vector<std::string> arguments) {
    // Whatever happens, the wait for the answers must end.
    std::promise<std::string> printed = std::move(printed_);
    arguments = keeping_paths(std::move(arguments));
    std::vector<std::string> asking = arguments;
    if (types_) {
        // As the first file, it would change the paths of the variables that it asks about.
        asking.push_back(minizinc_.folder().write("asking.mzn", questions_about(*types_)));
    }
    MiniZinc::Result result;
    std::optional<Model> model = compile_labelled(minizinc_, asking, result);
    printed.set_value(result.errors);
    if (types_ && result.exit_code == 1 && !abandoned_ && !facts_in(result.errors, *types_)) {
        model = compile_labelled(minizinc_, arguments, result);
    }
    exit_code_ = result.exit_code;
    return model;
}

ModelFacts Labeller::learn(const std::vector<std::string>& arguments,
                           const std::set<std::string>& enums) {
    std::optional<ModelFacts> facts = types_ ? facts_in(answers_.get(), *types_) : std::nullopt;
    return facts ? std::move(*facts) : learn_facts_and_enums(minizinc_, arguments, enums);
}

void Labeller::label(Model& model) {
    const std::optional<Model> with_paths = await(with_paths_);
    if (const std::string killing = killing_of(exit_code_); !killing.empty()) {
        warning_ = "Warning: the MiniZinc that finds each constraint's source " + killing +
                   ", so lines and loop indices may be missing.";
    }
    const std::size_t unmatched =
        with_paths ? borrow_paths(model, *with_paths, stop_) : model.constraints.size();
    // A few are left by MiniZinc's optimiser, and get a line from their variables. More than that
    // means that merged variables made another model, or an inconsistent one.
    constexpr std::size_t one_in = 200;
    if (unmatched * one_in > model.constraints.size() && !abandoned_) {
        if (const std::optional<Model> tagged = compile_with_tags()) {
            borrow_paths(model, *tagged, stop_);
        }
    }
}

std::optional<Model> Labeller::compile_with_tags() const try {
    TemporaryFolder folder;
    const ModelFiles files(ModelEditor(request_).tagged(), folder);
    MiniZinc::Result result;
    return compile_labelled(MiniZinc(toolchain_, folder, stop_), files.arguments(), result);
} catch (const Error&) {
    return std::nullopt;
}

} // namespace cptrace::flatzinc
