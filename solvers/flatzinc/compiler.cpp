#include <cptrace/solvers/flatzinc/compiler.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <fmt/format.h>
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

/// The innermost location of a message that lies in the user's files, or null.
json user_location(const json& message, ModelFiles& files) {
    json found;
    const auto consider = [&](const json& holder) {
        const json location = holder.value("location", json::object());
        const std::string file = location.value("filename", "");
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
    const SourceFile& file = files.find(location.value("filename", ""));
    const unsigned line = location.value("firstLine", 0U);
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
        path += fmt::format("{}|{}|{}|{}|{}|{};", location.value("filename", ""),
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
            complaints.inconsistency = as_path(message.value("stack", json::array()));
        } else if (type == "warning") {
            complaints.warnings.push_back(describe(message, files));
        }
    }
    return complaints;
}

void require_not_cut_off(const MiniZinc& minizinc, const std::string& model) {
    if (minizinc.stopped()) {
        throw Error(model + ": interrupted while compiling, so nothing was recorded");
    }
    const std::filesystem::path& folder = minizinc.folder().path();
    std::error_code unknown;
    if (std::filesystem::space(folder, unknown).available < nearly_no_space) {
        throw Error(fmt::format("{}: cannot write the FlatZinc: {}. Set TMPDIR to another folder.",
                                folder.parent_path().string(), std::strerror(ENOSPC)));
    }
}

} // namespace

Compiled compile(const MiniZinc& minizinc, ModelFiles& files) {
    const std::string& model = files.find(files.paths().front()).name;
    const auto run = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.end(), files.arguments().begin(), files.arguments().end());
        MiniZinc::Result result = minizinc.run("compile", std::move(arguments));
        require_not_cut_off(minizinc, model);
        return result;
    };
    const std::string flatzinc = minizinc.folder().path() / "model.fzn";
    const std::string output_model = minizinc.folder().path() / "model.ozn";
    const MiniZinc::Result result =
        run({"--compile", "--keep-paths", "--fzn", flatzinc, "--ozn", output_model});
    const std::string said = trimmed(files.with_real_names(result.output + result.errors));

    Compiled compiled;
    if (result.exit_code != 0 || said.find(inconsistent) != std::string::npos) {
        // The JSON stream gives places that can be read. It also changes the output model, so it is
        // only asked for when there is something to explain.
        const MiniZinc::Result again =
            run({"--compile", "--json-stream", "--no-output-ozn", "--fzn", "/dev/null"});
        Complaints complaints = read_json_stream(decode_text(again.output, model), files);
        if (result.exit_code != 0) {
            throw Error(complaints.errors.empty()
                            ? fmt::format("{}: MiniZinc failed with exit code {}\n{}", model,
                                          result.exit_code, said)
                            : fmt::format("{}", fmt::join(complaints.errors, "\n")));
        }
        compiled.messages = std::move(complaints.warnings);
        compiled.inconsistency = std::move(complaints.inconsistency);
    } else if (!said.empty()) {
        compiled.messages.push_back(said);
    }
    compiled.flatzinc = read_file(flatzinc, max_file_bytes);
    compiled.output_model = read_file(output_model, max_file_bytes);
    return compiled;
}

} // namespace cptrace::flatzinc
