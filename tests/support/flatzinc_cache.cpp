#include "flatzinc_cache.hpp"

#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <set>

namespace cptrace::test {
namespace {

std::string texts_in(const std::filesystem::path& folder, const std::string& extension) {
    std::set<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        if (entry.path().extension() == extension) {
            files.insert(entry.path());
        }
    }
    std::string texts;
    for (const std::filesystem::path& file : files) {
        texts += file.filename().string() + read_file(file, UINT32_MAX);
    }
    return texts;
}

} // namespace

std::string cached_flatzinc(const Arguments& model, const std::string& library) {
    flatzinc::Toolchain toolchain = flatzinc::Toolchain::locate();
    toolchain.prefix = built("");
    toolchain.library = library;
    std::string key = Workspace().run({toolchain.minizinc, "--version"}).output +
                      texts_in(built("share/cptrace/" + library), ".mzn") +
                      texts_in(source("solvers/minizinc"), ".cpp");
    flatzinc::ModelRequest request;
    for (const std::string& word : model) {
        key += '\0' + word;
        if (word.starts_with("-D")) {
            request.data.push_back(word.substr(2));
        } else {
            const std::filesystem::path& file = request.files.emplace_back(word);
            key += read_file(file, UINT32_MAX) + texts_in(file.parent_path(), ".mzn");
        }
    }
    const std::filesystem::path kept =
        built(fmt::format("tests/cache/{:016x}.fzn", std::hash<std::string>()(key)));
    if (!exists(kept)) {
        create_directories(kept.parent_path());
        write_file(kept, *load_bare(request, toolchain).model.text);
    }
    return kept;
}

} // namespace cptrace::test
