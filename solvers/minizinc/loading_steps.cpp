#include <cptrace/solvers/minizinc/loading_steps.hpp>

#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/naming/labeller.hpp>
#include <cptrace/solvers/minizinc/source/model_editor.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::flatzinc {

ModelRequest validated(ModelRequest request) {
    for (const std::filesystem::path& file : request.files) {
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
    const auto is_model = [](const std::filesystem::path& file) {
        return extension_of(file) == ".mzn" || extension_of(file) == ".fzn";
    };
    std::stable_partition(request.files.begin(), request.files.end(), is_model);
    if (request.files.empty() || !is_model(request.files[0])) {
        throw Error(fmt::format("{}: is data. Give the model (.mzn) too.",
                                request.files.empty() ? "-D" : request.files[0].string()));
    }
    return request;
}

Compiled Compilation::compile_plainly() const try {
    Compiled compiled = compile(MiniZinc(toolchain, folder, stop), files, watch);
    // MiniZinc opens FlatZinc with comments that give its command line, with our temporary files.
    std::string& text = compiled.flatzinc;
    std::size_t start = 0;
    while (start < text.size() && text[start] == '%') {
        start = std::min(text.find('\n', start), text.size()) + 1;
    }
    text.erase(0, start);
    return compiled;
} catch (const LibraryError& error) {
    const std::string place = ModelEditor(request).first_faulty_item(toolchain, stop);
    throw Error(error.what() +
                (place.empty() ? "" : "\n" + place + ": this constraint leads to the error"));
}

Instance Compilation::load(std::optional<Compiled> compiled,
                           const std::function<void(Compiled&)>& meanwhile) const {
    Labeller labeller(request, files, toolchain, folder, stop);
    if (!compiled) {
        compiled = compile_plainly();
    }
    Instance instance{request.files[0].string()};
    instance.model = parse(std::move(compiled->flatzinc), instance.name + " (its FlatZinc)", stop);
    meanwhile(*compiled);
    if (compiled->handover) {
        labeller.label(instance.model);
    }
    ModelFacts learnt = labeller.facts();
    instance.minizinc_version = labeller.minizinc_version();
    instance.unhalved_for = files.unhalved_for();
    require_not_stopped(MiniZinc(toolchain, folder, stop), instance.name);
    learnt.optionals = std::move(compiled->optionals);
    instance.description =
        describe(instance.model, files, learnt, {{}, compiled->inconsistency, stop});
    instance.handover = std::move(compiled->handover);
    instance.messages = std::move(compiled->messages);
    if (!labeller.warning().empty()) {
        instance.messages.push_back(labeller.warning());
        instance.lacks_paths = true;
    }
    return instance;
}

} // namespace cptrace::flatzinc
