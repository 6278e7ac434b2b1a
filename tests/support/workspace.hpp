// A scratch folder in which a test writes files and runs programs.
#pragma once

#include <cptrace/tracer/platform/process.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>

#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <memory>

namespace cptrace::test {

using Arguments = std::vector<std::string>;
using Json = nlohmann::json;

struct Outcome {
    int exit_code = 0;
    std::string output;
    std::string errors;
};

class Workspace {
public:
    [[nodiscard]] std::string path(const std::string& name) const { return folder_.path() / name; }
    /// Returns the name.
    std::string write(const std::string& name, std::string_view bytes);
    [[nodiscard]] std::string read(const std::string& name) const;

    /// Starts a command in the folder. It may begin with `NAME=value` words. Its output goes to the
    /// files `stdout` and `stderr`, and its only plug-ins are those in
    /// `configuration/cptrace/tools`.
    [[nodiscard]] std::unique_ptr<Process> start(const Arguments& command) const;
    [[nodiscard]] Outcome finish(Process& process) const;
    [[nodiscard]] Outcome run(const Arguments& command) const { return finish(*start(command)); }

    [[nodiscard]] Outcome cptrace(const Arguments& arguments) const;
    /// The output of cptrace. Throws unless it exits with 0.
    std::string text(const Arguments& arguments) const;
    /// The same with `--json`, parsed.
    Json json(const Arguments& arguments) const;

private:
    TemporaryFolder folder_;
};

/// A file of the build tree, of the source tree, and of the examples.
[[nodiscard]] std::string built(const std::string& relative);
[[nodiscard]] std::string source(const std::string& relative);
[[nodiscard]] inline std::string example(const std::string& name) {
    return source("examples/" + name);
}

[[nodiscard]] Arguments operator+(Arguments first, const Arguments& second);

/// The blocks of a page of the manual that are marked with this language.
[[nodiscard]] std::vector<std::string> blocks_in_manual(const std::string& page,
                                                        const std::string& language);

/// Whether the process is gone, or only waits for its parent to notice.
[[nodiscard]] bool has_ended(pid_t id);

/// Throws if the condition does not come to hold within a minute.
void wait_until(const std::function<bool()>& condition);

} // namespace cptrace::test
