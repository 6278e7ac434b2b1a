#include <cptrace/cli/support/command_line.hpp>

#include <cptrace/cli/support/overview.hpp>
#include <cptrace/cli/support/programs.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/workflows/scripts/script.hpp>

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstring>

namespace cptrace::cli {
namespace {

bool is_positional(const std::string& names) {
    return !names.starts_with('-');
}

std::uint64_t read_count(const std::string& names, const std::string& text) try {
    return count_in(text);
} catch (const Error& error) {
    throw CLI::ValidationError(names, error.what());
}

std::uint64_t read_size(const std::string& names, const std::string& text) {
    double size = -1;
    const char* const end = text.data() + text.size();
    std::string unit(std::from_chars(text.data(), end, size).ptr, end);
    unit = CLI::detail::to_lower(CLI::detail::trim_copy(unit));
    double scale = 1;
    for (const std::string prefix : {"", "k", "m", "g", "t"}) {
        const bool matches = unit == prefix || unit == prefix + "b" || unit == prefix + "ib";
        if (matches && size >= 0 && size * scale < 0x1p63) {
            return static_cast<std::uint64_t>(size * scale);
        }
        scale *= 1024;
    }
    throw CLI::ValidationError(names,
                               fmt::format("'{}' is not a size, such as 500M or 2GiB", text));
}

/// Without this, the help would list the choices twice.
CLI::Validator one_of(const std::vector<std::string>& choices) {
    return {[choices](const std::string& value) {
                return std::count(choices.begin(), choices.end(), value) > 0
                           ? std::string()
                           : fmt::format("'{}' is not one of {}", value, fmt::join(choices, ", "));
            },
            ""};
}

} // namespace

CLI::Option* Command::described(CLI::Option* option, const std::string& type,
                                const std::vector<std::string>& choices) {
    std::vector<std::string> flags;
    for (const std::string& name : option->get_snames()) {
        flags.push_back("-" + name);
    }
    for (const std::string& name : option->get_lnames()) {
        flags.push_back("--" + name);
    }
    help_.options.push_back({flags, type, option->get_description(), choices});
    if (!choices.empty()) {
        option->check(one_of(choices));
    }
    return option->type_name(type)->required(flags.empty());
}

void Command::text(const std::string& names, std::string& value, const std::string& type,
                   const std::string& help, bool required) {
    described(app_.add_option(names, value, help), type)
        ->required(required || is_positional(names));
}

void Command::texts(const std::string& names, std::vector<std::string>& values,
                    const std::string& type, const std::string& help) {
    if (is_positional(names)) {
        described(app_.add_option(names, values, help), type);
        return;
    }
    // CLI11 would take a value in brackets for a list, and later files for more values.
    described(app_.add_option(names, help), type)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
        ->each([&values](const std::string& value) { values.push_back(value); });
}

void Command::lists(const std::string& names, std::vector<std::string>& values,
                    const std::string& type, const std::string& help) {
    described(app_.add_option(names, values, help), type);
}

void Command::choice(const std::string& names, std::string& value,
                     const std::vector<std::string>& choices, const std::string& help,
                     const std::string& type) {
    described(app_.add_option(names, value, help),
              type.empty() ? fmt::format("{}", fmt::join(choices, "|")) : type, choices);
}

void Command::choices(const std::string& names, std::vector<std::string>& values,
                      const std::vector<std::string>& choices, const std::string& type,
                      const std::string& help) {
    described(app_.add_option(names, values, help), type, choices)
        ->delimiter(',')
        ->allow_extra_args(false);
}

void Command::count(const std::string& names, std::optional<std::uint64_t>& value,
                    const std::string& type, const std::string& help) {
    const auto take = [names, &value](const std::string& text) { value = read_count(names, text); };
    described(app_.add_option_function<std::string>(names, take, help), type);
}

void Command::size(const std::string& names, std::uint64_t& value, const std::string& help) {
    const auto take = [names, &value](const std::string& text) { value = read_size(names, text); };
    described(app_.add_option_function<std::string>(names, take, help), "SIZE");
}

void Command::flag(const std::string& names, bool& value, const std::string& help) {
    described(app_.add_flag(names, value, help), "");
}

void Command::flag(const std::string& names, std::function<void()> on_given,
                   const std::string& help) {
    described(app_.add_flag_callback(names, std::move(on_given), help), "");
}

void Command::value(const std::string& names, const std::function<void(const std::string&)>& take,
                    const std::string& type, const std::string& help,
                    const std::vector<std::string>& choices, bool is_list) {
    // With a type to convert to, CLI11 would take a value in brackets for a list.
    CLI::Option* const option =
        described(app_.add_option(names, CLI::callback_t(), help),
                  type.empty() ? fmt::format("{}", fmt::join(choices, "|")) : type, choices)
            ->each([take](const std::string& text) { take(text); });
    if (is_list) {
        option->delimiter(',')->expected(1, -1)->allow_extra_args(false);
    }
}

void Command::details(const std::string& text) {
    help_.footer = text + "\n\n" + help_.footer;
    app_.footer(help_.footer);
}

CommandLine::CommandLine()
    : app_(std::make_unique<CLI::App>("A profiler for constraint solvers.", "cptrace")) {
    app_->set_version_flag("--version", "cptrace " CPTRACE_VERSION);
    app_->require_subcommand(0, 1);
    app_->get_formatter()->label("SUBCOMMAND", "COMMAND");
}

CommandLine::~CommandLine() = default;

void CommandLine::add_parent(const std::string& name, const std::string& description,
                             const std::string& example) {
    app_->add_subcommand(name, description)
        ->footer("Example:\n  " + example)
        ->require_subcommand(1);
}

Command CommandLine::add(const CommandHeading& heading, Action action) {
    const std::size_t space = heading.name.find(' ');
    CLI::App* const parent = space == std::string::npos
                                 ? app_.get()
                                 : app_->get_subcommand(heading.name.substr(0, space));
    const std::string description = terminal::printable(heading.description);
    CLI::App* const command = parent->add_subcommand(heading.name.substr(space + 1), description);
    help_.push_back({heading.name, heading.group, description, "Example:\n  " + heading.example});
    command->group("Commands")->footer(help_.back().footer);
    actions_.emplace_back(command, std::move(action));
    return {*command, help_.back()};
}

bool CommandLine::has(const std::string& name) const {
    return std::ranges::any_of(help_, [&](const CommandHelp& command) {
        return command.name.substr(0, command.name.find(' ')) == name;
    });
}

std::vector<CommandHelp> CommandLine::describe(bool with_programs) const {
    std::vector<CommandHelp> commands(help_.begin(), help_.end());
    if (with_programs) {
        for (const auto& [name, file] : plug_in_programs()) {
            if (!has(name) && program_fault(file).empty()) {
                commands.push_back({name, Group::plug_ins, "Runs " + file.string()});
            }
        }
    }
    std::ranges::stable_sort(commands, {}, &CommandHelp::group);
    return commands;
}

void CommandLine::run_program(char** arguments) const {
    const std::string name = arguments[0];
    std::string unread;
    for (const tools::BrokenPlugIn& plug_in : toolbox.broken()) {
        if (!name.empty() && plug_in.name == name) {
            throw Error(plug_in.message);
        }
        unread += plug_in.name.empty() ? "\n" + plug_in.message : "";
    }
    if (const auto programs = plug_in_programs(); programs.contains(name)) {
        become(programs.at(name), arguments + 1);
    }
    throw Error(fmt::format("there is no command '{}'{}\nSee `cptrace --help`.", name, unread));
}

Exit CommandLine::run(int argc, char** argv) {
    // A limit on file sizes should be an error with a message, like a full disk.
    (void)std::signal(SIGXFSZ, SIG_IGN);
    Console console;
    Exit result = Exit::error;
    try {
        result = parse_and_act(argc, argv, console);
    } catch (const std::bad_alloc&) {
        console.message("cptrace: out of memory");
    } catch (const std::exception& error) {
        console.message(fmt::format("cptrace: {}", error.what()));
    }
    console.flush();
    if (const int error = console.output_error(); error != 0 && error != EPIPE) {
        console.message(fmt::format("cptrace: cannot write the results: {}", std::strerror(error)));
        return Exit::error;
    }
    return result;
}

Exit CommandLine::parse_and_act(int argc, char** argv, Console& console) {
    if (argc > 1 && argv[1][0] != '-' && !has(argv[1])) {
        run_program(argv + 1);
    }
    const std::span all(argv, argc);
    const auto dashes = std::ranges::find(all, std::string_view("--"));
    if (dashes != all.end() &&
        std::any_of(all.begin(), dashes, [](const char* each) { return is_script(each); })) {
        script_arguments.assign(dashes + 1, all.end());
        argc = static_cast<int>(dashes - all.begin());
    }
    try {
        app_->parse(argc, argv);
    } catch (const CLI::Success& request) {
        if (request.get_name() == "CallForHelp" && app_->get_subcommands().empty()) {
            console.print(overview(describe(true)));
        } else {
            app_->exit(request);
        }
        return Exit::done;
    } catch (const CLI::ParseError& error) {
        std::string chosen;
        for (const CLI::App* app = app_.get(); !app->get_subcommands().empty();) {
            app = app->get_subcommands().front();
            chosen += app->get_name() + " ";
        }
        console.message(fmt::format("cptrace: {}\nSee `cptrace {}--help`.", error.what(), chosen));
        return Exit::error;
    }
    for (const auto& [command, action] : actions_) {
        if (command->parsed()) {
            return action(console);
        }
    }
    console.message(overview(describe(true)));
    return Exit::error;
}

} // namespace cptrace::cli
