#include <cptrace/cli/support/reporting.hpp>

#include <cptrace/viewers/json/json.hpp>
#include <cptrace/workflows/sessions/opening.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::cli {
namespace {

std::string as_shell_word(const std::string& text) {
    if (text.find_first_of(" \t!\"#$&'()*;<>?[\\]`{|}~") == std::string::npos) {
        return text;
    }
    std::string word = "'";
    for (const char c : text) {
        word += c == '\'' ? "'\\''" : std::string(1, c);
    }
    return word + "'";
}

} // namespace

SessionOptions session_options(Console& console) {
    const auto show = [&console](const ReadingProgress& now) {
        console.progress(
            fmt::format("{} {}: {:.0f} s{}", now.stage, now.subject, now.seconds,
                        now.events ? ", " + terminal::brief(*now.events) + " events" : ""));
    };
    return with_solvers({.on_progress = show, .catches_interrupts = true});
}

Exit report_damage(const std::string& trace, const std::string& damage, Console& console) {
    if (damage.empty()) {
        return Exit::done;
    }
    console.message(fmt::format("cptrace: warning: {}: {}. The results cover the part before that.",
                                trace, damage));
    return Exit::damaged;
}

Exit report_damage(Session& session, Console& console) {
    const std::string damage = session.damage();
    return report_damage(damage.empty() ? "" : session.name(), damage, console);
}

void report_omissions(const std::string& trace, const std::vector<std::string>& omissions,
                      Console& console) {
    if (!omissions.empty()) {
        console.message(fmt::format("cptrace: {}: this format cannot hold:\n  {}", trace,
                                    fmt::join(omissions, "\n  ")));
    }
}

void report_written(const WrittenTrace& written, bool json, Console& console) {
    report_omissions(written.info.trace, written.omissions, console);
    if (json) {
        console.print(json::render_info(written.info) + "\n");
    }
}

void report_previous(const WrittenTrace& written, Console& console) {
    if (!written.previous.empty()) {
        console.message(fmt::format("The previous trace is now {}. To compare the two:\n"
                                    "  cptrace diff {} {}",
                                    written.previous, as_shell_word(written.previous),
                                    as_shell_word(written.info.trace)));
    }
}

void report_broken_plug_ins(const tools::Toolbox& toolbox, Console& console) {
    for (const tools::BrokenPlugIn& plug_in : toolbox.broken()) {
        console.message("cptrace: warning: " + plug_in.message);
    }
}

} // namespace cptrace::cli
