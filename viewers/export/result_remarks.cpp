#include <cptrace/viewers/export/result_remarks.hpp>

#include <cptrace/analyzers/profile/line_costs.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/source_view.hpp>
#include <cptrace/viewers/terminal/verify_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::exports {
namespace {

using terminal::counted;
using terminal::percent;
using Severity = Remark::Severity;

Remark::Place place_of(const ModelPiece& piece) {
    return {piece.file, piece.line, piece.last_line};
}

std::string hot_line_message(const Profile& profile, const ProfileRow& row) {
    constexpr std::array wholes{"", "solver's time", "wake-ups", "reductions", "conflict analysis"};
    std::string text = fmt::format(
        "{} of the {}, in {}", percent(terminal::shown_share(profile, row)),
        wholes.at(number(profile.measure())),
        profile.by == Grouping::constraint ? row.name : counted(row.constraints, "constraint"));
    if (profile.has_counts) {
        text += fmt::format(", with {} ({} useful) and {}", counted(row.cost.wakeups, "wake-up"),
                            percent(row.cost.useful_wakeups, row.cost.wakeups),
                            counted(row.cost.failures, "failure"));
    }
    return text + ".";
}

std::string member_message(const Conflict& conflict, const Conflict::Member& member) {
    constexpr std::size_t most_listed = 8;
    std::vector<std::string> others;
    for (const Conflict::Member& other : conflict.members) {
        if (&other != &member) {
            others.push_back(other.item.file == member.item.file
                                 ? fmt::format("line {}", other.item.line)
                                 : fmt::format("{}:{}", other.item.file, other.item.line));
        }
    }
    std::string text = others.empty() ? "This constraint cannot hold"
                                      : "This constraint cannot hold together with " +
                                            terminal::listed(others, most_listed);
    text += conflict.hard_count > 0 ? ", beside the hard constraints." : ".";
    std::vector<std::string> instances;
    for (const ModelPiece& instance : member.instances) {
        if (!instance.name.empty() && member.instances.size() < member.instance_count) {
            instances.push_back("(" + instance.name + ")");
        }
    }
    if (!instances.empty()) {
        text += " These instances are enough: " + terminal::listed(instances, most_listed) + ".";
    }
    return text + (conflict.minimal ? "" : " Some of the lines may not be needed.");
}

} // namespace

std::vector<Remark> remarks_on(const Profile& profile, const Catalog& catalog,
                               std::uint64_t limit) {
    constexpr double least_share = 0.01;
    constexpr double least_copying_share = 0.05;
    std::vector<Remark> remarks;
    std::map<std::string_view, std::uint64_t> counts;
    const auto add = [&](const char* rule, const ProfileRow& row, std::string message) {
        if (const SourceFile* file = catalog.find(row.file); file && counts[rule]++ < limit) {
            remarks.push_back({rule,
                               Severity::note,
                               std::move(message),
                               {{file->name, row.line, row.last_line}}});
        }
    };
    for (const ProfileRow& row : profile.rows) {
        if (terminal::shown_share(profile, row) >= least_share) {
            add("hot-line", row, hot_line_message(profile, row));
        }
    }
    for (const ProfileRow* const row : lines_by_copying(profile)) {
        if (const double share = profile.share(row->cost.copying_seconds);
            share >= least_copying_share) {
            add("copying", *row,
                fmt::format(
                    "An estimated {} of the solver's time goes to copying this line's state.",
                    percent(share)));
        }
    }
    for (const ProfileRow* const row : lines_by_compiling(profile)) {
        if (row->compile_seconds >= CompileProfile::slow_seconds) {
            add("compile-time", *row,
                fmt::format("MiniZinc spent {} compiling this line.",
                            terminal::duration(row->compile_seconds)));
        }
    }
    return remarks;
}

std::vector<Remark> remarks_on(const Diagnosis& diagnosis, const Catalog& catalog,
                               const std::string& model) {
    std::vector<Remark> remarks;
    for (const Finding& finding : diagnosis.findings) {
        Remark& remark = remarks.emplace_back(
            Remark{std::string(finding.kind),
                   finding.kind == "unsatisfiable" ? Severity::error : Severity::warning,
                   finding.message + (finding.advice.empty() ? "" : " Try: " + finding.advice)});
        for (const auto& [file, line] : finding.places) {
            if (const SourceFile* const found = catalog.find(file)) {
                remark.places.push_back({found->name, line});
            }
        }
        if (remark.places.empty()) {
            remark.places.push_back({model});
        }
    }
    for (const auto& [tool, error] : diagnosis.failed) {
        remarks.push_back({tool, Severity::note, "This plug-in failed: " + error, {{model}}});
    }
    return remarks;
}

std::vector<Remark> remarks_on(const Conflict& conflict, const std::string& model) {
    std::vector<Remark> remarks;
    if (conflict.verdict == Verdict::unknown) {
        remarks.push_back({"conflict",
                           Severity::warning,
                           "The search found neither a solution nor a proof that there is none.",
                           {{model}}});
    } else if (conflict.verdict == Verdict::unsatisfiable && conflict.members.empty()) {
        remarks.push_back(
            {"conflict",
             Severity::error,
             fmt::format("The model has no solution, even with only its declarations{}.",
                         conflict.hard_count > 0 ? " and the hard constraints" : ""),
             {{model}}});
    }
    for (const Conflict::Member& member : conflict.members) {
        remarks.push_back({"conflict",
                           Severity::error,
                           member_message(conflict, member),
                           {place_of(member.item)}});
    }
    for (const auto& [kind, place, message] : conflict.causes) {
        remarks.push_back({kind, Severity::note, message, {place_of(place)}});
    }
    for (const auto& [declaration, widened] : conflict.domains) {
        if (widened == Verdict::satisfiable) {
            remarks.push_back(
                {"conflict",
                 Severity::note,
                 fmt::format("A wider domain for {} ends the conflict.", declaration.name),
                 {place_of(declaration)}});
        }
    }
    if (!conflict.confirmation.note.empty()) {
        remarks.push_back({"checked", Severity::warning, conflict.confirmation.note, {{model}}});
    }
    return remarks;
}

std::vector<Remark> remarks_on(const Verification& result) {
    std::vector<Remark> remarks =
        result.conflict ? remarks_on(*result.conflict, result.model) : std::vector<Remark>();
    for (const Breach& each : result.violations) {
        remarks.push_back(
            {"violation",
             Severity::error,
             result.solution_file + " violates this: " + terminal::violation_text(each),
             {place_of(each.item)}});
    }
    for (const ModelPiece& piece : result.unchecked) {
        remarks.push_back(
            {"unchecked", Severity::warning, "This could not be checked.", {place_of(piece)}});
    }
    return remarks;
}

} // namespace cptrace::exports
