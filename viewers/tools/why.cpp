#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/nogood_view.hpp>
#include <cptrace/viewers/terminal/why_view.hpp>
#include <cptrace/viewers/tools/framework/moments.hpp>

namespace cptrace::tools {
namespace {

/// A learning solver that reports no propagation still explains its failures.
void explain_by_nogood(const Call& call, NodeId node) {
    const Source& source = call.session.source();
    NogoodReasons reasons(source, node);
    call.session.read(reasons);
    if (call.session.partial()) {
        throw Error("time ran out before the node was reached. `cptrace why` has no such limit.");
    }
    if (call.reply.is_json()) {
        call.reply.object().add(json::why_of(reasons.result(), source.catalog()));
    } else {
        call.reply.write(terminal::render_learnt_failure(
            reasons.result(), source.catalog(), call.arguments.flag("all"), call.reply.style()));
    }
}

void run_why(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    const std::string& variable = arguments.text("var");
    if (variable.empty() && !arguments.text("value").empty()) {
        throw Error("--value needs --var, to say whose value it is");
    }
    if (!variable.empty() && !arguments.text("constraint").empty()) {
        throw Error("give --var or --constraint, and not both");
    }
    if (const auto node = arguments.count("node");
        node && !arguments.count("event") && variable.empty() &&
        arguments.text("constraint").empty() && session.header().ports.contains(Port::nogood) &&
        !session.header().ports.contains(Port::reduce)) {
        return explain_by_nogood(call, NodeId{*node});
    }
    DetailedPath& detail = path_asked(call);
    Question question = question_about(session, variable, arguments.text("value"));
    question.constraint = arguments.text("constraint");
    question.fold = !arguments.flag("all");
    const Why why = with_folded(
        detail.marked(explain(detail.reader(), detail.path(), question, session.arguments())),
        detail.reader().source(), session.options().find_folded);
    if (reply.is_json()) {
        reply.object().add(json::why_of(why, session.catalog()));
    } else {
        reply.write(terminal::render_why(why, session.catalog(), reply.style()));
    }
}

} // namespace

Tool why_tool() {
    return {.name = "why",
            .group = Group::reasons,
            .title = "Explain why a node failed, or why a value is gone",
            .parameters = moment_parameters(
                "Explain what this variable has lost, and not the failure",
                {Parameter::text("value", "V", "Explain only the loss of this value"),
                 Parameter::text(
                     "constraint", "TEXT",
                     "Explain how this constraint was derived. A label such as c12 serves too"),
                 Parameter::flag("all", "Show every step, with no chain folded")}),
            .run = run_why,
            .result = Tool::Result::own,
            .example = "run.cptrace --node 12 --var 'q[3]' --value 5"};
}

} // namespace cptrace::tools
