#include <cptrace/cli/support/tool_command.hpp>

#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::cli {
namespace {

using tools::Parameter;
using tools::Tool;

struct ToolArguments {
    std::string trace;
    bool json = false;
    bool csv = false;
    std::string format;
    std::string output;
    tools::Values values;
};

/// The one that was asked for, or else that of the output's extension.
std::string format_of(const Tool& tool, const ToolArguments& arguments) {
    if (arguments.json && (arguments.csv || !arguments.format.empty())) {
        throw Error(arguments.csv ? "--csv and --json do not go together"
                                  : "--json does not go with --format " + arguments.format);
    }
    if (arguments.json || arguments.csv) {
        return arguments.json ? "json" : "csv";
    }
    if (!arguments.format.empty()) {
        return arguments.format;
    }
    std::string extension = extension_of(arguments.output).erase(0, 1);
    extension = extension == "gv" ? "dot" : extension;
    if (extension.empty() || extension == "txt") {
        return "text";
    }
    if (extension != "json" && std::ranges::count(tool.pictures, extension) == 0) {
        throw Error(fmt::format("{}: the extension names no format. Use .{}, .json or .txt.",
                                arguments.output, fmt::join(tool.pictures, ", .")));
    }
    return extension;
}

/// Standard output, or the file that was named.
class ResultOutput {
public:
    ResultOutput(const ToolArguments& arguments, Console& console) : console_(console) {
        require_other_file(arguments.output, arguments.trace, "the trace itself");
        if (!arguments.output.empty() && arguments.output != "-") {
            file_.emplace(arguments.output);
        }
    }

    [[nodiscard]] terminal::Style style() const {
        return file_ ? terminal::Style{} : console_.style();
    }

    void write(const std::string& text) {
        if (file_) {
            file_->drain(pending_ += text);
            return;
        }
        console_.print(text);
        if (console_.output_error() != 0) {
            throw Error("stopped, since the results cannot be written");
        }
    }

    /// Without this, an existing file stays as it was.
    void commit() {
        if (file_) {
            file_->write(pending_);
            file_->commit();
        }
    }

private:
    Console& console_;
    std::optional<OutputFile> file_;
    std::string pending_;
};

Exit run_as_command(const Tool& tool, const tools::Toolbox& toolbox, const ToolArguments& given,
                    Console& console) {
    const tools::Arguments arguments(tool.all_parameters(), given.values);
    const std::string format = format_of(tool, given);
    ResultOutput output(given, console);
    tools::Reply reply({format, output.style(), std::bind_front(&ResultOutput::write, &output),
                        [&](const std::string& text) { console.message("cptrace: " + text); }});

    SessionOptions options = session_options(console);
    options.reads_once = tool.reads_once;
    Session session(given.trace, options);
    std::optional<Session> other;
    for (const Parameter& parameter : tool.parameters) {
        if (parameter.type == Parameter::Type::trace) {
            if (given.trace == "-" && arguments.text(parameter.name) == "-") {
                throw Error("only one of the two traces can come from standard input");
            }
            other.emplace(arguments.text(parameter.name), options);
        }
    }
    run_tool(tool, {session, arguments, reply, toolbox, other ? &*other : nullptr});
    output.write(reply.is_json() ? "\n" : "");
    output.commit();

    const Exit first = report_damage(session, console);
    const Exit second = other ? report_damage(*other, console) : Exit::done;
    return reply.violation ? Exit::violation : std::max(first, second);
}

void add_parameter(Command& command, const Parameter& parameter, tools::Values& values) {
    const std::string flag = (parameter.required ? "" : "--") + parameter.name;
    std::string help = parameter.help;
    if (parameter.fallback && parameter.type != Parameter::Type::flag) {
        help += fmt::format("{}(default {})", help.empty() ? "" : " ", *parameter.fallback);
    }
    help = terminal::printable(help);
    const bool is_list = parameter.type == Parameter::Type::choices;
    const auto take = [&values, name = parameter.name, is_list](const std::string& text) {
        std::string& value = values[name];
        value = is_list && !value.empty() ? value + "," + text : text;
    };
    if (parameter.type == Parameter::Type::flag) {
        command.flag(
            flag, [take] { take("1"); }, help);
    } else {
        command.value(flag, take, parameter.value_name, help, parameter.words, is_list);
    }
}

void add_tool(CommandLine& line, const Tool& tool) {
    const auto given = std::make_shared<ToolArguments>();
    Command command = line.add(
        {tool.name, tool.group, tool.title, fmt::format("cptrace {} {}", tool.name, tool.example)},
        [&tool, &line, given](Console& console) {
            return run_as_command(tool, line.toolbox, *given, console);
        });
    command.text("trace", given->trace, "FILE", "The trace, or - for standard input");
    for (const Parameter& parameter : tool.all_parameters()) {
        add_parameter(command, parameter, given->values);
    }
    command.flag("--json", given->json, "Print one JSON object");
    if (tool.result == Tool::Result::table) {
        command.flag("--csv", given->csv, "Print CSV");
    }
    if (!tool.pictures.empty()) {
        std::vector<std::string> formats = tool.pictures;
        formats.insert(formats.begin(), "text");
        command.choice("--format", given->format, formats,
                       "By default, the one that the file of -o names");
        command.text("-o,--output", given->output, "FILE", "Write to this file");
    }
    if (!tool.details.empty()) {
        command.details(terminal::printable(tool.details, true));
    }
}

} // namespace

void add_tool_commands(CommandLine& line) {
    std::set<std::string> taken;
    for (const CommandHelp& command : line.describe()) {
        taken.insert(command.name.substr(0, command.name.find(' ')));
    }
    line.toolbox.add_plug_ins(taken);
    for (const Tool& tool : line.toolbox.tools()) {
        add_tool(line, tool);
    }
}

} // namespace cptrace::cli
