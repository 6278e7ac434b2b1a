#include <cptrace/solvers/minizinc/minizinc.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/tracer/platform/locations.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <thread>

namespace cptrace::flatzinc {

namespace fs = std::filesystem;

namespace {

constexpr const char* library_folder = "share/cptrace/";
constexpr const char* relay_program = "libexec/cptrace/relay";
constexpr std::pair oldest_tested{2, 6};
constexpr std::pair newest_tested{2, 10};

std::string own_file(const Toolchain& toolchain, const fs::path& relative) {
    std::error_code missing;
    const fs::path path = fs::canonical(toolchain.prefix / relative, missing);
    if (missing) {
        throw Error(fmt::format("{}: this part of cptrace is missing. Build or install it again.",
                                (toolchain.prefix / relative).string()));
    }
    return path;
}

/// Whether the file has the last item of FlatZinc, unless that is longer than this looks back.
bool ends_with_solve_item(const fs::path& path) {
    constexpr std::streamoff most_bytes = 1 << 20;
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    const std::streamoff size = file ? std::streamoff(file.tellg()) : 0;
    if (size < 2 || file.seekg(size - 2).get() != ';') {
        return false;
    }
    std::string tail(static_cast<std::size_t>(std::min(size, most_bytes)), ' ');
    file.seekg(size - std::ssize(tail)).read(tail.data(), std::ssize(tail));
    return tail.ends_with(";\n") && tail.find("\nsolve ") != std::string::npos;
}

} // namespace

Toolchain Toolchain::locate() {
    Toolchain toolchain;
    if (const char* program = std::getenv("CPTRACE_MINIZINC")) {
        toolchain.minizinc = program;
    }
    toolchain.prefix = install_prefix();
    return toolchain;
}

std::vector<std::string> Toolchain::command(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), minizinc);
    arguments.insert(arguments.begin(), launcher.begin(), launcher.end());
    return arguments;
}

MiniZinc::MiniZinc(Toolchain toolchain, TemporaryFolder& folder, const std::atomic<bool>* stop)
    : toolchain_(std::move(toolchain)), folder_(folder), stop_(stop) {
    const nlohmann::json configuration{
        {"id", "org.cptrace.relay"},
        {"name", "cptrace"},
        {"version", "1"},
        {"mznlib", own_file(toolchain_, fs::path(library_folder) / toolchain_.library)},
        {"executable", own_file(toolchain_, relay_program)},
        {"stdFlags", {"-a", "-i"}}};
    // Another object may be running MiniZinc in this folder already.
    static std::atomic<unsigned> count = 0;
    configuration_ = folder.write(fmt::format("relay-{}.msc", ++count), configuration.dump());
}

std::unique_ptr<Process> MiniZinc::start(std::vector<std::string> arguments,
                                         const Process::Options& options) const {
    const fs::path shared = toolchain_.prefix / library_folder / "include";
    if (std::error_code missing;
        fs::is_directory(shared, missing) &&
        std::ranges::any_of(arguments, [](const auto& each) { return each.ends_with(".mzn"); })) {
        arguments.insert(arguments.end(), {"-I", fs::canonical(shared)});
    }
    // MiniZinc will not describe one solver if another has been chosen.
    if (arguments.empty() || arguments[0] != "--solver-json") {
        arguments.insert(arguments.begin(), {"--solver", configuration_.string()});
    }
    Process::Options tied = options;
    tied.tied = true;
    try {
        return std::make_unique<Process>(toolchain_.command(std::move(arguments)), tied);
    } catch (const std::system_error& error) {
        throw Error(fmt::format("cannot start MiniZinc ({}): {}. Install it (on Debian: apt "
                                "install minizinc), or set CPTRACE_MINIZINC to its path.",
                                toolchain_.minizinc, error.code().message()));
    }
}

MiniZinc::Result MiniZinc::run(const std::string& job, std::vector<std::string> arguments) const {
    const fs::path output_path = folder_.path() / (job + ".out");
    const fs::path error_path = folder_.path() / (job + ".err");
    const Descriptor output = Descriptor::create(output_path);
    const Descriptor error = Descriptor::create(error_path);
    const int exit_code =
        start(std::move(arguments), {-1, output.number(), error.number()})->wait(stop_);
    return {exit_code, read_file(output_path, max_source_bytes),
            read_file(error_path, max_source_bytes)};
}

MiniZinc::Result MiniZinc::compile_to_text(const std::string& job,
                                           std::vector<std::string> arguments,
                                           std::string& flatzinc) const {
    const fs::path output_path = folder_.path() / (job + ".out");
    const fs::path error_path = folder_.path() / (job + ".err");
    const fs::path path = folder_.path() / (job + ".fzn");
    const Descriptor output = Descriptor::create(output_path);
    const Descriptor error = Descriptor::create(error_path);
    arguments.insert(arguments.end(), {"--compile", "--no-output-ozn", "--fzn", path});
    std::unique_ptr<Process> process =
        start(std::move(arguments), {-1, output.number(), error.number()});
    while (!process->has_ended() && !stopped() && !ends_with_solve_item(path)) {
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    const bool is_written = ends_with_solve_item(path);
    const int exit_code = is_written ? 0 : process->wait(stop_);
    if (exit_code == 0) {
        flatzinc = read_file(path, max_file_bytes);
    }
    std::error_code ignored;
    fs::remove(path, ignored);
    return {exit_code, read_file(output_path, max_source_bytes),
            read_file(error_path, max_source_bytes)};
}

std::string MiniZinc::version() const {
    return version_after("version ", run("version", {"--version"}).output);
}

std::string version_after(std::string_view label, std::string_view text) {
    const std::size_t found = text.find(label);
    text.remove_prefix(found == std::string_view::npos ? text.size() : found + label.size());
    return std::string(text.substr(0, text.find_first_not_of("0123456789.")));
}

std::string version_note(const std::string& version) {
    std::pair<int, int> release;
    char dot = 0;
    if (!(std::istringstream(version) >> release.first >> dot >> release.second) ||
        (release >= oldest_tested && release <= newest_tested)) {
        return {};
    }
    return fmt::format("MiniZinc {} is {} than any that cptrace is tested with ({}.{} to {}.{}). "
                       "Names and lines may be missing.",
                       version, release < oldest_tested ? "older" : "newer", oldest_tested.first,
                       oldest_tested.second, newest_tested.first, newest_tested.second);
}

} // namespace cptrace::flatzinc
