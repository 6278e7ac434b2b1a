#include <cptrace/cli/commands/commands.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::cli {
namespace {

/// A plug-in's help is the user's own text, and it goes between double quotes in a script.
void make_inert(std::string& help) {
    constexpr std::string_view special = "\"$`\\[]!\n";
    std::ranges::replace_if(
        help, [&](char c) { return special.find(c) != std::string::npos; }, ' ');
}

std::vector<CommandHelp> with_inert_help(std::vector<CommandHelp> commands) {
    for (CommandHelp& command : commands) {
        make_inert(command.description);
        for (CommandHelp::Option& option : command.options) {
            make_inert(option.help);
        }
    }
    return commands;
}

/// A parent becomes one command, with all their options, whose first argument is one of them.
std::vector<CommandHelp> with_groups_merged(const std::vector<CommandHelp>& commands) {
    std::vector<CommandHelp> merged;
    for (const CommandHelp& command : commands) {
        const std::size_t space = command.name.find(' ');
        if (space == std::string::npos) {
            merged.push_back(command);
            continue;
        }
        if (const std::string group = command.name.substr(0, space); merged.back().name != group) {
            merged.push_back({group,
                              command.group,
                              "A group of commands",
                              "",
                              {{{}, "COMMAND", "The command"}}});
        }
        std::vector<CommandHelp::Option>& options = merged.back().options;
        options.front().choices.push_back(command.name.substr(space + 1));
        options.insert(options.end(), command.options.begin(), command.options.end());
    }
    return merged;
}

/// Files are the shell's default, so the script only knows commands, options and their choices.
std::string bash_script(const std::vector<CommandHelp>& commands) {
    std::vector<std::string> names;
    std::string cases;
    for (const CommandHelp& command : commands) {
        names.push_back(command.name);
        std::vector<std::string> flags{"--help"};
        for (const CommandHelp::Option& option : command.options) {
            flags.insert(flags.end(), option.flags.begin(), option.flags.end());
            if (!option.choices.empty()) {
                cases += fmt::format("    '{} {}') words='{}' ;;\n", command.name,
                                     option.flags.empty() ? command.name : option.flags.back(),
                                     fmt::join(option.choices, " "));
            }
        }
        cases += fmt::format("    '{} '*) [[ $word == -* ]] && words='{}' ;;\n", command.name,
                             fmt::join(flags, " "));
    }
    return fmt::format(R"(_cptrace() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if [[ $COMP_CWORD == 1 ]]; then
    words='{} --help --version'
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _cptrace cptrace
)",
                       fmt::join(names, " "), cases);
}

std::string zsh_script(const std::vector<CommandHelp>& commands) {
    std::string names;
    std::string cases;
    for (const CommandHelp& command : commands) {
        names += fmt::format("    \"{}:{}\"\n", command.name, command.description);
        cases += fmt::format("  {}) _arguments", command.name);
        for (const CommandHelp::Option& option : command.options) {
            const std::string action = !option.choices.empty()
                                           ? fmt::format("({})", fmt::join(option.choices, " "))
                                       : option.takes_file() ? "_files"
                                                             : " ";
            if (option.flags.empty() && !option.choices.empty()) {
                cases += fmt::format(" \\\n    '1:argument:{}'", action);
            }
            for (const std::string& flag : option.flags) {
                cases += fmt::format(" \\\n    \"*{}[{}]{}\"", flag, option.help,
                                     option.type.empty() ? "" : ":value:" + action);
            }
        }
        cases += " \\\n    '*:argument:_files' ;;\n";
    }
    return fmt::format(R"(#compdef cptrace
if ((CURRENT == 2)); then
  local -a names=(
{}  )
  _describe command names
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                       names, cases);
}

std::string fish_script(const std::vector<CommandHelp>& commands) {
    std::string script;
    for (const CommandHelp& command : commands) {
        script += fmt::format("complete -c cptrace -f -n __fish_use_subcommand -a {} -d \"{}\"\n",
                              command.name, command.description);
        for (const CommandHelp::Option& option : command.options) {
            script += fmt::format("complete -c cptrace -n '__fish_seen_subcommand_from {}'",
                                  command.name);
            for (const std::string& flag : option.flags) {
                script +=
                    flag.starts_with("--") ? " -l " + flag.substr(2) : " -s " + flag.substr(1);
            }
            script += !option.choices.empty()
                          ? fmt::format(" -x -a '{}'", fmt::join(option.choices, " "))
                      : option.type.empty() ? ""
                      : option.takes_file() ? " -r"
                                            : " -x";
            script += fmt::format(" -d \"{}\"\n", option.help);
        }
    }
    return script;
}

} // namespace

void add_completion(CommandLine& line) {
    const auto shell = std::make_shared<std::string>();
    Command command =
        line.add({"completion", Group::setup, "Print a script that completes commands in a shell",
                  "source <(cptrace completion bash)"},
                 [&line, shell](Console& console) {
                     const auto commands = with_groups_merged(with_inert_help(line.describe(true)));
                     console.print(*shell == "bash"  ? bash_script(commands)
                                   : *shell == "zsh" ? zsh_script(commands)
                                                     : fish_script(commands));
                     return Exit::done;
                 });
    command.choice("shell", *shell, {"bash", "zsh", "fish"}, "The shell");
}

} // namespace cptrace::cli
