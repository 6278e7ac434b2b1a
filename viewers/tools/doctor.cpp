#include <cptrace/viewers/export/result_remarks.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/doctor_view.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/tools/framework/toolbox.hpp>

namespace cptrace::tools {
namespace {

void run_doctor(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    const Diagnosis diagnosis = toolbox.diagnose(session);
    for (const BrokenPlugIn& plug_in : toolbox.broken()) {
        reply.note("warning: " + plug_in.message);
    }
    if (reply.is_json()) {
        reply.object().add(json::diagnosis_of(diagnosis, session.catalog()));
    } else if (reply.format() != "text") {
        const std::string& model = session.header().model;
        reply.write(
            exports::remarks_text(exports::remarks_on(diagnosis, session.catalog(),
                                                      model.empty() ? session.name() : model),
                                  reply.format(), session.standing()));
    } else {
        const TraceInfo& info = session.info();
        reply.write(terminal::render_outcome(info, reply.style()));
        // The notes of a run that stopped early may say why, as when a constraint never returned.
        for (std::size_t i = 0; i < info.summary.notes.size() && !info.summary.stopped_by.empty();
             ++i) {
            reply.write(terminal::wrapped(info.summary.notes[i], reply.style().width, 0));
        }
        reply.write(terminal::render_diagnosis(diagnosis, session.catalog(), reply.style()));
    }
}

} // namespace

Tool doctor_tool() {
    return {.name = "doctor",
            .group = Group::everyday,
            .title = "Say what is wrong with a model, and what to change",
            .run = run_doctor,
            .result = Tool::Result::own,
            .pictures = exports::remark_formats};
}

} // namespace cptrace::tools
