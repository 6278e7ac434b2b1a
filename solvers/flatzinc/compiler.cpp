#include <cptrace/solvers/flatzinc/compiler.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cstring>
#include <sstream>

namespace cptrace::flatzinc {
namespace {

using nlohmann::json;

constexpr std::string_view inconsistent = "model inconsistency detected";
constexpr std::size_t longest_line_quoted = 200;
constexpr std::uintmax_t nearly_no_space = 65536;

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \n");
    return first == std::string::npos
               ? std::string()
               : text.substr(first, text.find_last_not_of(" \n") + 1 - first);
}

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
    if (location.is_null()) {
        return fmt::format("{}: {}", files.find(files.paths().front()).name, cause);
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

struct Complaints {
    std::vector<std::string> errors;
    std::vector<std::string> warnings;
    std::string inconsistency;
};

Complaints read_json_stream(const std::string& stream, ModelFiles& files) {
    Complaints complaints;
    std::istringstream lines(stream);
    for (std::string line; std::getline(lines, line);) {
        const json message = json::parse(line, nullptr, false);
        const std::string type = message.is_object() ? message.value("type", "") : "";
        if (type == "error") {
            complaints.errors.push_back(describe(message, files));
        } else if (type == "warning" && message.value("message", "").starts_with(inconsistent)) {
            const json stack = message.value("stack", json::array());
            complaints.inconsistency = as_path(stack.empty() ? json::array({message}) : stack);
        } else if (type == "warning") {
            complaints.warnings.push_back(describe(message, files));
        }
    }
    return complaints;
}

void require_not_stopped(const MiniZinc& minizinc, const std::string& model) {
    if (minizinc.stopped()) {
        throw Error(model + ": interrupted while compiling, so nothing was recorded");
    }
}

/// MiniZinc does not notice when it writes only part of a file.
void require_space(const std::filesystem::path& folder) {
    std::error_code unknown;
    if (std::filesystem::space(folder, unknown).available < nearly_no_space) {
        throw Error(fmt::format("{}: cannot write the FlatZinc: {}", folder.string(),
                                std::strerror(ENOSPC)));
    }
}

/// For a model that MiniZinc did not hand over. Its JSON stream says why, with places that can be
/// read.
Compiled explain(const MiniZinc& minizinc, ModelFiles& files, const std::string& said) {
    const std::string& model = files.find(files.paths().front()).name;
    const std::string flatzinc = minizinc.folder().path() / "model.fzn";
    // Left to itself, --keep-paths writes a file beside the model.
    std::vector<std::string> arguments{"--compile", "--keep-paths",  "--output-paths-to-file",
                                       "/dev/null", "--json-stream", "--no-output-ozn",
                                       "--fzn",     flatzinc};
    arguments.insert(arguments.end(), files.arguments().begin(), files.arguments().end());
    const MiniZinc::Result result = minizinc.run("compile", std::move(arguments));
    require_not_stopped(minizinc, model);
    require_space(minizinc.folder().path().parent_path());

    Complaints complaints = read_json_stream(decode_text(result.output, model), files);
    if (!complaints.errors.empty()) {
        throw Error(fmt::format("{}", fmt::join(complaints.errors, "\n")));
    }
    if (result.exit_code != 0) {
        throw Error(fmt::format("{}: MiniZinc failed with exit code {}\n{}", model,
                                result.exit_code, said));
    }
    return {read_file(flatzinc, max_file_bytes), nullptr, std::move(complaints.warnings),
            std::move(complaints.inconsistency)};
}

} // namespace

Compiled compile(const MiniZinc& minizinc, ModelFiles& files) {
    const std::filesystem::path output_model = minizinc.folder().write("model.ozn", "");
    std::vector<std::string> arguments = files.arguments();
    arguments.insert(arguments.end(), {"--ozn", output_model});
    auto handover = std::make_unique<Handover>(minizinc, arguments);
    const std::optional<std::filesystem::path> flatzinc = handover->await_flatzinc(minizinc);
    const std::string said = trimmed(files.with_real_names(handover->take_messages()));
    if (!flatzinc) {
        handover.reset();
        require_not_stopped(minizinc, files.find(files.paths().front()).name);
        return explain(minizinc, files, said);
    }
    require_space(flatzinc->parent_path());
    Compiled compiled{read_file(*flatzinc, max_file_bytes), std::move(handover)};
    compiled.optionals = find_optionals(read_file(output_model, max_file_bytes));
    // MiniZinc would leave it behind if it were killed.
    std::error_code ignored;
    std::filesystem::remove(*flatzinc, ignored);
    if (!said.empty()) {
        compiled.messages.push_back(said);
    }
    return compiled;
}

} // namespace cptrace::flatzinc
