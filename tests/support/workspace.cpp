#include "workspace.hpp"

#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <thread>

namespace cptrace::test {

std::string Workspace::write(const std::string& name, std::string_view bytes) {
    folder_.write(name, bytes);
    return name;
}

std::string Workspace::read(const std::string& name) const {
    return read_file(path(name), UINT32_MAX);
}

std::unique_ptr<Process> Workspace::start(const Arguments& command) const {
    const Descriptor output = Descriptor::create(path("stdout"));
    const Descriptor errors = Descriptor::create(path("stderr"));
    return std::make_unique<Process>(Arguments{"env", "-C", folder_.path(), "CPTRACE_TOOLS=",
                                               "XDG_CONFIG_HOME=" + path("configuration"),
                                               "XDG_CACHE_HOME=" + path("cache")} +
                                         command,
                                     Process::Options{-1, output.number(), errors.number()});
}

Outcome Workspace::finish(Process& process) const {
    const int exit_code = process.wait();
    return {exit_code, read("stdout"), read("stderr")};
}

Outcome Workspace::cptrace(const Arguments& arguments) const {
    return run(Arguments{built("cptrace")} + arguments);
}

std::string Workspace::text(const Arguments& arguments) const {
    const Outcome outcome = cptrace(arguments);
    if (outcome.exit_code != 0) {
        throw std::runtime_error(fmt::format("cptrace {} exited with {}:\n{}{}",
                                             fmt::join(arguments, " "), outcome.exit_code,
                                             outcome.errors, outcome.output.substr(0, 2000)));
    }
    return outcome.output;
}

Json Workspace::json(const Arguments& arguments) const {
    return Json::parse(text(arguments + Arguments{"--json"}));
}

std::string built(const std::string& relative) {
    return CPTRACE_BUILD_FOLDER "/" + relative;
}

std::string source(const std::string& relative) {
    return CPTRACE_SOURCE_FOLDER "/" + relative;
}

Arguments operator+(Arguments first, const Arguments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::vector<std::string> blocks_in_manual(const std::string& page, const std::string& language) {
    const std::string text = read_file(source("docs/" + page), UINT32_MAX);
    const std::string opening = "```" + language + "\n";
    std::vector<std::string> blocks;
    for (auto at = text.find(opening); at != std::string::npos; at = text.find(opening, at)) {
        at += opening.size();
        blocks.push_back(text.substr(at, text.find("```", at) - at));
    }
    return blocks;
}

bool has_ended(pid_t id) {
    std::string status;
    std::getline(std::ifstream("/proc/" + std::to_string(id) + "/stat"), status);
    return status.empty() || status.find(") Z ") != std::string::npos;
}

void wait_until(const std::function<bool()>& condition) {
    using namespace std::chrono_literals;
    const auto deadline = std::chrono::steady_clock::now() + 1min;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) {
            throw std::runtime_error("gave up waiting");
        }
        std::this_thread::sleep_for(2ms);
    }
}

} // namespace cptrace::test
