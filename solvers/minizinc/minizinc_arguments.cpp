#include <cptrace/solvers/minizinc/minizinc_arguments.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

namespace fs = std::filesystem;

constexpr int most_parameter_files = 1000;

enum class Role : std::uint8_t {
    file,
    data,
    include_folder,
    parameters,
    /// A parameter file whose paths are relative to the current folder, and not to its own.
    parameters_in_place,
    compiler,
    search,
    other,
};

struct KnownOption {
    /// With a space after each. The last is its long name.
    std::string_view names;
    Role role;
    bool takes_value;
};

/// The switches that do not matter here need no entry.
constexpr std::array<KnownOption, 46> known_options{{
    {"-m --model ", Role::file, true},
    {"-d --data ", Role::file, true},
    {"-D --cmdline-data ", Role::data, true},
    {"-I --search-dir ", Role::include_folder, true},
    {"--param-file ", Role::parameters, true},
    {"--param-file-no-push ", Role::parameters_in_place, true},
    {"--cmdline-json-data ", Role::compiler, true},
    {"--stdlib-dir ", Role::compiler, true},
    {"-G --mzn-globals-dir --globals-dir ", Role::compiler, true},
    {"--output-mode ", Role::compiler, true},
    {"--pre-passes ", Role::compiler, true},
    {"--only-sections ", Role::compiler, true},
    {"--not-sections ", Role::compiler, true},
    {"--output-objective ", Role::compiler, false},
    {"--output-output-item ", Role::compiler, false},
    {"--two-pass ", Role::compiler, false},
    {"--use-gecode ", Role::compiler, false},
    {"--shave ", Role::compiler, false},
    {"--sac ", Role::compiler, false},
    {"--no-optimise --no-optimize ", Role::compiler, false},
    {"--no-chain-compression ", Role::compiler, false},
    {"--no-half-reifications ", Role::compiler, false},
    {"--allow-multiple-assignments ", Role::compiler, false},
    {"--only-range-domains ", Role::compiler, false},
    {"-g ", Role::compiler, false},
    {"-t --solver-time-limit --time-limit ", Role::search, true},
    {"-n --num-solutions ", Role::search, true},
    {"-p --parallel ", Role::search, true},
    {"-r --seed --random-seed ", Role::search, true},
    {"--solver ", Role::search, true},
    {"-a --all --all-solns --all-solutions ", Role::search, false},
    {"--all-satisfaction ", Role::search, false},
    {"-i --intermediate-solutions --intermediate ", Role::search, false},
    {"-f --free-search ", Role::search, false},
    {"-o --output-to-file ", Role::other, true},
    {"--fzn --output-fzn-to-file ", Role::other, true},
    {"--ozn --output-ozn-to-file ", Role::other, true},
    {"--output-paths-to-file ", Role::other, true},
    {"--output-base ", Role::other, true},
    {"--output-raw ", Role::other, true},
    {"--output-non-canonical ", Role::other, true},
    {"--solution-checker ", Role::other, true},
    {"--fzn-flag --fzn-flags --backend-flag --backend-flags ", Role::other, true},
    {"--trace ", Role::other, true},
    {"--push-working-directory ", Role::other, true},
    {"--cp-profiler ", Role::other, true},
}};

const KnownOption* option_named(const std::string& name) {
    const auto* const found = std::ranges::find_if(known_options, [&](const KnownOption& option) {
        return (" " + std::string(option.names)).find(" " + name + " ") != std::string::npos;
    });
    return found == known_options.end() ? nullptr : found;
}

bool is_model_file(const std::string& name) {
    const std::string extension = extension_of(name);
    return !name.ends_with(".mzc.mzn") &&
           (extension == ".mzn" || extension == ".dzn" || extension == ".json");
}

class ArgumentReader {
public:
    MiniZincArguments result;

    void read(const std::vector<std::string>& arguments, const fs::path& folder, int depth) {
        for (std::size_t at = 0; at < arguments.size(); ++at) {
            const std::string& argument = arguments[at];
            const std::string next = at + 1 < arguments.size() ? arguments[at + 1] : "";
            const bool is_short = argument.size() > 2 && argument[0] == '-' && argument[1] != '-';
            const KnownOption* const joined =
                is_short ? option_named(argument.substr(0, 2)) : nullptr;
            if (const KnownOption* const option = option_named(argument)) {
                take(*option, option->takes_value ? next : "true", folder, depth);
                at += option->takes_value ? 1 : 0;
            } else if (argument.starts_with("-O") &&
                       is_level(is_short ? argument.substr(2) : next)) {
                result.request.flags.push_back(is_short ? argument : argument + next);
            } else if (joined != nullptr && joined->takes_value) {
                take(*joined, argument.substr(2), folder, depth);
            } else if (argument.starts_with('-')) {
                result.others.push_back(argument);
            } else if (extension_of(argument) == ".mpc") {
                follow(folder / argument, std::nullopt, depth);
            } else if (is_model_file(argument)) {
                result.request.files.push_back(folder / argument);
            }
        }
    }

private:
    static bool is_level(std::string_view text) {
        return text.size() == 1 && text[0] >= '0' && text[0] <= '5';
    }

    void take(const KnownOption& option, const std::string& value, const fs::path& folder,
              int depth) {
        std::string name(option.names.substr(0, option.names.size() - 1));
        name.erase(0, name.rfind(' ') + 1);
        ModelRequest& request = result.request;
        switch (option.role) {
        case Role::file:
            return request.files.push_back(folder / value);
        case Role::data:
            return request.data.push_back(value);
        case Role::include_folder:
            return request.include_folders.push_back(folder / value);
        case Role::parameters:
            return follow(folder / value, std::nullopt, depth);
        case Role::parameters_in_place:
            return follow(folder / value, folder, depth);
        case Role::compiler:
            request.flags.push_back(name);
            request.flags.insert(request.flags.end(), option.takes_value ? 1 : 0, value);
            return;
        case Role::search:
            result.search[name.substr(2)] = value;
            return;
        case Role::other:
            return result.others.push_back(name);
        }
    }

    void follow(const fs::path& file, const std::optional<fs::path>& folder, int depth) {
        if (depth >= max_parameter_nesting || ++files_ > most_parameter_files) {
            throw Error(file.string() + ": parameter files name one another without end");
        }
        const std::string text = decode_text(read_file(file, max_parameter_file_bytes), file);
        read(parameter_arguments(text, file), folder.value_or(file.parent_path()), depth + 1);
    }

    int files_ = 0;
};

void add_parameter(const std::string& flag, const nlohmann::ordered_json& value,
                   std::vector<std::string>& arguments) {
    if (value.is_array()) {
        for (const auto& element : value) {
            add_parameter(flag, element, arguments);
        }
    } else if (value.is_boolean() || value.is_null()) {
        arguments.insert(arguments.end(), value == true ? 1 : 0, flag);
    } else {
        arguments.insert(arguments.end(),
                         {flag, value.is_string() ? value.get<std::string>() : value.dump()});
    }
}

} // namespace

MiniZincArguments read_minizinc_arguments(const std::vector<std::string>& arguments) {
    ArgumentReader reader;
    reader.read(arguments, {}, 0);
    return std::move(reader.result);
}

std::vector<std::string> parameter_arguments(std::string_view text, const std::string& name) {
    using Json = nlohmann::ordered_json;
    const auto within_limit = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > max_parameter_nesting) {
            throw Error(fmt::format("{}: nested more than {} deep", name, max_parameter_nesting));
        }
        return true;
    };
    Json parameters;
    try {
        parameters = Json::parse(text, within_limit, true, true);
    } catch (const Json::parse_error& error) {
        const std::string_view before = text.substr(0, error.byte - 1);
        const std::string_view cause = error.what();
        throw Error(fmt::format("{}:{}: {}", name, 1 + std::ranges::count(before, '\n'),
                                cause.substr(std::min(cause.find(": ") + 2, cause.size()), 200)));
    } catch (const Json::out_of_range&) {
        throw Error(name + ": a number is too large");
    }
    if (!parameters.is_object()) {
        throw Error(name + R"(: a parameter file is one JSON object, such as {"data": ["a.dzn"]})");
    }
    std::vector<std::string> arguments;
    for (const auto& [key, value] : parameters.items()) {
        const char* const dashes = key.starts_with('-') ? "" : key.size() == 1 ? "-" : "--";
        add_parameter(dashes + key, value, arguments);
    }
    return arguments;
}

} // namespace cptrace::flatzinc
