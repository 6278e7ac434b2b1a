#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/info_view.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/profile_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

/// Nothing if the trace must be read in one piece.
std::optional<Profile> profile_halves(Session& session, Grouping by) {
    if (by == Grouping::variable || !session.can_read_halves() ||
        session.source().index()->summary.ports[number(Port::level)] > 0) {
        return std::nullopt;
    }
    const std::unique_ptr<Source> other = session.file().open();
    Profiler earlier(session.source(), by);
    Profiler later(*other, Grouping::line);
    if (!session.read_halves(earlier, *other, later)) {
        return std::nullopt;
    }
    earlier.add(later);
    return earlier.result();
}

/// With the line that says what it is limited to.
std::pair<Profile, std::string> read_profile(Session& session, Grouping by, const Slice& slice) {
    if (!slice.is_whole()) {
        const TraceFile& file = session.file();
        Profiler profiler(session.source(), by);
        Sliced sliced(file, session.source(), slice, profiler);
        session.read(sliced);
        sliced.require_events();
        return {profiler.result(), terminal::slice_heading(slice, sliced.counts())};
    }
    if (std::optional<Profile> profile = profile_halves(session, by)) {
        return {std::move(*profile), ""};
    }
    Profiler profiler(session.source(), by);
    session.read(profiler);
    return {profiler.result(), ""};
}

void run_profile(const Call& call) {
    const auto& [session, arguments, reply, toolbox, other] = call;
    const Grouping by = arguments.choice<Grouping>("by").value_or(Grouping::line);
    if (arguments.flag("annotate") && by != Grouping::line) {
        throw Error("--annotate shows lines, so it does not go with --by " + arguments.text("by"));
    }
    const auto [profile, heading] = read_profile(session, by, slice_in(arguments));
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    if (reply.is_json()) {
        reply.object().add(json::info_of(session.info()));
        json::write_profile(reply.object(), profile, session.catalog(), limit.value_or(UINT64_MAX));
        return;
    }
    terminal::ProfileViewOptions view{.annotate = arguments.flag("annotate")};
    view.limit = limit.value_or(view.limit);
    reply.write(terminal::render_outcome(session.info(), reply.style()) + heading + "\n");
    reply.write(terminal::render_profile(profile, session.catalog(), view, reply.style()));
}

} // namespace

Tool profile_tool() {
    return {
        .name = "profile",
        .group = Group::speed,
        .title = "Show where a trace's time went, costliest first",
        .parameters = {Parameter::choice("by", grouping_names, "What a row is (default: line)"),
                       Parameter::count("limit", "N", "Show N rows (default 15; with --json, all)"),
                       Parameter::flag("annotate", "Show the whole model, with bars beside it")},
        .run = run_profile,
        .result = Tool::Result::own,
        .example = "run.cptrace --by constraint",
        .takes_slice = true,
        .reads_once = true};
}

} // namespace cptrace::tools
