#include <cptrace/cli/commands/commands.hpp>
#include <cptrace/cli/support/inquiry_arguments.hpp>
#include <cptrace/viewers/export/result_remarks.hpp>
#include <cptrace/viewers/json/inquiry_json.hpp>
#include <cptrace/viewers/terminal/verify_view.hpp>
#include <cptrace/workflows/scripts/script_questions.hpp>
#include <cptrace/workflows/verify/verify.hpp>

namespace cptrace::cli {
namespace {

struct VerifyArguments : InquiryArguments {
    std::string solution;
    bool ignore_unknown = false;
    std::optional<std::uint64_t> limit;
};

Exit verify_solution(const VerifyArguments& arguments, Console& console) {
    constexpr std::uint64_t usual_limit = 10;
    ConsoleInquiry inquiry(arguments, console);
    const VerifyRequest request{inquiry.request(), arguments.solution, arguments.ignore_unknown};
    ScriptModel* const script = inquiry.script(ScriptModel::Choice::first);
    const Verification result = script != nullptr ? verify(*script, request) : verify(request);
    if (arguments.json) {
        console.print(json::render_verification(result) + "\n");
    } else if (arguments.wants_remarks()) {
        console.print(exports::remarks_text(exports::remarks_on(result), arguments.format,
                                            {result.stopped_by.empty(), result.stopped_by}));
    }
    inquiry.show(terminal::verification_document(result, arguments.limit.value_or(usual_limit)),
                 "Verify");
    inquiry.save(result.completion);
    return result.verdict == Verdict::satisfiable     ? Exit::done
           : result.verdict == Verdict::unsatisfiable ? Exit::violation
                                                      : Exit::error;
}

} // namespace

void add_verify(CommandLine& line) {
    auto [command, arguments] =
        line.add({"verify", Group::everyday, "List all that a solution violates",
                  "cptrace verify model.mzn data.dzn --solution expected.dzn"},
                 verify_solution);
    command.text("--solution", arguments.solution, "FILE",
                 "Values for some or all variables: .dzn, .json, MiniZinc's output or a trace",
                 true);
    command.flag("--ignore-unknown", arguments.ignore_unknown,
                 "Pass over names that are no variables of the model");
    command.count("--limit", arguments.limit, "N",
                  "Show N violations of each constraint (default 10; 0 is all)");
    arguments.add_to(command);
    arguments.add_script_to(command, line);
    arguments.add_format_to(command);
    arguments.add_solution_file_to(command);
}

} // namespace cptrace::cli
