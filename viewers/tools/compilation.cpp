#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/wait_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

namespace cptrace::tools {
namespace {

/// Reads the declarations, which all come before the first node.
class ModelSizer final : public Analyzer {
public:
    explicit ModelSizer(const Source& source) : profiler(source, Grouping::line) {}

    [[nodiscard]] PortSet needs() const override { return {Port::new_constraint}; }
    [[nodiscard]] bool satisfied() const override { return has_node_; }
    void consume(const EventBatch& batch) override {
        profiler.consume(batch);
        has_node_ = std::ranges::any_of(
            batch.events, [](const Event& event) { return node_ports.contains(event.port); });
    }

    Profiler profiler;

private:
    bool has_node_ = false;
};

void run_compilation(const Call& call) {
    constexpr std::uint64_t lines_listed = 15;
    const auto& [session, arguments, reply, toolbox, other] = call;
    if (!CompileProfile::of(session.header())) {
        throw Error(session.name() + " has no compile profile. `cptrace run` and `cptrace record` "
                                     "make one when they compile a .mzn file.");
    }
    ModelSizer sizer(session.source());
    session.read(sizer);
    const Profile profile = sizer.profiler.result();
    const std::optional<std::uint64_t> limit = arguments.count("limit");
    if (reply.is_json()) {
        const CompileProfile& whole = profile.compilation.value();
        reply.object().add({{"compile_seconds", whole.seconds},
                            {"compilation", json::whole_compilation_of(whole)}});
        json::write_compilation(reply.object(), profile, session.catalog(),
                                limit.value_or(UINT64_MAX));
    } else {
        reply.write(terminal::render_compilation(profile, session.catalog(),
                                                 limit.value_or(lines_listed), reply.style()));
    }
}

} // namespace

Tool compilation_tool() {
    return {.name = "compilation",
            .group = Group::speed,
            .title = "Show each line's compile time, variables and constraints",
            .parameters = {Parameter::count("limit", "N",
                                            "Show N lines (default 15; with --json, all)")},
            .run = run_compilation,
            .result = Tool::Result::own,
            .listed = "lines"};
}

} // namespace cptrace::tools
