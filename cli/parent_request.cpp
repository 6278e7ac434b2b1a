#include <cptrace/cli/parent_request.hpp>

#include <cptrace/tracer/text_file.hpp>

#include <unistd.h>

#include <fstream>

namespace cptrace::cli {

flatzinc::ModelRequest parent_request() {
    flatzinc::ModelRequest request;
    std::ifstream arguments("/proc/" + std::to_string(::getppid()) + "/cmdline");
    std::string previous;
    for (std::string argument; std::getline(arguments, argument, '\0'); previous = argument) {
        const std::string extension = extension_of(argument);
        const bool is_output = previous == "-o" || previous.starts_with("--output-");
        if (previous == "-D" || previous == "--cmdline-data") {
            request.data.push_back(argument);
        } else if (previous == "-I" || previous == "--search-dir") {
            request.include_folders.emplace_back(argument);
        } else if (argument.size() > 2 && argument.starts_with("-D")) {
            request.data.push_back(argument.substr(2));
        } else if (argument.size() > 2 && argument.starts_with("-I")) {
            request.include_folders.emplace_back(argument.substr(2));
        } else if (!argument.starts_with('-') && !argument.ends_with(".mzc.mzn") &&
                   (extension == ".mzn" || extension == ".dzn" ||
                    (extension == ".json" && !is_output && previous != "--param-file"))) {
            request.files.emplace_back(argument);
        }
    }
    return request;
}

} // namespace cptrace::cli
