#include <cptrace/solvers/minizinc/instance.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/interruption.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/loading_steps.hpp>
#include <cptrace/solvers/minizinc/naming/labeller.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

namespace fs = std::filesystem;

Instance read_flatzinc(const ModelRequest& request, const std::atomic<bool>* stop) {
    Instance instance{request.files[0].string()};
    const auto replaced = request.replaced.find(instance.name);
    instance.model =
        parse(replaced != request.replaced.end()
                  ? replaced->second
                  : decode_text(read_file(request.files[0], max_file_bytes), instance.name),
              instance.name, stop);
    ModelFiles files;
    instance.description = describe(instance.model, files, {}, {instance.name, {}, stop});
    return instance;
}

std::set<std::string_view> outputs_of(const Model& model) {
    std::set<std::string_view> names;
    for (const Variable& variable : model.variables) {
        names.insert(variable.output ? variable.name : "");
    }
    for (const Array& array : model.arrays) {
        names.insert(array.output ? array.name : "");
    }
    names.erase("");
    return names;
}

/// For FlatZinc that MiniZinc may have half-reified wrongly. Its solutions must print the same
/// names.
Model compiled_again(const Model& given, const ModelRequest& request, const Toolchain& toolchain,
                     const std::string& place) {
    Model model = load_bare(request, toolchain).model;
    if (outputs_of(model) != outputs_of(given)) {
        throw Error(place + ": MiniZinc can half-reify this wrongly. Give it the option "
                            "--no-half-reifications, or use `cptrace run`.");
    }
    return model;
}

bool has_own_paths(const Model& model) {
    return model.text->find("mzn_path") != std::string::npos;
}

/// Gives FlatZinc that was compiled elsewhere its source paths. The request may be wrong, and
/// nothing is learnt then.
ModelFacts learn_from_source(Instance& instance, const ModelRequest& request, ModelFiles& files,
                             const Toolchain& toolchain, TemporaryFolder& folder) try {
    Labeller labeller(request, files, toolchain, folder, nullptr);
    if (!has_own_paths(instance.model)) {
        labeller.label(instance.model);
    }
    ModelFacts facts = labeller.facts();
    instance.minizinc_version = MiniZinc(toolchain, folder, nullptr).version();
    return facts;
} catch (const Error&) {
    return {};
}

} // namespace

std::string Instance::place(FrameId path) const {
    std::string text = description.catalog.place(path);
    return text.empty() ? name : text;
}

Instance load_instance(const ModelRequest& request, const Toolchain& toolchain,
                       const std::atomic<bool>* stop) try {
    const ModelRequest ordered = validated(request);
    if (extension_of(ordered.files[0]) == ".fzn") {
        return read_flatzinc(ordered, stop);
    }
    TemporaryFolder folder;
    ModelFiles files(ordered, folder);
    return Compilation{ordered, toolchain, files, folder, stop}.load(std::nullopt,
                                                                     [](Compiled& /*compiled*/) {});
} catch (const Interrupted&) {
    throw Error(validated(request).files[0].string() +
                ": interrupted while loading, so nothing was recorded");
}

Instance load_bare(const ModelRequest& request, const Toolchain& toolchain,
                   const std::atomic<bool>* stop) {
    const ModelRequest ordered = validated(request);
    if (extension_of(ordered.files[0]) == ".fzn") {
        return read_flatzinc(ordered, stop);
    }
    TemporaryFolder folder;
    ModelFiles files(ordered, folder);
    const fs::path flatzinc = folder.path() / "model.fzn";
    std::vector<std::string> arguments = files.arguments();
    arguments.insert(arguments.end(), {"--compile", "--no-output-ozn", "--fzn", flatzinc});
    const MiniZinc::Result result = MiniZinc(toolchain, folder, stop).run("compile", arguments);
    Instance instance{.name = ordered.files[0].string(),
                      .messages = {result.errors + result.output}};
    if (result.exit_code != 0) {
        throw Error(without_copy_warnings(files.with_real_names(instance.messages[0]), files));
    }
    instance.model =
        parse(read_file(flatzinc, max_file_bytes), instance.name + " (its FlatZinc)", stop);
    instance.description = describe(instance.model, files, {}, {.stop = stop});
    return instance;
}

std::vector<SourceFile> read_sources(const ModelRequest& request) {
    std::vector<SourceFile> files = read_model_files(validated(request));
    std::erase_if(files, [](const SourceFile& file) {
        return extension_of(file.name) == ".dzn" || extension_of(file.name) == ".json";
    });
    return files;
}

Instance load_compiled(const fs::path& flatzinc, const ModelRequest& request,
                       const Toolchain& toolchain) {
    return load_compiled(flatzinc, request, toolchain, false);
}

Instance load_compiled(const fs::path& flatzinc, const ModelRequest& request,
                       const Toolchain& toolchain, bool is_own) {
    TemporaryFolder folder;
    ModelFiles files;
    ModelFacts facts;
    Instance instance{flatzinc.string()};
    instance.model = parse(read_file(flatzinc, max_file_bytes), instance.name);
    ModelRequest ordered;
    try {
        ordered = validated(request);
        files = ModelFiles(ordered, folder);
    } catch (const Error&) {
        ordered = {};
    }
    if (!files.unhalved_for().empty() && !is_own) {
        instance.model = compiled_again(instance.model, ordered, toolchain, files.unhalved_for());
        instance.unhalved_for = files.unhalved_for();
    }
    if (!ordered.files.empty()) {
        facts = learn_from_source(instance, ordered, files, toolchain, folder);
    }
    const bool has_paths = has_own_paths(instance.model) || !instance.model.path_texts.empty();
    instance.description =
        describe(instance.model, files, facts, {has_paths ? std::string() : instance.name});
    const auto& sources = instance.description.catalog.files;
    const auto own = std::find_if(sources.begin(), sources.end(),
                                  [](const SourceFile& file) { return !file.library; });
    instance.name = own != sources.end() ? own->name : instance.name;
    return instance;
}

} // namespace cptrace::flatzinc
