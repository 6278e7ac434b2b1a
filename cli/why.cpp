#include <cptrace/cli/commands.hpp>
#include <cptrace/cli/moment_arguments.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/viewers/json/path_json.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/why_view.hpp>

#include <fmt/format.h>

namespace cptrace::cli {
namespace {

struct WhyArguments : MomentArguments {
    std::string value;
    std::string constraint;
    bool all = false;
};

Exit why(const WhyArguments& arguments, Console& console) {
    const Moment moment = arguments.moment();
    if (arguments.variable.empty() && !arguments.value.empty()) {
        throw Error("--value needs --var, to say whose value it is");
    }
    if (!arguments.variable.empty() && !arguments.constraint.empty()) {
        throw Error("give --var or --constraint, and not both");
    }
    PathReader reader{TraceFile(arguments.trace)};
    const Source& source = reader.source();
    DetailedPath detail(reader, moment, replayer_maker());
    note_replay(detail, console);
    const auto known = flatzinc::stored_arguments(source.header(), source.catalog());
    Question question = question_about(source, arguments.variable, arguments.value);
    question.constraint = arguments.constraint;
    question.fold = !arguments.all;
    const Why why = detail.marked(explain(detail.reader(), detail.path(), question, known.get()));
    console.print(arguments.json
                      ? json::render_why(why, source.catalog(), source.damage().empty()) + "\n"
                      : terminal::render_why(why, source.catalog(), console.style()));
    return report_damage(source, console);
}

} // namespace

void add_why(CommandLine& line) {
    auto [command, arguments] =
        line.add("why", "Explain why a node failed, or why a value is gone",
                 "cptrace why run.cptrace --node 12 --var 'q[3]' --value 5", why);
    arguments.add_to(command, "Explain what this variable has lost, and not the failure");
    command.text("--value", arguments.value, "V", "Explain only the loss of this value");
    command.text("--constraint", arguments.constraint, "TEXT",
                 "Explain how this constraint was derived. A label such as c12 serves too");
    command.flag("--all", arguments.all, "Show every step, with no chain folded");
}

} // namespace cptrace::cli
