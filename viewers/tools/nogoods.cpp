#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/nogood_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

void run_nogoods(const Call& call) {
    constexpr std::uint64_t nogoods_shown = 20;
    const auto& [session, arguments, reply, toolbox, other] = call;
    NogoodRanking ranking;
    session.read(ranking);
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    if (reply.is_json()) {
        reply.object().add(json::nogoods_of(ranking, limit.value_or(UINT64_MAX)));
    } else {
        reply.write(
            terminal::render_nogoods(ranking, limit.value_or(nogoods_shown), reply.style()));
    }
}

} // namespace

Tool nogoods_tool() {
    return {.name = "nogoods",
            .group = Group::speed,
            .title = "Rank the nogoods of a learning solver by their use",
            .parameters = {Parameter::count("limit", "N", "Show N (default 20; with --json, all)")},
            .run = run_nogoods,
            .result = Tool::Result::own,
            .reads_once = true};
}

} // namespace cptrace::tools
