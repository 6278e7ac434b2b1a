#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/diff_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

Run read_run(Session& session) {
    RunBuilder builder(session.source());
    session.read(builder);
    return builder.take(session.info());
}

void run_diff(const Call& call) {
    constexpr std::uint64_t changes_shown = 15;
    constexpr std::size_t text_partings = 5;
    constexpr std::size_t json_partings = 100;
    const auto& [session, arguments, reply, toolbox, other] = call;
    // Both are opened first, so that a wrong name does not wait for a long pass.
    (void)session.source();
    (void)other->source();
    const Run first = read_run(session);
    const Run second = read_run(*other);
    const Diff diff = diff_runs(first, second, reply.is_json() ? json_partings : text_partings);
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    if (reply.is_json()) {
        reply.object().add(json::diff_of(first, second, diff, limit.value_or(UINT64_MAX)));
    } else {
        reply.write(terminal::render_diff(first, second, diff, limit.value_or(changes_shown),
                                          reply.style()));
    }
}

} // namespace

Tool diff_tool() {
    return {.name = "diff",
            .group = Group::speed,
            .title = "Compare two runs: where their trees part, and what each line cost",
            .parameters = {{.name = "second",
                            .type = Parameter::Type::trace,
                            .value_name = "FILE",
                            .help = "The trace to compare it with, which is run B",
                            .required = true},
                           Parameter::count("limit", "N",
                                            "Show N lines (default 15; with --json, all)")},
            .run = run_diff,
            .result = Tool::Result::own,
            .example = "before.cptrace after.cptrace",
            .reads_once = true};
}

} // namespace cptrace::tools
