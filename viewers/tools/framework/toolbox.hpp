// The tools that are built in, and those that the user has plugged in.
#pragma once

#include <cptrace/viewers/tools/framework/tool.hpp>

#include <set>

namespace cptrace::tools {

/// Those that viewers/tools/CMakeLists.txt lists.
[[nodiscard]] std::vector<Tool> built_in_tools();

/// A plug-in, or a folder of them, that cannot be used.
struct BrokenPlugIn {
    /// Empty for a folder.
    std::string name;
    std::filesystem::path file;
    /// With the file, the line and the cause.
    std::string message;
};

/// Once it is filled, any thread may use it.
class Toolbox {
public:
    /// It starts with the built-in tools.
    Toolbox();

    /// Adds the `.sql` files of CPTRACE_TOOLS, of the configuration folder, and those that come
    /// with cptrace. Of two with one name, the first counts. `taken` are the names of other
    /// commands. It throws nothing: what cannot be used is listed in `broken`.
    void add_plug_ins(const std::set<std::string>& taken = {});

    [[nodiscard]] const std::list<Tool>& tools() const { return tools_; }
    [[nodiscard]] const std::vector<BrokenPlugIn>& broken() const { return broken_; }
    /// Null if there is none.
    [[nodiscard]] const Tool* find(std::string_view name) const;

    /// The built-in findings, and those of the tools. Each tool has a few seconds. The result must
    /// not outlive the toolbox. Throws Error.
    [[nodiscard]] Diagnosis diagnose(Session& session) const;

private:
    void add_place(const std::filesystem::path& place, ToolOrigin origin,
                   const std::set<std::string>& taken);
    void add_file(const std::filesystem::path& file, ToolOrigin origin,
                  const std::set<std::string>& taken);

    std::list<Tool> tools_;
    std::vector<BrokenPlugIn> broken_;
};

} // namespace cptrace::tools
