#include <cptrace/cli/reading.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/tally.hpp>
#include <cptrace/workflows/ticker.hpp>

#include <fmt/format.h>

#include <atomic>
#include <filesystem>

namespace cptrace::cli {
namespace {

/// Follows the reading for as long as the real analyzer wants more.
class Follower final : public Analyzer {
public:
    [[nodiscard]] PortSet needs() const override { return {}; }
    [[nodiscard]] bool satisfied() const override { return true; }
    void consume(const EventBatch& batch) override {
        tally.add(batch);
        events.store(batch.first_event + batch.events.size(), std::memory_order_relaxed);
    }

    Tally tally;
    std::atomic<EventNumber> events = 0;
};

} // namespace

void TraceArguments::add_to(Command& command) {
    command.text("trace", trace, "FILE", "The trace, or - for standard input");
    command.flag("--json", json, "Print one JSON object");
}

void require_other_file(const std::string& output, const std::string& input,
                        std::string_view role) {
    std::error_code unknown;
    if (std::filesystem::equivalent(input, output, unknown)) {
        throw Error(fmt::format("{}: is {}. Give the output another name.", output, role));
    }
}

TraceInfo read_through(Source& source, Analyzer& analyzer, Console& console) {
    Follower follower;
    if (!analyzer.reads_values()) {
        source.skip_values();
    }
    source.decode_ahead();
    {
        const Ticker progress([&](double seconds) {
            console.progress(fmt::format("Reading {}: {:.0f} s, {} events", source.name(), seconds,
                                         terminal::brief(follower.events)));
        });
        analyze(source, std::array<Analyzer*, 2>{&analyzer, &follower});
    }
    console.end_progress();
    TraceInfo info = make_info(source.name(), source.header(), summary_of(source, follower.tally));
    info.complete = source.damage().empty();
    return info;
}

Exit report_damage(const Source& source, Console& console) {
    return report_damage(source.name(), source.damage(), console);
}

Exit report_damage(const std::string& trace, const std::string& damage, Console& console) {
    if (damage.empty()) {
        return Exit::done;
    }
    console.message(fmt::format("cptrace: warning: {}: {}. The results cover the part before that.",
                                trace, damage));
    return Exit::damaged;
}

void print_or_stop(Console& console, const std::string& text) {
    console.print(text);
    if (console.output_error() != 0) {
        throw Error("stopped, since the results cannot be written");
    }
}

} // namespace cptrace::cli
