#include <cptrace/solvers/flatzinc/instance.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/compiler.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <future>

namespace cptrace::flatzinc {
namespace {

namespace fs = std::filesystem;

/// The request with its model first. Throws Error unless its files can go together.
ModelRequest validated(ModelRequest request) {
    for (const fs::path& file : request.files) {
        const std::string extension = extension_of(file);
        if (extension == ".fzn" && (request.files.size() > 1 || !request.data.empty())) {
            throw Error(file.string() + ": FlatZinc takes no other files or data");
        }
        if (extension != ".mzn" && extension != ".dzn" && extension != ".json" &&
            extension != ".fzn") {
            (void)open_for_reading(file);
            throw Error(file.string() + ": is not a model (.mzn or .fzn) or data (.dzn or .json)");
        }
    }
    const auto is_model = [](const fs::path& file) {
        return extension_of(file) == ".mzn" || extension_of(file) == ".fzn";
    };
    std::stable_partition(request.files.begin(), request.files.end(), is_model);
    if (request.files.empty() || !is_model(request.files[0])) {
        throw Error(fmt::format("{}: is data. Give the model (.mzn) too.",
                                request.files.empty() ? "-D" : request.files[0].string()));
    }
    return request;
}

Instance read_flatzinc(const ModelRequest& request) {
    Instance instance{request.files[0].string()};
    const auto replaced = request.replaced.find(instance.name);
    instance.model =
        parse(replaced != request.replaced.end()
                  ? replaced->second
                  : decode_text(read_file(request.files[0], max_file_bytes), instance.name),
              instance.name);
    ModelFiles files;
    instance.description = describe(instance.model, files, {}, {instance.name});
    return instance;
}

} // namespace

std::string Instance::place(FrameId path) const {
    std::string text = description.catalog.place(path);
    return text.empty() ? name : text;
}

Instance load_instance(const ModelRequest& request, const Toolchain& toolchain,
                       const std::atomic<bool>* stop) {
    const ModelRequest ordered = validated(request);
    if (extension_of(ordered.files[0]) == ".fzn") {
        return read_flatzinc(ordered);
    }
    TemporaryFolder folder;
    ModelFiles files(ordered, folder);
    const MiniZinc minizinc(toolchain, folder, stop);
    auto facts =
        std::async(std::launch::async, learn_facts, std::cref(minizinc), files.arguments());
    Compiled compiled = compile(minizinc, files);

    Instance instance{ordered.files[0].string()};
    instance.model = parse(std::move(compiled.flatzinc), instance.name + " (its FlatZinc)");
    ModelFacts learnt = facts.get();
    learnt.optionals = std::move(compiled.optionals);
    instance.description = describe(instance.model, files, learnt, {{}, compiled.inconsistency});
    instance.handover = std::move(compiled.handover);
    instance.messages = std::move(compiled.messages);
    return instance;
}

Instance load_bare(const ModelRequest& request, const Toolchain& toolchain,
                   const std::atomic<bool>* stop) {
    const ModelRequest ordered = validated(request);
    if (extension_of(ordered.files[0]) == ".fzn") {
        return read_flatzinc(ordered);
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
        throw Error(files.with_real_names(instance.messages[0]));
    }
    instance.model = parse(read_file(flatzinc, max_file_bytes), instance.name + " (its FlatZinc)");
    instance.description = describe(instance.model, files, {}, {});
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
    TemporaryFolder folder;
    ModelFiles files;
    ModelFacts facts;
    try {
        files = ModelFiles(validated(request), folder);
        facts = learn_facts(MiniZinc(toolchain, folder, nullptr), files.arguments());
    } catch (const Error&) {
        // The paths in the FlatZinc still lead to the sources.
        facts = {};
    }
    Instance instance{flatzinc.string()};
    instance.model = parse(read_file(flatzinc, max_file_bytes), instance.name);
    instance.description = describe(instance.model, files, facts, {});
    const auto& sources = instance.description.catalog.files;
    const auto own = std::find_if(sources.begin(), sources.end(),
                                  [](const SourceFile& file) { return !file.library; });
    instance.name = own != sources.end() ? own->name : instance.name;
    return instance;
}

} // namespace cptrace::flatzinc
