// A search that has stopped making progress.
#include <cptrace/analyzers/doctor/detectors.hpp>

#include <algorithm>
#include <cmath>

namespace cptrace::doctor {
namespace {

constexpr double least_idle_share = 0.5;
constexpr std::uint64_t fewest_idle_restarts = 10;
constexpr std::uint32_t fewest_kept_decisions = 3;

/// As a shell reads it.
std::string shell_word(const std::string& text) {
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 ||
               std::string_view("_-+./").find(static_cast<char>(c)) != std::string_view::npos;
    };
    std::string quoted = "'";
    for (const char c : text) {
        quoted += c == '\'' ? "'\\''" : std::string(1, c);
    }
    return std::ranges::all_of(text, is_plain) ? text : quoted + "'";
}

/// Empty unless the trace is of a MiniZinc model.
std::string tune_command(const Evidence& evidence) {
    if (!evidence.header.model.ends_with(".mzn")) {
        return {};
    }
    std::string data;
    for (const SourceFile& file : evidence.catalog.files) {
        if (file.name.ends_with(".dzn") || file.name.ends_with(".json")) {
            data += (data.empty() ? " --data " : " ") + shell_word(file.name);
        }
    }
    return "cptrace tune " + shell_word(evidence.header.model) + data;
}

/// What the search did after its last solution, or in all if it has none.
struct IdleStretch {
    std::uint64_t nodes = 0;
    std::uint64_t restarts = 0;
    /// The decisions above the latest half of all nodes, and the lowest of them.
    std::uint32_t kept_decisions = 0;
    Position kept = Position::none;
};

IdleStretch idle_stretch(const TreeIndex& tree) {
    if (tree.size() == 0) {
        return {};
    }
    const Position last = tree.milestones().empty()
                              ? Position::none
                              : tree.nodes().find(tree.milestones().back().node);
    const Effort effort = tree.effort({last == Position::none ? 0 : number(last) + 1, tree.size()});
    IdleStretch idle{effort.nodes(), effort.of(Port::restart)};
    idle.kept = position_at(tree.size() - 1);
    while (idle.kept != Position::none && 2 * std::uint64_t{number(idle.kept)} > tree.size()) {
        idle.kept = tree.parent(idle.kept);
    }
    idle.kept_decisions = idle.kept != Position::none ? tree.depth(idle.kept) : 0;
    return idle;
}

std::string lack_of_progress(const Evidence& evidence, const IdleStretch& idle) {
    const Summary& summary = evidence.summary;
    const double share = std::floor(100 * ratio(idle.nodes, summary.nodes));
    if (summary.nodes == 0) {
        return "The run ended before its first node: posting and the first propagation took all "
               "of the time.";
    }
    if (summary.solutions == 0) {
        return fmt::format(summary.stopped_by.empty()
                               ? fmt::runtime("Proving that there is no solution took {} nodes.")
                               : fmt::runtime("The search found no solution in {} nodes."),
                           figure(summary.nodes));
    }
    if (share < 100 * least_idle_share) {
        return "The search still finds better solutions, but does not go back to its early "
               "decisions.";
    }
    return fmt::format(
        "The best objective, {}, came at node {}. The {} nodes after it ({:.0f}%) {}.",
        objective_text(summary.objective), figure(summary.nodes - idle.nodes), figure(idle.nodes),
        share,
        summary.stopped_by.empty() ? "only proved it optimal"
                                   : "neither improved it nor proved it optimal");
}

std::string remedy(const Evidence& evidence, const IdleStretch& idle) {
    const Summary& summary = evidence.summary;
    const bool learns = evidence.header.ports.contains(Port::nogood);
    const std::string learning =
        learns ? "" : " A learning solver (--solver) does not repeat its failures.";
    if (summary.nodes == 0) {
        return "Give the run more time, or make the costliest lines of the profile smaller.";
    }
    if (summary.stopped_by.empty()) {
        return "A shorter proof needs stronger propagation, tighter bounds or symmetry breaking." +
               learning;
    }
    if (idle.restarts >= fewest_idle_restarts) {
        return "Restarts need a search that differs each time (dom_w_deg, or indomain_random), and "
               "enough failures to get somewhere (a larger scale)." +
               learning;
    }
    if (summary.solutions == 0) {
        return "Restarts (restart_luby) with dom_w_deg undo early mistakes." + learning;
    }
    return "Restarts (restart_luby) with large neighbourhood search (relax_and_reconstruct) often "
           "find better solutions, but prove nothing." +
           learning;
}

} // namespace

Findings stalled(Evidence& evidence) {
    // A run that is cut short sooner has had no chance. One that ends sooner is no trouble.
    constexpr double least_seconds = 0.9;
    constexpr std::uint64_t least_nodes = 20'000;
    constexpr double least_proof_seconds = 5;
    constexpr double least_proof_share = 0.9;
    // It is a symptom, so it ranks below any cause that another detector finds.
    constexpr double rank = 0.2;
    const Summary& summary = evidence.summary;
    const IdleStretch idle = idle_stretch(evidence.tree);
    const double share = ratio(idle.nodes, summary.nodes);
    const bool is_proved = summary.status >= Status::optimal;
    const bool is_unfinished =
        !is_proved && !summary.stopped_by.empty() && summary.stopped_by != "solution-limit" &&
        (evidence.header.goal != Goal::satisfy || summary.solutions == 0) &&
        (summary.nodes >= least_nodes ||
         (summary.solve_seconds >= least_seconds && summary.stopped_by != "node-limit"));
    const bool keeps_decisions = is_unfinished && idle.kept_decisions >= fewest_kept_decisions;
    if (is_proved ? summary.solve_seconds < least_proof_seconds || share < least_proof_share ||
                        summary.nodes < least_nodes
                  : !is_unfinished ||
                        (summary.solutions > 0 && share < least_idle_share && !keeps_decisions)) {
        return {};
    }
    Finding found{.share = rank,
                  .message = lack_of_progress(evidence, idle),
                  .advice = remedy(evidence, idle),
                  .figures = {{"idle_nodes", idle.nodes}, {"idle_restarts", idle.restarts}}};
    if (keeps_decisions) {
        found.message +=
            fmt::format(" Its first {} decisions stayed the same for the last {:.0f}% "
                        "of the nodes.",
                        figure(idle.kept_decisions),
                        std::floor(100 * ratio(evidence.tree.size() - number(idle.kept),
                                               evidence.tree.size())));
        found.figures["kept_decisions"] = idle.kept_decisions;
        found.nodes.push_back(evidence.id(idle.kept));
    }
    if (!is_proved && idle.restarts >= fewest_idle_restarts) {
        found.message +=
            fmt::format(" The last {} restarts achieved nothing.", figure(idle.restarts));
    }
    if (const std::string command = tune_command(evidence); !command.empty() && summary.nodes > 0) {
        found.advice += " `" + command + "` tries such changes, and measures them.";
    }
    return {found};
}

} // namespace cptrace::doctor
