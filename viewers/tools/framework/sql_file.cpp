#include <cptrace/viewers/tools/framework/sql_file.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::tools {
namespace {

constexpr std::string_view blanks = " \t";
constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::array<std::string_view, 5> header_keys{"title", "parameter", "ports", "finding",
                                                      "advice"};
/// The command and the route have these for themselves.
constexpr std::array<std::string_view, 5> reserved_names{"json", "csv", "help", "trace", "run"};

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

/// Takes the text up to any of the separators off `rest`, and the blanks after it.
std::string take_word(std::string_view& rest, std::string_view separators) {
    const std::string_view word = rest.substr(0, rest.find_first_of(separators));
    rest = trimmed(rest.substr(word.size()));
    return std::string(word);
}

bool take_character(std::string_view& rest, char wanted) {
    const bool found = rest.starts_with(wanted);
    rest = trimmed(rest.substr(found ? 1 : 0));
    return found;
}

/// A word, or a text in single quotes as in SQL.
std::string take_default(std::string_view& rest) {
    if (rest.starts_with('"')) {
        throw Error("put the default in single quotes, as in SQL");
    }
    if (!rest.starts_with('\'')) {
        return take_word(rest, ", \t");
    }
    std::string text;
    for (std::size_t at = 1; at < rest.size(); ++at) {
        if (rest[at] == '\'' && rest.substr(++at, 1) != "'") {
            rest = trimmed(rest.substr(at));
            return text;
        }
        text += rest[at];
    }
    throw Error("the default has no closing quote");
}

Parameter::Type type_named(const std::string& word) {
    using enum Parameter::Type;
    for (const Parameter::Type type : {integer, number, text, flag}) {
        if (name(type) == word) {
            return type;
        }
    }
    throw Error(fmt::format("'{}' is no type. Write NAME TYPE = DEFAULT, HELP with the type "
                            "integer, number, text or flag.",
                            word));
}

Parameter parameter_from(std::string_view rest) {
    Parameter parameter{take_word(rest, " \t=,")};
    if (!is_tool_name(parameter.name) || std::ranges::count(reserved_names, parameter.name) > 0) {
        throw Error(fmt::format("'{}' cannot name a parameter. Use letters, digits and _, and none "
                                "of {}.",
                                parameter.name, fmt::join(reserved_names, ", ")));
    }
    std::ranges::replace(parameter.name, '_', '-');
    parameter.type = type_named(take_word(rest, " \t=,"));
    const bool is_flag = parameter.type == Parameter::Type::flag;
    parameter.value_name = is_flag ? "" : parameter.type == Parameter::Type::text ? "TEXT" : "N";
    if (is_flag) {
        parameter.fallback = "0";
    }
    if (take_character(rest, '=')) {
        if (is_flag) {
            throw Error("a flag takes no default: it is 0 unless it is given");
        }
        parameter.fallback = take_default(rest);
        (void)parameter.read(*parameter.fallback);
    }
    if (!take_character(rest, ',') && !rest.empty()) {
        throw Error(fmt::format("a comma must come before the help, '{}'", rest));
    }
    // As in `1,5`, which would otherwise be the default 1 with the help `5`.
    if (!rest.empty() && std::isdigit(static_cast<unsigned char>(rest[0])) != 0 &&
        parameter.fallback && parameter.type != Parameter::Type::text) {
        throw Error("write the default with no comma in it, such as 1500 or 1.5, and start the "
                    "help with a word");
    }
    parameter.help = rest;
    return parameter;
}

PortSet ports_from(std::string_view rest) {
    PortSet ports;
    while (!rest.empty()) {
        const std::string word = take_word(rest, ", \t");
        (void)take_character(rest, ',');
        const std::optional<Port> port = port_named(word);
        if (!port) {
            throw Error(
                fmt::format("'{}' is no port. The ports are {}.", word, PortSet::all().names()));
        }
        ports.insert(*port);
    }
    return ports;
}

struct HeaderEntry {
    std::size_t line = 0;
    std::string key;
    std::string value;
};

/// The key of a comment such as `title: Wide lines`. A capitalised word that is no key is prose.
std::string key_of(std::string_view comment) {
    const std::string_view word = comment.substr(0, comment.find_first_not_of(letters));
    const std::string_view after = comment.substr(word.size());
    std::string key(word);
    std::ranges::transform(key, key.begin(), [](unsigned char c) { return std::tolower(c); });
    const bool is_known = std::ranges::count(header_keys, key) > 0;
    const bool looks_like_one = key == word && (after == ":" || after.starts_with(": "));
    return (is_known && (key == word || trimmed(after).starts_with(':'))) || looks_like_one ? key
                                                                                            : "";
}

/// The header ends at the first line that is neither blank nor a comment.
std::vector<HeaderEntry> entries_in(std::string_view text) {
    std::vector<HeaderEntry> entries;
    std::size_t number = 0;
    bool is_open = false;
    for (std::string_view line : terminal::split_lines(text)) {
        ++number;
        line = trimmed(line);
        if (!line.empty() && !line.starts_with("--")) {
            break;
        }
        line.remove_prefix(std::min<std::size_t>(line.size(), 2));
        const std::string_view comment = trimmed(line);
        const std::string key = key_of(comment);
        const bool is_indented = line.starts_with("  ") || line.starts_with('\t');
        if (is_open && is_indented && std::ranges::count(header_keys, key) == 0) {
            entries.back().value.append(" ").append(comment);
        } else if ((is_open = !key.empty())) {
            entries.push_back({number, key, std::string(comment.substr(key.size()))});
        }
    }
    return entries;
}

/// For a query that declares none: the ports of propagation that it plainly asks for.
PortSet ports_named_in(std::string_view text) {
    std::string words;
    for (const unsigned char c : text) {
        const bool is_blank = std::isspace(c) != 0;
        words.append(is_blank && words.ends_with(' ') ? 0 : 1,
                     is_blank ? ' ' : static_cast<char>(std::tolower(c)));
    }
    const auto has = [&](const std::string& piece) {
        return words.find(piece) != std::string::npos;
    };
    PortSet ports =
        has("from reductions") || has("join reductions") ? PortSet{Port::reduce} : PortSet{};
    for (const Port port : propagation_ports.members()) {
        if (has(fmt::format("'{}'", name(port)))) {
            ports.insert(port);
        }
    }
    return ports;
}

void take_entry(SqlFile& file, const std::string& key, std::string_view value) {
    if (!take_character(value, ':')) {
        throw Error(fmt::format("a colon must follow '{}'", key));
    }
    if (key == "parameter") {
        const Parameter parameter = parameter_from(value);
        if (std::ranges::count(file.parameters, parameter.name, &Parameter::name) > 0) {
            throw Error(fmt::format("the parameter {} is declared twice", parameter.name));
        }
        if (file.parameters.size() == SqlFile::max_parameters) {
            throw Error(fmt::format("a tool has at most {} parameters", SqlFile::max_parameters));
        }
        file.parameters.push_back(parameter);
    } else if (key == "ports") {
        file.ports = file.ports | ports_from(value);
    } else if (std::ranges::count(header_keys, key) == 0) {
        throw Error(fmt::format("'{}:' is not part of a header, which has {}. Start a comment with "
                                "a capital letter.",
                                key, fmt::join(header_keys, ", ")));
    } else {
        std::string& text = key == "title"     ? file.title
                            : key == "finding" ? file.finding
                                               : file.advice;
        if (!text.empty() || value.empty()) {
            throw Error(key + (value.empty() ? " is empty" : " is given twice"));
        }
        text = value;
    }
}

} // namespace

bool is_tool_name(std::string_view name) {
    return name.size() <= SqlFile::max_name_length && name.find_first_of(letters) == 0 &&
           name.find_first_not_of(std::string(letters) + "0123456789-_") == std::string::npos;
}

std::string name_in_query(const Parameter& parameter) {
    std::string name = parameter.name;
    std::ranges::replace(name, '-', '_');
    return name;
}

SqlFile parse_sql_file(std::string bytes, const std::filesystem::path& path) {
    SqlFile file{path, decode_text(std::move(bytes), path.string())};
    if (const std::size_t at = file.text.find('\0'); at != std::string::npos) {
        throw Error(fmt::format("{}:{}: this is not text", path.string(),
                                1 + std::ranges::count(file.text.substr(0, at), '\n')));
    }
    std::size_t finding_line = 0;
    bool has_ports = false;
    for (const HeaderEntry& entry : entries_in(file.text)) {
        finding_line = entry.key == "finding" || entry.key == "advice" ? entry.line : finding_line;
        has_ports |= entry.key == "ports";
        try {
            take_entry(file, entry.key, trimmed(entry.value));
        } catch (const Error& error) {
            throw Error(fmt::format("{}:{}: {}", path.string(), entry.line, error.what()));
        }
    }
    if (file.title.empty()) {
        throw Error(path.string() + ":1: a tool needs a title before its query. Start the file "
                                    "with a line such as `-- title: Nodes at each depth`.");
    }
    if (file.finding.empty() != file.advice.empty()) {
        throw Error(fmt::format("{}:{}: `finding:` says what is wrong and `advice:` what to try. "
                                "Give both, or neither.",
                                path.string(), finding_line));
    }
    if (!has_ports) {
        file.ports = ports_named_in(file.text);
    }
    return file;
}

SqlFile read_sql_file(const std::filesystem::path& path) {
    if (!is_tool_name(path.stem().string())) {
        throw Error(fmt::format("{}: the file's name becomes a command, so it must start with a "
                                "letter, and have at most {} letters, digits, - and _",
                                path.string(), SqlFile::max_name_length));
    }
    // Opening a named pipe would wait for its writer.
    if (std::error_code unknown; std::filesystem::is_other(path, unknown)) {
        throw Error(path.string() + ": is not a regular file");
    }
    return parse_sql_file(read_file(path, SqlFile::max_bytes), path);
}

} // namespace cptrace::tools
