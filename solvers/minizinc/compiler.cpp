#include <cptrace/solvers/minizinc/compiler.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/compiler_messages.hpp>
#include <cptrace/solvers/minizinc/profiling/compile_watch.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstring>

namespace cptrace::flatzinc {
namespace {

constexpr std::uintmax_t nearly_no_space = 65536;

/// MiniZinc does not notice when it writes only part of a file.
void require_space(const std::filesystem::path& folder) {
    std::error_code unknown;
    if (std::filesystem::space(folder, unknown).available < nearly_no_space) {
        throw Error(fmt::format("{}: cannot write the FlatZinc: {}", folder.string(),
                                std::strerror(ENOSPC)));
    }
}

void require_not_killed(int exit_code, const std::string& model, const std::string& said) {
    if (const std::string killing = killing_of(exit_code); !killing.empty()) {
        throw Error(fmt::format("{}: MiniZinc {} while compiling, so nothing was recorded. It may "
                                "have run out of memory.{}{}",
                                model, killing, said.empty() ? "" : "\n", said));
    }
}

/// For a model that MiniZinc did not hand over. Its JSON stream says why, with places that can be
/// read.
Compiled explain(const MiniZinc& minizinc, ModelFiles& files, const std::string& said) {
    const std::string& model = files.find(files.paths().front()).name;
    const std::string flatzinc = minizinc.folder().path() / "model.fzn";
    std::vector<std::string> arguments{"--compile", "--json-stream", "--no-output-ozn", "--fzn",
                                       flatzinc};
    arguments.insert(arguments.end(), files.arguments().begin(), files.arguments().end());
    const MiniZinc::Result result = minizinc.run("compile", std::move(arguments));
    require_not_stopped(minizinc, model);
    require_space(minizinc.folder().path().parent_path());

    Complaints complaints = read_json_stream(decode_text(result.output, model), files);
    if (!complaints.errors.empty()) {
        const std::string text = fmt::format("{}", fmt::join(complaints.errors, "\n"));
        if (complaints.unplaced) {
            throw LibraryError(text);
        }
        throw Error(text);
    }
    require_not_killed(result.exit_code, model, said);
    if (result.exit_code != 0) {
        throw Error(fmt::format("{}: MiniZinc failed with exit code {}\n{}", model,
                                result.exit_code, said));
    }
    return {read_file(flatzinc, max_file_bytes), nullptr, std::move(complaints.warnings),
            std::move(complaints.inconsistency)};
}

struct Attempt {
    /// Nothing if MiniZinc did not hand the model over.
    std::optional<Compiled> compiled;
    int exit_code = 0;
    std::string said;
};

Attempt hand_over(const MiniZinc& minizinc, ModelFiles& files, CompileWatch* watch) {
    const std::filesystem::path output_model = minizinc.folder().write("model.ozn", "");
    std::vector<std::string> arguments = files.arguments();
    arguments.insert(arguments.end(), {"--ozn", output_model});
    if (watch != nullptr) {
        arguments.emplace_back("--output-detailed-timing");
    }
    auto handover = std::make_unique<Handover>(minizinc, arguments);
    handover->hide_copies_in(files.copies());
    std::string said;
    const auto listen = [&] {
        std::string more = handover->take_messages();
        if (watch != nullptr) {
            watch->hear(more);
        }
        said += more;
    };
    const std::optional<std::filesystem::path> flatzinc =
        handover->await_flatzinc(minizinc, listen);
    if (flatzinc && watch != nullptr) {
        handover->await_early_output(minizinc.stop());
    }
    listen();
    said = trimmed(without_copy_warnings(files.with_real_names(said), files));
    const std::string& model = files.find(files.paths().front()).name;
    if (!flatzinc) {
        require_not_stopped(minizinc, model);
    }
    if (watch != nullptr) {
        watch->end(handover->early_output(), files);
    }
    if (!flatzinc) {
        handover->end_solutions();
        const int exit_code = handover->wait();
        require_not_killed(exit_code, model, said);
        return {std::nullopt, exit_code, said};
    }
    require_space(flatzinc->parent_path());
    handover->early_output() = files.with_real_names(handover->early_output());
    Compiled compiled{read_file(*flatzinc, max_file_bytes), std::move(handover)};
    compiled.output_model = read_file(output_model, max_file_bytes);
    compiled.handover->output_model_text = compiled.output_model;
    compiled.optionals = find_optionals(compiled.output_model);
    // MiniZinc would leave it behind if it were killed.
    std::error_code ignored;
    std::filesystem::remove(*flatzinc, ignored);
    if (!said.empty()) {
        compiled.messages.push_back(said);
    }
    return {std::move(compiled)};
}

} // namespace

std::string without_copy_warnings(std::string said, const ModelFiles& files) {
    for (const std::string& path : files.paths()) {
        const std::string warning =
            fmt::format("Warning: file \"{}\" included from library, but also exists in current "
                        "working directory",
                        std::filesystem::path(path).filename().string());
        for (std::size_t at = 0; path.starts_with(files.copies()) &&
                                 (at = said.find(warning, at)) != std::string::npos;) {
            said.erase(at, said.find_first_not_of(".\n", at + warning.size()) - at);
        }
    }
    return said;
}

void require_not_stopped(const MiniZinc& minizinc, const std::string& model) {
    if (minizinc.stopped()) {
        throw Error(model + ": interrupted while compiling, so nothing was recorded");
    }
}

Compiled compile(const MiniZinc& minizinc, ModelFiles& files) {
    return compile(minizinc, files, nullptr);
}

Compiled compile(const MiniZinc& minizinc, ModelFiles& files, CompileWatch* watch) {
    ModelFiles* const marked = watch != nullptr ? watch->marked() : nullptr;
    Attempt attempt = hand_over(minizinc, marked != nullptr ? *marked : files, watch);
    if (attempt.compiled) {
        return std::move(*attempt.compiled);
    }
    Compiled explained = explain(minizinc, files, attempt.said);
    if (marked != nullptr && attempt.exit_code != 0) {
        // Only the copy is at fault, as when the model includes a file through a symbolic link.
        attempt = hand_over(minizinc, files, watch);
    }
    return std::move(attempt.compiled ? *attempt.compiled : explained);
}

} // namespace cptrace::flatzinc
