// Declares commands and their options. It keeps CLI11, which is slow to compile, in one file.
#pragma once

#include <cptrace/viewers/terminal/console.hpp>

#include <functional>
#include <memory>
#include <optional>

namespace CLI {
class App;
}

namespace cptrace::cli {

using terminal::Console;

enum class Exit : std::uint8_t { done = 0, violation = 1, error = 2, damaged = 3 };

/// One command. The variables that its options fill must outlive the CommandLine.
class Command {
public:
    explicit Command(CLI::App& app) : app_(app) {}

    /// A name with no dashes is positional, and required.
    void text(const std::string& names, std::string& value, const std::string& type,
              const std::string& help, bool required = false);
    /// Positional: one or more. An option: one value each time that it is given.
    void texts(const std::string& names, std::vector<std::string>& values, const std::string& type,
               const std::string& help);
    void choice(const std::string& names, std::string& value,
                const std::vector<std::string>& choices, const std::string& help);
    /// A list of choices, with commas between them.
    void choices(const std::string& names, std::vector<std::string>& values,
                 const std::vector<std::string>& choices, const std::string& type,
                 const std::string& help);
    void count(const std::string& names, std::optional<std::uint64_t>& value,
               const std::string& type, const std::string& help);
    /// In bytes, with a unit such as K, MB or GiB. Each is a power of 1024.
    void size(const std::string& names, std::uint64_t& value, const std::string& help);
    void flag(const std::string& names, bool& value, const std::string& help);

private:
    CLI::App& app_;
};

class CommandLine {
public:
    using Action = std::function<Exit(Console&)>;

    CommandLine();
    CommandLine(const CommandLine&) = delete;
    CommandLine& operator=(const CommandLine&) = delete;
    ~CommandLine();

    /// `action` runs if the command is chosen. It may throw Error.
    Command add(const std::string& name, const std::string& description, const std::string& example,
                Action action);

    /// Adds a command whose options fill an `Arguments`, which `action` is then given.
    template <class Arguments>
    std::pair<Command, Arguments&> add(const std::string& name, const std::string& description,
                                       const std::string& example,
                                       Exit (*action)(const Arguments&, Console&)) {
        const auto arguments = std::make_shared<Arguments>();
        return {add(name, description, example,
                    [=](Console& console) { return action(*arguments, console); }),
                *arguments};
    }

    Exit run(int argc, char** argv);

private:
    Exit parse_and_act(int argc, char** argv, Console& console);

    std::unique_ptr<CLI::App> app_;
    std::vector<std::pair<CLI::App*, Action>> actions_;
};

} // namespace cptrace::cli
