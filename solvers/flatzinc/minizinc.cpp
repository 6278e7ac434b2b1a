#include <cptrace/solvers/flatzinc/minizinc.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/model_files.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cptrace::flatzinc {

namespace fs = std::filesystem;

Toolchain Toolchain::locate() {
    Toolchain toolchain;
    if (const char* program = std::getenv("CPTRACE_MINIZINC")) {
        toolchain.minizinc = program;
    }
    std::error_code ignored;
    const fs::path folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
    toolchain.library = folder / "share/cptrace/mznlib";
    if (!fs::exists(toolchain.library, ignored)) {
        toolchain.library = folder.parent_path() / "share/cptrace/mznlib";
    }
    return toolchain;
}

std::unique_ptr<Process> Toolchain::start(std::vector<std::string> arguments,
                                          const Process::Options& options) const {
    arguments.insert(arguments.begin(), minizinc);
    try {
        return std::make_unique<Process>(std::move(arguments), options);
    } catch (const std::system_error& error) {
        throw Error(fmt::format("cannot start MiniZinc ({}): {}. Install it (on Debian: apt "
                                "install minizinc), or set CPTRACE_MINIZINC to its path.",
                                minizinc, error.code().message()));
    }
}

MiniZinc::MiniZinc(Toolchain toolchain, TemporaryFolder& folder, const std::atomic<bool>* stop)
    : toolchain_(std::move(toolchain)), folder_(folder), stop_(stop) {
    std::error_code missing;
    const fs::path library = fs::canonical(toolchain_.library, missing);
    if (missing) {
        throw Error(fmt::format("{}: cptrace's MiniZinc library is missing. Build or install "
                                "cptrace again.",
                                toolchain_.library.string()));
    }
    // MiniZinc only compiles here, so the configuration needs no program of its own.
    const nlohmann::json configuration{{"id", "org.cptrace.compile"},
                                       {"name", "cptrace"},
                                       {"version", "1"},
                                       {"mznlib", library.string()},
                                       {"executable", "/bin/false"}};
    configuration_ = folder.write("compile.msc", configuration.dump());
}

MiniZinc::Result MiniZinc::run(const std::string& job, std::vector<std::string> arguments) const {
    const fs::path output_path = folder_.path() / (job + ".out");
    const fs::path error_path = folder_.path() / (job + ".err");
    const Descriptor output = Descriptor::create(output_path);
    const Descriptor error = Descriptor::create(error_path);
    arguments.insert(arguments.begin(), {"--solver", configuration_.string()});
    const int exit_code =
        toolchain_.start(std::move(arguments), {-1, output.number(), error.number()})->wait(stop_);
    return {exit_code, read_file(output_path, max_source_bytes),
            read_file(error_path, max_source_bytes)};
}

} // namespace cptrace::flatzinc
