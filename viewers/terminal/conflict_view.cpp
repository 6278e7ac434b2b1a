#include <cptrace/viewers/terminal/conflict_view.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {
namespace {

class ConflictWriter {
public:
    ConflictWriter(const Conflict& conflict, const std::string& model, const Style& style)
        : conflict_(conflict), model_(model), style_(style) {}

    [[nodiscard]] std::string text() const {
        std::string text = wrapped(verdict(), style_.width, 0) + confirmation();
        for (const Conflict::Member& member : conflict_.members) {
            text += "\n" + entry(member.item, name_of(member.item)) + instances(member);
        }
        if (!conflict_.domains.empty()) {
            text += "\n" + style_.bold("The declared domains that are involved") + "\n";
        }
        for (const auto& [declaration, widened] : conflict_.domains) {
            text += entry(declaration, "");
            text += widened == Verdict::satisfiable
                        ? detail(fmt::format("A wider domain for {} ends this conflict.",
                                             declaration.name))
                        : "";
        }
        const bool cut = conflict_.out_of_time && conflict_.verdict == Verdict::unsatisfiable;
        return text + tradeoffs() +
               (cut ? "\nSome tests were left out for lack of time. A larger --time-limit may tell "
                      "more.\n"
                    : "");
    }

private:
    static constexpr std::size_t indent = 11;
    static constexpr std::size_t most_instances = 12;
    static constexpr std::size_t most_solution_lines = 8;

    [[nodiscard]] std::string verdict() const {
        const std::size_t count = conflict_.members.size();
        const std::string given =
            conflict_.hard_count > 0 ? counted(conflict_.hard_count, "hard constraint") : "";
        if (conflict_.verdict != Verdict::unsatisfiable) {
            return model_ +
                   (conflict_.verdict == Verdict::satisfiable
                        ? " has a solution, so nothing conflicts."
                        : ": the search found neither a solution nor a proof that there is "
                          "none." +
                              std::string(conflict_.interrupted ? " It was interrupted."
                                          : conflict_.confirmation.note.empty()
                                              ? " Give it a larger --time-limit."
                                              : ""));
        }
        if (count == 0) {
            return fmt::format("{} has no solution, even with only its declarations{}{}.", model_,
                               given.empty() ? "" : " and the ", given);
        }
        return fmt::format("{} has no solution. {}{}{}{}", model_,
                           count == 1 ? "This constraint cannot hold"
                                      : fmt::format("These {} constraints cannot all hold", count),
                           given.empty() ? "" : " beside the ", given,
                           !conflict_.minimal
                               ? ". Some may not be needed, since not every test came to an end."
                           : count == 1 ? "."
                                        : ", but without any one of them the others can.");
    }

    [[nodiscard]] std::string confirmation() const {
        const auto& [checked, note, solution, checker] = conflict_.confirmation;
        return (note.empty() ? "" : wrapped(note, style_.width, 0)) + solution_lines(solution) +
               (checked == Checked::confirmed
                    ? style_.faint(capitalised(checker.empty() ? "a second solver" : checker) +
                                   " confirms it.") +
                          "\n"
                    : "");
    }

    [[nodiscard]] std::string solution_lines(const std::string& solution) const {
        std::string text;
        const std::vector<std::string_view> lines = split_lines(solution);
        for (std::size_t at = 0; at < std::min(lines.size(), most_solution_lines + 1); ++at) {
            const std::string_view line = at < most_solution_lines ? lines[at] : "…";
            text += "    " + style_.faint(fitted(line, style_.width - 4)) + "\n";
        }
        return text;
    }

    [[nodiscard]] std::string place(const ModelPiece& piece) const {
        return piece.file == model_ ? fmt::format("line {}", piece.line)
                                    : fmt::format("{}:{}", piece.file, piece.line);
    }

    [[nodiscard]] static std::string name_of(const ModelPiece& item) {
        return item.name.empty() ? "" : fmt::format("\"{}\" ", item.name);
    }

    [[nodiscard]] std::string entry(const ModelPiece& piece, const std::string& name) const {
        const std::string head = printable(fmt::format("  {:<{}} ", place(piece), indent - 3));
        const std::size_t room = style_.width - std::min(style_.width / 2, width_of(head));
        return style_.bold(head) + fitted(name + piece.text, room) + "\n";
    }

    [[nodiscard]] std::string detail(const std::string& sentence) const {
        return std::string(indent, ' ') + wrapped(sentence, style_.width - indent, indent);
    }

    /// With the conjunct itself, where the indices alone do not tell.
    [[nodiscard]] std::string instances(const Conflict::Member& member) const {
        const std::vector<ModelPiece>& kept = member.instances;
        if (member.instance_count < 2) {
            return {};
        }
        if (kept.size() == member.instance_count) {
            return conflict_.instances_minimal
                       ? detail(fmt::format("All {} of its instances are needed.", kept.size()))
                       : "";
        }
        std::vector<std::string> words;
        for (const ModelPiece& each :
             std::span(kept).first(std::min(kept.size(), most_instances))) {
            constexpr std::size_t longest = 60;
            const std::string part = member.item.conjuncts > 1 ? fitted(each.text, longest) : "";
            words.push_back(part.empty() || each.name.empty() ? part + each.name
                                                              : part + " for " + each.name);
        }
        return detail(fmt::format(
            "{} of its {} instances {}: {}{}", kept.size(), member.instance_count,
            kept.size() == 1 ? "is enough" : "are enough", fmt::join(words, "; "),
            kept.size() > words.size() ? fmt::format("; and {} more", kept.size() - words.size())
                                       : ""));
    }

    [[nodiscard]] std::string tradeoffs() const {
        if (conflict_.tradeoffs.empty()) {
            return {};
        }
        std::string text = "\n" + style_.bold("The whole model has a solution") + "\n";
        for (const auto& [removed, solution] : conflict_.tradeoffs) {
            std::vector<std::string> names;
            names.reserve(removed.size());
            for (const ModelPiece& item : removed) {
                names.push_back(item.name.empty()
                                    ? place(item)
                                    : fmt::format("{}({})", name_of(item), place(item)));
            }
            text += "  " + wrapped("without " + listed(names) + (solution.empty() ? "" : ":"),
                                   style_.width - 2, 4);
            text += solution_lines(solution);
        }
        return text + (conflict_.tradeoffs_complete ? ""
                       : conflict_.tradeoffs_smallest
                           ? "There may be other ways.\n"
                           : "There may be other ways, and smaller ones.\n");
    }

    const Conflict& conflict_;
    const std::string& model_;
    const Style& style_;
};

} // namespace

std::string render_conflict(const Conflict& conflict, const std::string& model,
                            const Style& style) {
    return ConflictWriter(conflict, model, style).text();
}

} // namespace cptrace::terminal
