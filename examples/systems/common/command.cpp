#include "command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <getopt.h>
#include <iostream>

namespace systems {
namespace {

std::string usage_of(const Command& command) {
    std::string text = fmt::format("Usage: {} [OPTION...] {}\n{}\n\n", command.name, command.files,
                                   command.summary);
    for (const Option& each : command.options) {
        const std::string letter = each.letter == 0 ? "" : fmt::format("-{}, ", each.letter);
        text +=
            fmt::format("  {:<24}{}\n",
                        fmt::format("{}--{} {}", letter, each.name, each.value_name), each.help);
    }
    return text;
}

Arguments read_arguments(int argc, char** argv, const std::vector<Option>& options) {
    constexpr int first_code = 256;
    std::vector<option> known;
    std::string letters;
    for (const Option& each : options) {
        const bool is_flag = each.value_name.empty();
        known.push_back(
            {each.name.c_str(), is_flag ? no_argument : required_argument, nullptr,
             each.letter != 0 ? each.letter : first_code + static_cast<int>(known.size())});
        letters += each.letter == 0 ? "" : fmt::format("{}{}", each.letter, is_flag ? "" : ":");
    }
    known.emplace_back();
    Arguments arguments;
    for (int code = 0;
         (code = getopt_long(argc, argv, letters.c_str(), known.data(), nullptr)) > 0;) {
        const auto found = std::ranges::find(known, code, &option::val);
        if (found == known.end()) {
            throw cptrace::Error("--help lists the options");
        }
        arguments.values[found->name].emplace_back(optarg == nullptr ? "" : optarg);
    }
    arguments.files.assign(argv + optind, argv + argc);
    return arguments;
}

} // namespace

std::vector<std::string> Arguments::all(const std::string& name) const {
    return has(name) ? values.at(name) : std::vector<std::string>();
}

std::string Arguments::text(const std::string& name, const std::string& otherwise) const {
    return has(name) ? values.at(name).back() : otherwise;
}

std::int64_t Arguments::number(const std::string& name, std::int64_t otherwise, std::int64_t low,
                               std::int64_t high) const {
    const std::string digits = text(name, std::to_string(otherwise));
    std::int64_t value = 0;
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (fault != std::errc() || end != digits.data() + digits.size() || value < low ||
        value > high) {
        throw cptrace::Error(
            fmt::format("--{} takes an integer from {} to {}, not `{}`", name, low, high, digits));
    }
    return value;
}

std::size_t Arguments::choice(const std::string& name,
                              const std::vector<std::string>& choices) const {
    const auto found = std::ranges::find(choices, text(name, choices.front()));
    if (found == choices.end()) {
        throw cptrace::Error(fmt::format("--{} takes one of {}, not `{}`", name,
                                         fmt::join(choices, ", "), text(name)));
    }
    return found - choices.begin();
}

std::string Arguments::output(const std::string& name) const {
    for (const std::string& file : files) {
        if (std::error_code missing; std::filesystem::equivalent(file, text(name), missing)) {
            throw cptrace::Error(fmt::format("--{} would overwrite the input {}", name, file));
        }
    }
    return text(name);
}

int run_command(int argc, char** argv, const Command& command,
                const std::function<int(const Arguments&)>& run) try {
    std::vector<Option> options = command.options;
    options.push_back({"help", "", "", 'h'});
    const Arguments arguments = read_arguments(argc, argv, options);
    if (arguments.has("help")) {
        std::cout << usage_of(command);
        return 0;
    }
    if (arguments.files.empty() ||
        (arguments.files.size() > 1 && !command.files.ends_with("...]"))) {
        std::cerr << usage_of(command);
        return 2;
    }
    const int code = run(arguments);
    if (!std::cout.flush()) {
        throw cptrace::Error("cannot write to standard output");
    }
    return code;
} catch (const std::exception& error) {
    std::cerr << command.name << ": " << error.what() << '\n';
    return dynamic_cast<const NoResult*>(&error) != nullptr ? 1 : 2;
}

} // namespace systems
