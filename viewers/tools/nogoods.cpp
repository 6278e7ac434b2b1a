#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/nogood_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

class NogoodReader final : public Analyzer {
public:
    explicit NogoodReader(const Catalog& catalog) : ranking(catalog), themes(catalog) {}

    [[nodiscard]] PortSet needs() const override { return ranking.needs(); }
    [[nodiscard]] bool reads_values() const override { return false; }
    void consume(const EventBatch& batch) override {
        ranking.consume(batch);
        themes.consume(batch);
    }

    NogoodRanking ranking;
    NogoodThemes themes;
};

void run_nogoods(const Call& call) {
    constexpr std::uint64_t nogoods_shown = 20;
    const auto& [session, arguments, reply, toolbox, other] = call;
    const Catalog& catalog = session.source().catalog();
    NogoodReader read(catalog);
    session.read(read);
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    if (reply.is_json()) {
        reply.object().add(json::nogoods_of(read.ranking, limit.value_or(UINT64_MAX), catalog));
        reply.object().add(json::themes_of(read.themes, read.ranking.count()));
    } else {
        reply.write(terminal::render_nogoods(read.ranking, read.themes, catalog,
                                             limit.value_or(nogoods_shown), reply.style()));
    }
}

} // namespace

Tool nogoods_tool() {
    return {.name = "nogoods",
            .group = Group::speed,
            .title = "Show a learning solver's most used nogoods, and what they are about",
            .parameters = {Parameter::count("limit", "N", "Show N (default 20; with --json, all)")},
            .run = run_nogoods,
            .result = Tool::Result::own,
            .reads_once = true};
}

} // namespace cptrace::tools
