// Declares commands and their options. It keeps CLI11, which is slow to compile, in one file.
#pragma once

#include <cptrace/viewers/terminal/console.hpp>
#include <cptrace/viewers/tools/framework/toolbox.hpp>

#include <algorithm>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>

namespace CLI {
class App;
class Option;
} // namespace CLI

namespace cptrace::cli {

using terminal::Console;
using tools::Group;

enum class Exit : std::uint8_t { done = 0, violation = 1, error = 2, damaged = 3 };

/// The enumerator that stands where a choice does among the names.
template <class Enumeration, class Names>
[[nodiscard]] Enumeration chosen(const Names& names, const std::string& choice) {
    return static_cast<Enumeration>(std::find(names.begin(), names.end(), choice) - names.begin());
}

/// What `--help` says of a command, for the manual page and for completion.
struct CommandHelp {
    struct Option {
        /// None for a positional one.
        std::vector<std::string> flags;
        /// Of its value, or empty if it takes none.
        std::string type;
        std::string help;
        std::vector<std::string> choices;

        [[nodiscard]] bool takes_file() const { return type == "FILE" || type == "FOLDER"; }
    };

    std::string name;
    Group group = Group::everyday;
    std::string description;
    std::string footer;
    std::vector<Option> options;
};

/// How a command is introduced.
struct CommandHeading {
    /// `rules run` is the command `run` of the parent `rules`.
    std::string name;
    Group group = Group::everyday;
    std::string description;
    std::string example;
};

/// One command. The variables that its options fill must outlive the CommandLine.
class Command {
public:
    Command(CLI::App& app, CommandHelp& help) : app_(app), help_(help) {}

    /// A name with no dashes is positional, and required.
    void text(const std::string& names, std::string& value, const std::string& type,
              const std::string& help, bool required = false);
    /// Positional: one or more. An option: one value each time that it is given.
    void texts(const std::string& names, std::vector<std::string>& values, const std::string& type,
               const std::string& help);
    /// An option that takes all the values up to the next option.
    void lists(const std::string& names, std::vector<std::string>& values, const std::string& type,
               const std::string& help);
    /// The help lists the choices, unless there is a `type`.
    void choice(const std::string& names, std::string& value,
                const std::vector<std::string>& choices, const std::string& help,
                const std::string& type = {});
    /// A list of choices, with commas between them.
    void choices(const std::string& names, std::vector<std::string>& values,
                 const std::vector<std::string>& choices, const std::string& type,
                 const std::string& help);
    void count(const std::string& names, std::optional<std::uint64_t>& value,
               const std::string& type, const std::string& help);
    /// In bytes, with a unit such as K, MB or GiB. Each is a power of 1024.
    void size(const std::string& names, std::uint64_t& value, const std::string& help);
    void flag(const std::string& names, bool& value, const std::string& help);
    void flag(const std::string& names, std::function<void()> on_given, const std::string& help);
    /// Passes on each value. With `choices` it must be one of them, and a list has commas between
    /// its values. The help lists the choices, unless there is a `type`.
    void value(const std::string& names, const std::function<void(const std::string&)>& take,
               const std::string& type, const std::string& help,
               const std::vector<std::string>& choices = {}, bool is_list = false);
    /// Values that completion offers for the latest option, which takes others too.
    void suggest(const std::vector<std::string>& values) { help_.options.back().choices = values; }
    /// Text for the help, before its example.
    void details(const std::string& text);

private:
    CLI::Option* described(CLI::Option* option, const std::string& type,
                           const std::vector<std::string>& choices = {});

    CLI::App& app_;
    CommandHelp& help_;
};

class CommandLine {
public:
    using Action = std::function<Exit(Console&)>;

    CommandLine();
    CommandLine(const CommandLine&) = delete;
    CommandLine& operator=(const CommandLine&) = delete;
    ~CommandLine();

    /// A command that has commands of its own, which are then added as `PARENT NAME`.
    void add_parent(const std::string& name, const std::string& description,
                    const std::string& example);

    /// `action` runs if the command is chosen. It may throw Error.
    Command add(const CommandHeading& heading, Action action);

    /// Adds a command whose options fill an `Arguments`, which `action` is then given.
    template <class Arguments>
    std::pair<Command, Arguments&> add(const CommandHeading& heading,
                                       Exit (*action)(const Arguments&, Console&)) {
        const auto arguments = std::make_shared<Arguments>();
        return {add(heading, [=](Console& console) { return action(*arguments, console); }),
                *arguments};
    }

    /// By group. The programs on PATH are not among them, unless they are asked for.
    [[nodiscard]] std::vector<CommandHelp> describe(bool with_programs = false) const;
    /// Whether a command that is not a program on PATH has this name.
    [[nodiscard]] bool has(const std::string& name) const;
    Exit run(int argc, char** argv);

    /// It has the plug-ins by the time that a command runs.
    tools::Toolbox toolbox;
    /// What follows `--`, if a Python script comes before that.
    std::vector<std::string> script_arguments;

private:
    /// Throws Error if there is no such plug-in, or it is broken.
    [[noreturn]] void run_program(char** arguments) const;
    Exit parse_and_act(int argc, char** argv, Console& console);

    std::unique_ptr<CLI::App> app_;
    std::vector<std::pair<CLI::App*, Action>> actions_;
    std::list<CommandHelp> help_;
};

} // namespace cptrace::cli
