// The Python process that runs a script, and then answers questions about its model.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/tracer/platform/process.hpp>
#include <cptrace/tracer/records/fields.hpp>
#include <cptrace/workflows/scripts/script.hpp>

#include <nlohmann/json.hpp>

namespace cptrace {

/// Each question and each answer is a line of JSON. python/src/cptrace/_bridge.py is the other
/// side.
class ScriptProcess {
public:
    /// The script's output goes to standard error, unless `keeps_output`. Setting `stop` interrupts
    /// it. Throws Error.
    ScriptProcess(ScriptRequest request, bool keeps_output, const std::atomic<bool>& stop);

    /// Throws Error for an answer that is one, and if the process has ended.
    records::Json ask(const std::string& verb, records::Json question);
    /// A question that has the script run.
    records::Json run(const std::string& verb, records::Json question);
    /// Lets Python end by itself, so that the script's files are closed and its exit handlers run.
    void finish();

private:
    ScriptRequest request_;
    const std::atomic<bool>& stop_;
    bool has_interrupted_ = false;
    Descriptor channel_;
    std::unique_ptr<Process> process_;
};

/// The `files` of an answer.
[[nodiscard]] std::vector<SourceFile> files_in(const records::Json& answer);

} // namespace cptrace
