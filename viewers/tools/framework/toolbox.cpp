#include <cptrace/viewers/tools/framework/toolbox.hpp>

#include <cptrace/tracer/platform/locations.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/platform/ticker.hpp>
#include <cptrace/viewers/tools/framework/sql_tool.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::tools {
namespace {

namespace fs = std::filesystem;

constexpr const char* shipped_folder = "share/cptrace/tools";
constexpr std::chrono::seconds time_for_finding(10);

/// In order of name. Hidden files, such as an editor's, are left out.
std::vector<fs::path> sql_files_in(const fs::path& folder) {
    std::vector<fs::path> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        if (extension_of(entry.path()) == ".sql" &&
            !entry.path().filename().string().starts_with('.')) {
            files.push_back(entry.path());
        }
    }
    std::ranges::sort(files);
    return files;
}

std::vector<Finding> findings_of(const Tool& tool, LoadedTrace& trace) {
    const auto deadline = std::chrono::steady_clock::now() + time_for_finding;
    Session own(trace,
                {.out_of_time = [&] { return std::chrono::steady_clock::now() > deadline; }});
    std::vector<Finding> findings = tool.find(own);
    if (own.partial()) {
        throw Error("it ran out of time");
    }
    for (Finding& finding : findings) {
        finding.kind = tool.name;
    }
    return findings;
}

} // namespace

Toolbox::Toolbox() {
    std::ranges::move(built_in_tools(), std::back_inserter(tools_));
}

const Tool* Toolbox::find(std::string_view name) const {
    const auto found = std::ranges::find(tools_, name, &Tool::name);
    return found != tools_.end() ? &*found : nullptr;
}

void Toolbox::add_plug_ins(const std::set<std::string>& taken) {
    for (const fs::path& place : paths_in("CPTRACE_TOOLS")) {
        if (place.is_absolute()) {
            add_place(place, ToolOrigin::sql, taken);
        } else {
            broken_.push_back(
                {{},
                 place,
                 fmt::format("CPTRACE_TOOLS: {} is a relative path. Nothing is loaded "
                             "from the current folder, so give its absolute path.",
                             place.string())});
        }
    }
    std::error_code missing;
    if (const fs::path own = configuration_folder() / "tools";
        own.is_absolute() && fs::exists(own, missing)) {
        add_place(own, ToolOrigin::sql, taken);
    }
    if (const fs::path shipped = install_prefix() / shipped_folder;
        shipped.is_absolute() && fs::exists(shipped, missing)) {
        add_place(shipped, ToolOrigin::shipped, taken);
    }
}

void Toolbox::add_place(const fs::path& place, ToolOrigin origin,
                        const std::set<std::string>& taken) try {
    const bool is_file = extension_of(place) == ".sql" && !fs::is_directory(place);
    for (const fs::path& file : is_file ? std::vector{place} : sql_files_in(place)) {
        add_file(file, origin, taken);
    }
} catch (const fs::filesystem_error& error) {
    broken_.push_back({{},
                       place,
                       fmt::format("{}: cannot read this folder of tools: {}", place.string(),
                                   error.code().message())});
}

void Toolbox::add_file(const fs::path& file, ToolOrigin origin,
                       const std::set<std::string>& taken) {
    const std::string name = file.stem();
    const Tool* const earlier = find(name);
    const bool is_built_in =
        taken.contains(name) || (earlier != nullptr && earlier->origin == ToolOrigin::built_in);
    // A broken file hides a later one of its name too, or the wrong tool would answer for it.
    if (std::ranges::count(broken_, name, &BrokenPlugIn::name) > 0 ||
        (earlier != nullptr && !is_built_in)) {
        return;
    }
    try {
        if (is_built_in) {
            throw Error(fmt::format("{}: {} is a built-in command. Give the file another name.",
                                    file.string(), name));
        }
        Tool& tool = tools_.emplace_back(tool_from(read_sql_file(file)));
        const bool is_shipped = origin == ToolOrigin::shipped;
        tool.origin = origin;
        tool.group = is_shipped ? Group::speed : Group::plug_ins;
        // The manual page has this text, and must not depend on where it was built.
        tool.details =
            "The query is in " + (is_shipped ? shipped_folder / file.filename() : file).string();
    } catch (const Error& error) {
        broken_.push_back({name, file, error.what()});
    }
}

Diagnosis Toolbox::diagnose(Session& session) const {
    LoadedTrace& trace = session.loaded();
    Diagnosis diagnosis = trace.diagnosis();
    for (const Tool& tool : tools_) {
        if (!tool.find) {
            continue;
        }
        if (!whole_ports(trace.header()).contains(tool.needs)) {
            diagnosis.unchecked.emplace_back(tool.name);
            continue;
        }
        const Ticker progress([&](double seconds) {
            if (const auto& show = session.options().on_progress) {
                show({"Running the plug-in", tool.name, seconds});
            }
        });
        try {
            std::ranges::move(findings_of(tool, trace), std::back_inserter(diagnosis.findings));
        } catch (const Error& error) {
            diagnosis.failed.push_back({tool.name, error.what()});
        }
    }
    std::ranges::stable_sort(diagnosis.findings, std::greater(), &Finding::share);
    return diagnosis;
}

} // namespace cptrace::tools
