// A question about a trace. From a Tool come its command, with help and completion, its HTTP route,
// its table in the viewer and its entry in the report. docs/architecture.md has an example.
#pragma once

#include <cptrace/analyzers/session/session.hpp>
#include <cptrace/viewers/tools/framework/parameters.hpp>
#include <cptrace/viewers/tools/framework/reply.hpp>

namespace cptrace::tools {

class Toolbox;

/// What a user wants to do. `--help` lists the commands in this order.
enum class Group : std::uint8_t {
    everyday,
    speed,
    reasons,
    traces,
    queries,
    solvers,
    rules,
    plug_ins,
    setup,
};

/// Where a tool comes from: the program, a SQL file that comes with it, or one of the user's.
enum class ToolOrigin : std::uint8_t { built_in, shipped, sql };

[[nodiscard]] std::string_view name(ToolOrigin origin);

/// All that a tool is given.
struct Call {
    Session& session;
    const Arguments& arguments;
    Reply& reply;
    const Toolbox& toolbox;
    /// The trace of its parameter of the type `trace`. Null if it has none.
    Session* other = nullptr;
};

struct Tool {
    /// What the tool puts in its Reply.
    enum class Result : std::uint8_t {
        /// A table. The command then has `--csv`, and the viewer and the report show the table.
        table,
        /// Text and JSON of its own making.
        own,
    };

    std::string name;
    Group group = Group::queries;
    /// One line, for the list of commands and as the heading of its table.
    std::string title;
    std::vector<Parameter> parameters;
    /// It throws Error for what the user can put right.
    std::function<void(const Call&)> run;

    Result result = Result::table;
    /// What follows `cptrace NAME` in the help's example.
    std::string example = "run.cptrace";
    /// More text for the help.
    std::string details;
    /// The ports without which it is refused. An analyzer's own `needs` are checked as it is read.
    PortSet needs;
    /// With `Result::own`: a list of objects in its JSON, which the viewer shows as a table.
    std::string listed;
    /// Its other formats, such as `svg`. The command then has `--format` and `-o`.
    std::vector<std::string> pictures;
    /// Whether it also has the `slice_parameters`. Its JSON then says which `slice` it shows.
    bool takes_slice = false;
    /// As in SessionOptions.
    bool reads_once = false;
    /// Whether it uses nothing of its session but `tables`. A live trace can then grow meanwhile.
    bool only_queries = false;
    /// If it is set, `doctor` calls it on a loaded trace. The framework sets each finding's kind.
    std::function<std::vector<Finding>(Session&)> find;

    ToolOrigin origin = ToolOrigin::built_in;
    /// Of a plug-in.
    std::filesystem::path file;

    [[nodiscard]] std::vector<Parameter> all_parameters() const;
    /// Whether the viewer has a table for it.
    [[nodiscard]] bool has_table() const;
};

/// Runs a tool, and adds what every answer shares: `complete`, `stopped_by`, any `slice`, and
/// `partial` if time ran out. Throws Error.
void run_tool(const Tool& tool, const Call& call);

} // namespace cptrace::tools
