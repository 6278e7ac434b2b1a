#include <cptrace/viewers/export/result_remarks.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/run_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

/// Null if the trace must be read in one piece.
std::unique_ptr<Profiler> profile_halves(Session& session, Grouping by) {
    if (by == Grouping::variable || !session.can_read_halves() ||
        session.header().ports.contains(Port::nogood) ||
        session.source().index()->summary.ports[number(Port::level)] > 0) {
        return nullptr;
    }
    const std::unique_ptr<Source> other = session.file().open();
    auto earlier = std::make_unique<Profiler>(session.source(), by);
    Profiler later(*other, Grouping::line);
    if (!session.read_halves(*earlier, *other, later)) {
        return nullptr;
    }
    earlier->add(later);
    return earlier;
}

/// With the line that says what it is limited to.
std::pair<std::unique_ptr<Profiler>, std::string> read_profile(Session& session, Grouping by,
                                                               const Slice& slice) {
    if (!slice.is_whole()) {
        const TraceFile& file = session.file();
        auto profiler = std::make_unique<Profiler>(session.source(), by);
        Sliced sliced(file, session.source(), slice, *profiler);
        session.read(sliced);
        sliced.require_events();
        return {std::move(profiler), terminal::slice_heading(slice, sliced.counts())};
    }
    std::unique_ptr<Profiler> profiler = profile_halves(session, by);
    if (!profiler) {
        profiler = std::make_unique<Profiler>(session.source(), by);
        session.read(*profiler);
    }
    return {std::move(profiler), ""};
}

void run_profile(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    const Grouping by = arguments.choice<Grouping>("by").value_or(Grouping::line);
    const bool remarks = !reply.is_json() && reply.format() != "text";
    if (!has_lines(by) && (arguments.flag("annotate") || (remarks && by != Grouping::constraint))) {
        throw Error((remarks ? "--format " + reply.format() : "--annotate") +
                    " shows lines, so it does not go with --by " + arguments.text("by"));
    }
    const auto [profiler, heading] = read_profile(session, by, slice_in(arguments));
    const Profile profile = profiler->result();
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    terminal::ProfileViewOptions view{.annotate = arguments.flag("annotate")};
    view.limit = limit.value_or(view.limit);
    if (reply.is_json()) {
        reply.object().add(json::info_of(session.info()));
        json::write_profile(reply.object(), profile, session.catalog(), limit.value_or(UINT64_MAX));
    } else if (remarks) {
        reply.write(
            exports::remarks_text(exports::remarks_on(profile, session.catalog(), view.limit),
                                  reply.format(), session.standing()));
    } else {
        const Profile inner =
            by == Grouping::line ? profiler->result(Grouping::inner_line) : Profile();
        view.inner_rows = inner.rows;
        reply.write(terminal::render_run(session.info(), profile, session.catalog(), view, heading,
                                         reply.style()));
    }
}

} // namespace

Tool profile_tool() {
    return {
        .name = "profile",
        .group = Group::speed,
        .title = "Show where a trace's time went, costliest first",
        .parameters = {Parameter::choice("by", all_grouping_names, "What a row is (default: line)"),
                       Parameter::count("limit", "N", "Show N rows (default 15; with --json, all)"),
                       Parameter::flag("annotate", "Show the whole model, with bars beside it")},
        .run = run_profile,
        .result = Tool::Result::own,
        .example = "run.cptrace --by constraint",
        .pictures = exports::remark_formats,
        .takes_slice = true,
        .reads_once = true};
}

} // namespace cptrace::tools
