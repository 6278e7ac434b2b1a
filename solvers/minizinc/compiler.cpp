#include <cptrace/solvers/minizinc/compiler.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/compiler_messages.hpp>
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

} // namespace

void require_not_stopped(const MiniZinc& minizinc, const std::string& model) {
    if (minizinc.stopped()) {
        throw Error(model + ": interrupted while compiling, so nothing was recorded");
    }
}

Compiled compile(const MiniZinc& minizinc, ModelFiles& files) {
    const std::filesystem::path output_model = minizinc.folder().write("model.ozn", "");
    std::vector<std::string> arguments = files.arguments();
    arguments.insert(arguments.end(), {"--ozn", output_model});
    auto handover = std::make_unique<Handover>(minizinc, arguments);
    const std::optional<std::filesystem::path> flatzinc = handover->await_flatzinc(minizinc);
    const std::string said = trimmed(files.with_real_names(handover->take_messages()));
    if (!flatzinc) {
        const std::string& model = files.find(files.paths().front()).name;
        require_not_stopped(minizinc, model);
        handover->end_solutions();
        require_not_killed(handover->wait(), model, said);
        handover.reset();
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
