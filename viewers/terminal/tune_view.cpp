#include <cptrace/viewers/terminal/tune_view.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/viewers/terminal/bench_view.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

namespace cptrace::terminal {
namespace {

std::string outcome_of(const BenchRun& run) {
    const std::string objective = objective_text(run.objective);
    if (!run.is_solved()) {
        return run.has_solution() ? "best " + objective : "no solution";
    }
    return fmt::format("{} in {}",
                       run.status == Status::unsatisfiable ? "unsatisfiable"
                       : objective.empty()                 ? "solved"
                                                           : "optimal " + objective,
                       duration(run.cpu_seconds));
}

std::string verdict_of(const MeasuredGain& gain) {
    return gain.comparison.verdict == BenchComparison::Verdict::same && gain.wins + gain.losses > 0
               ? fmt::format("better with {} of {}, and worse with {}", gain.wins,
                             counted(gain.comparison.pairs, "seed"), gain.losses)
               : comparison_text(gain.comparison);
}

std::string gains_table(const std::vector<MeasuredGain>& gains, const Style& style) {
    Columns table({"<data", "<before", "<after", "<verdict"});
    for (const MeasuredGain& gain : gains) {
        const std::string file = std::filesystem::path(gain.comparison.data).filename();
        table.add({fitted(file, 40) + (gain.is_held_out ? " (held out)" : ""),
                   outcome_of(gain.before), outcome_of(gain.after), verdict_of(gain)});
    }
    return table.text(style);
}

std::string warning_about(const ModelChange& change) {
    std::vector<std::string> parts;
    if (change.gives_up_proofs) {
        parts.emplace_back("gives up proofs of optimality, so run the model with a time limit");
    }
    if (change.drops_symmetric_solutions) {
        parts.emplace_back("drops symmetric solutions");
    }
    if (change.is_only_for_given_data) {
        parts.emplace_back("is proved only for the given data");
    }
    if (change.trusts_redundancy) {
        parts.emplace_back("is valid only if the constraint really is redundant");
    }
    return parts.empty() ? "" : " This " + listed(parts) + ".";
}

std::string model_part(const Tuning& tuning, const Style& style) {
    std::string text = style.bold(printable(tuning.output) + " is better") + " on " +
                       printable(tuning.own_solver) + ":\n\n" + gains_table(tuning.gains, style) +
                       "\n";
    for (const ModelChange& change : tuning.changes) {
        text += "  - " + wrapped(capitalised(change.description) + "." + warning_about(change),
                                 style.width - 4, 4);
    }
    text += "\n";
    for (const std::string_view line : split_lines(tuning.diff)) {
        text +=
            (line.starts_with('+') ? style.bold(printable(line)) : style.faint(printable(line))) +
            "\n";
    }
    return text;
}

std::string flags_part(const Tuning& tuning, const Style& style) {
    std::vector<std::string> flags = tuning.flags;
    if (tuning.solver != tuning.own_solver) {
        flags.insert(flags.begin(), "--solver " + tuning.solver);
    }
    return fmt::format("\n{} is better{} with {}:\n\n{}",
                       printable(tuning.gains.empty() ? tuning.model : tuning.output),
                       tuning.gains.empty() ? "" : " still",
                       style.bold(printable(fmt::format("{}", fmt::join(flags, " ")))),
                       gains_table(tuning.flag_gains, style));
}

std::vector<std::string> remarks_on(const Tuning& tuning) {
    constexpr std::size_t most_wrong = 3;
    std::vector<std::string> remarks{
        fmt::format("Tried {} in {} and {}.", counted(tuning.attempts.size(), "candidate"),
                    counted(tuning.runs, "run"), duration(tuning.seconds))};
    if (tuning.is_improved()) {
        const std::vector<MeasuredGain>& gains =
            tuning.gains.empty() ? tuning.flag_gains : tuning.gains;
        remarks[0] +=
            fmt::format(" The table has the medians of {} that played no part in the choice, with "
                        "up to {} for each run.",
                        counted(gains[0].comparison.pairs, "seed"), duration(tuning.limit_seconds));
        if (tuning.solutions > 0) {
            remarks[0] +=
                tuning.solutions == tuning.solutions_accepted
                    ? fmt::format(" The original accepts every solution of those runs ({}).",
                                  grouped(tuning.solutions))
                    : fmt::format(" The original accepts {} of their {}, and the rest could not be "
                                  "checked in time.",
                                  grouped(tuning.solutions_accepted),
                                  counted(tuning.solutions, "solution"));
        }
        if (!gains[0].comparison.data.empty() &&
            std::ranges::none_of(gains, &MeasuredGain::is_held_out)) {
            remarks.emplace_back(
                "With only one data file, nothing shows that the gain holds on others.");
        }
    }
    for (const TuneAttempt& attempt : tuning.attempts) {
        if (attempt.is_wrong && remarks.size() < 2 + most_wrong) {
            remarks.push_back(
                fmt::format("Thrown out, since {}: {}.", attempt.fault, attempt.description));
        }
    }
    const auto has_failed = [](const TuneAttempt& each) {
        return !each.fault.empty() && !each.is_wrong;
    };
    if (const auto failed = std::ranges::count_if(tuning.attempts, has_failed); failed > 0) {
        remarks.push_back(counted(static_cast<std::uint64_t>(failed), "candidate") +
                          " could not be compiled, run or checked. --json has the reasons.");
    }
    remarks.insert(remarks.end(), tuning.notes.begin(), tuning.notes.end());
    if (tuning.is_interrupted) {
        remarks.emplace_back("Tuning was interrupted.");
    }
    return remarks;
}

} // namespace

std::string render_tuning(const Tuning& tuning, const Style& style) {
    std::string text;
    if (!tuning.gains.empty()) {
        text = model_part(tuning, style);
    } else if (tuning.output.empty()) {
        text = "No gain was confirmed before the interrupt, so nothing was written.\n";
    } else {
        text = fmt::format("{} from a change to the model. {} has the original.\n",
                           style.bold("No reliable gain"), printable(tuning.output));
    }
    text += (tuning.flag_gains.empty() ? "" : flags_part(tuning, style)) + "\n";
    for (const std::string& remark : remarks_on(tuning)) {
        text += wrapped(remark, std::min<std::size_t>(style.width, 100), 2);
    }
    return text;
}

} // namespace cptrace::terminal
