#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

void run_info(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    const bool wants_flatzinc = arguments.flag("flatzinc");
    if (wants_flatzinc && (reply.is_json() || session.header().flatzinc.empty())) {
        throw Error(reply.is_json() ? "--flatzinc and --json do not go together"
                                    : session.name() + " holds no FlatZinc");
    }
    const TraceInfo& info = session.info();
    if (reply.is_json()) {
        reply.object().add(json::info_of(info));
    } else {
        reply.write(wants_flatzinc ? session.header().flatzinc
                                   : terminal::render_info(info, reply.style()));
    }
}

} // namespace

Tool info_tool() {
    return {.name = "info",
            .title = "Summarise a trace",
            .parameters = {Parameter::flag("flatzinc", "Print the FlatZinc that was solved")},
            .run = run_info,
            .result = Tool::Result::own,
            .reads_once = true};
}

} // namespace cptrace::tools
