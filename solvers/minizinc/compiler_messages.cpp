#include <cptrace/solvers/minizinc/compiler_messages.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <sstream>

namespace cptrace::flatzinc {
namespace {

using nlohmann::json;

constexpr std::string_view inconsistent = "model inconsistency detected";
constexpr std::size_t longest_line_quoted = 200;
constexpr std::size_t most_parameters_named = 8;

/// Empty for a location that has none.
std::string file_of(const json& location) {
    const json name = location.value("filename", json());
    return name.is_string() ? name.get<std::string>() : std::string();
}

/// The innermost location of a message that lies in the user's files, or null.
json user_location(const json& message, ModelFiles& files) {
    json found;
    const auto consider = [&](const json& holder) {
        const json location = holder.value("location", json::object());
        const std::string file = file_of(location);
        if (!file.empty() && !files.find(file).library) {
            found = location;
        }
    };
    for (const json& frame : message.value("stack", json::array())) {
        consider(frame);
    }
    consider(message);
    return found;
}

/// The line of source, with a mark under the column.
std::string quote(const SourceFile& file, unsigned line, unsigned column) {
    std::istringstream lines(file.text);
    std::string text;
    for (unsigned i = 0; i < line && std::getline(lines, text); ++i) {
    }
    if (!lines || text.size() > longest_line_quoted || column > text.size() + 1 || column == 0) {
        return {};
    }
    std::replace(text.begin(), text.end(), '\t', ' ');
    return fmt::format("\n    {}\n    {:>{}}", text, "^", column);
}

std::string describe(const json& message, ModelFiles& files) {
    std::string cause = trimmed(message.value("message", ""));
    const std::string what = message.value("what", message.value("type", ""));
    if (!cause.starts_with(what)) {
        cause = what + ": " + cause;
    }
    const json location = user_location(message, files);
    if (const json own = message.value("location", json::object());
        own != location && !file_of(own).empty()) {
        cause +=
            fmt::format(" (in {}:{})", files.find(file_of(own)).name, own.value("firstLine", 0U));
    }
    if (location.is_null()) {
        // MiniZinc knows no places in JSON data, so those files are suspects too.
        std::string names = files.find(files.paths().front()).name;
        for (const std::string& path : files.paths()) {
            names += path.ends_with(".json") ? " or " + files.find(path).name : "";
        }
        return fmt::format("{}: {}", names, cause);
    }
    const SourceFile& file = files.find(file_of(location));
    // MiniZinc's JSON parser counts lines from 0.
    const unsigned line = location.value("firstLine", 0U) + (what.starts_with("JSON") ? 1 : 0);
    const unsigned column = location.value("firstColumn", 0U);
    return fmt::format("{}:{}:{}: {}{}", file.name, line, column, cause, quote(file, line, column));
}

std::string as_path(const json& stack) {
    std::string path;
    for (const json& frame : stack) {
        const json location = frame.value("location", json::object());
        std::string what = "expression";
        if (frame.value("isCompIter", false)) {
            what = frame.value("description", "");
            std::erase(what, ' ');
        }
        path += fmt::format("{}|{}|{}|{}|{}|{};", file_of(location),
                            location.value("firstLine", 0U), location.value("firstColumn", 0U),
                            location.value("lastLine", 0U), location.value("lastColumn", 0U), what);
    }
    return path;
}

/// The parameter that an error says has no value, or empty.
std::string parameter_without_value(const json& message) {
    const std::string text = message.value("message", "");
    const std::size_t start = text.find('`');
    const std::size_t end = text.find("' must be defined");
    return start < end && end != std::string::npos ? text.substr(start + 1, end - start - 1) : "";
}

/// One error for them all, at the first.
std::string describe_missing(json first, std::vector<std::string> names, ModelFiles& files) {
    const std::size_t count = names.size();
    names.resize(std::min(count, most_parameters_named));
    first["what"] = "missing data";
    first["message"] = fmt::format(
        "{}{} {} no value. Give a data file (.dzn or .json), or -D.", fmt::join(names, ", "),
        count > names.size() ? fmt::format(" and {} more", count - names.size()) : "",
        count == 1 ? "has" : "have");
    return describe(first, files);
}

} // namespace

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \n");
    return first == std::string::npos
               ? std::string()
               : text.substr(first, text.find_last_not_of(" \n") + 1 - first);
}

Complaints read_json_stream(const std::string& stream, ModelFiles& files) {
    Complaints complaints;
    json first_missing;
    std::vector<std::string> missing;
    std::istringstream lines(stream);
    for (std::string line; std::getline(lines, line);) {
        const json message = json::parse(line, nullptr, false);
        const std::string type = message.is_object() ? message.value("type", "") : "";
        if (type == "error" && !parameter_without_value(message).empty()) {
            first_missing = missing.empty() ? message : first_missing;
            missing.push_back(parameter_without_value(message));
        } else if (type == "error") {
            complaints.errors.push_back(describe(message, files));
            complaints.unplaced |= user_location(message, files).is_null();
        } else if (type == "warning" && message.value("message", "").starts_with(inconsistent)) {
            const json stack = message.value("stack", json::array());
            complaints.inconsistency = as_path(stack.empty() ? json::array({message}) : stack);
        } else if (type == "warning") {
            complaints.warnings.push_back(describe(message, files));
        }
    }
    if (!missing.empty()) {
        complaints.errors.push_back(describe_missing(first_missing, std::move(missing), files));
    }
    return complaints;
}

} // namespace cptrace::flatzinc
