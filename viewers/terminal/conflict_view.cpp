#include <cptrace/viewers/terminal/conflict_view.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_instances = 12;
constexpr std::size_t longest_conjunct = 60;

std::string conflict_verdict(const Conflict& conflict, const std::string& model) {
    const std::size_t count = conflict.members.size();
    const std::string given =
        conflict.hard_count > 0 ? counted(conflict.hard_count, "hard constraint") : "";
    const std::string with =
        conflict.assumptions.empty() ? "" : " with " + listed(conflict.assumptions);
    if (conflict.verdict == Verdict::satisfiable) {
        return model + " has a solution" + with + ", so nothing conflicts.";
    }
    if (conflict.verdict == Verdict::unknown) {
        return model + ": the search found neither a solution" + with +
               " nor a proof that there is none." +
               (conflict.interrupted                 ? " It was interrupted."
                : conflict.confirmation.note.empty() ? " Give it a larger --time-limit."
                                                     : "");
    }
    if (count == 0) {
        return fmt::format("{} has no solution{}, even with only its declarations{}{}.", model,
                           with, given.empty() ? "" : " and the ", given);
    }
    return fmt::format("{} has no solution{}. {}{}{}{}{}", model, with,
                       count == 1 ? "This constraint cannot hold"
                                  : fmt::format("These {} constraints cannot all hold", count),
                       with.empty() ? "" : " as well", given.empty() ? "" : " beside the ", given,
                       !conflict.minimal
                           ? ". Some may not be needed, since not every test came to an end."
                       : count == 1 ? "."
                                    : ", but without any one of them the others can.");
}

void add_confirmation(Document& document, const Conflict& conflict) {
    const ModelSolver::Confirmation& confirmation = conflict.confirmation;
    if (conflict.needs_no_assumption) {
        document.aside("That is so with no assumption too: the model itself has no solution.");
    }
    for (const Conflict::Cause& cause : conflict.causes) {
        if (cause.place.line == 0 && !conflict.assumptions.empty()) {
            document.aside(cause.message);
        }
    }
    if (!confirmation.note.empty()) {
        document.paragraph(confirmation.note);
    }
    for (const std::string& solution : {confirmation.solution, conflict.solution}) {
        if (!solution.empty()) {
            document.code(solution);
        }
    }
    if (confirmation.checked == Checked::confirmed) {
        document.aside(
            capitalised(confirmation.checker.empty() ? "a second solver" : confirmation.checker) +
            " confirms it.");
    }
}

/// With the conjunct itself, where the indices alone do not tell.
std::string instances_text(const std::vector<ModelPiece>& kept, std::size_t count,
                           bool with_conjuncts) {
    std::vector<std::string> words;
    for (const ModelPiece& each : std::span(kept).first(std::min(kept.size(), most_instances))) {
        const std::string part = with_conjuncts ? fitted(each.text, longest_conjunct) : "";
        words.push_back(part.empty() || each.name.empty() ? part + each.name
                                                          : part + " for " + each.name);
    }
    return fmt::format(
        "{} of its {} instances {}: {}{}", kept.size(), count,
        kept.size() == 1 ? "is enough" : "are enough", fmt::join(words, "; "),
        kept.size() > words.size() ? fmt::format("; and {} more", kept.size() - words.size()) : "");
}

std::string lines_text(const Document& document, const std::vector<ModelPiece>& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const ModelPiece& item : items) {
        names.push_back(item.name.empty()
                            ? document.place(item)
                            : fmt::format("\"{}\" ({})", item.name, document.place(item)));
    }
    return listed(names);
}

void add_tradeoffs(Document& document, const Conflict& conflict) {
    if (conflict.tradeoffs.empty()) {
        return;
    }
    document.heading(conflict.assumptions.empty() ? "The whole model has a solution"
                                                  : "The whole model has such a solution");
    for (const auto& [removed, solution] : conflict.tradeoffs) {
        document.item("without " + lines_text(document, removed) + (solution.empty() ? "" : ":"));
        document.code(solution);
    }
    if (!conflict.tradeoffs_complete) {
        document.aside(conflict.tradeoffs_smallest ? "There may be other ways."
                                                   : "There may be other ways, and smaller ones.");
    }
}

} // namespace

void add_conflict_members(Document& document, const Conflict& conflict) {
    for (const Conflict::Member& member : conflict.members) {
        document.entry(member.item);
        if (member.instance_count > std::max<std::size_t>(member.instances.size(), 1)) {
            document.detail(
                instances_text(member.instances, member.instance_count, member.item.conjuncts > 1));
        } else if (member.instance_count > 1 && conflict.instances_minimal) {
            document.detail(
                fmt::format("All {} of its instances are needed.", member.instance_count));
        }
        if (!member.inner.empty()) {
            document.detail("Inside what it calls, " +
                            instances_text(member.inner, member.inner_count, true));
        }
        for (const Conflict::Cause& cause : conflict.causes) {
            if (cause.place.file == member.item.file && cause.place.line == member.item.line) {
                document.detail(cause.message);
            }
        }
    }
}

Document conflict_document(const Conflict& conflict, const std::string& model) {
    Document document{model};
    document.paragraph(conflict_verdict(conflict, model));
    add_confirmation(document, conflict);
    add_conflict_members(document, conflict);
    if (!conflict.domains.empty()) {
        document.heading("The declared domains that are involved");
    }
    for (auto [declaration, widened] : conflict.domains) {
        const std::string name = std::exchange(declaration.name, "");
        document.entry(declaration);
        if (widened == Verdict::satisfiable) {
            document.detail(fmt::format("A wider domain for {} ends this conflict.", name));
        }
    }
    for (const std::vector<ModelPiece>& other : conflict.others) {
        document.heading("Another conflict");
        for (const ModelPiece& item : other) {
            document.entry(item);
        }
    }
    if (conflict.others_complete) {
        document.paragraph("There is no other conflict.");
    }
    add_tradeoffs(document, conflict);
    if (conflict.out_of_time && conflict.verdict == Verdict::unsatisfiable) {
        document.close({.stopped_by = "time-limit"});
    }
    return document;
}

std::string render_conflict(const Conflict& conflict, const std::string& model,
                            const Style& style) {
    return render_document(conflict_document(conflict, model), style);
}

} // namespace cptrace::terminal
