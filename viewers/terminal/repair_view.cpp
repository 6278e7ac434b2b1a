#include <cptrace/viewers/terminal/repair_view.hpp>

#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

namespace cptrace::terminal {
namespace {

std::string repair_verdict(const Repair& repair) {
    const std::string changes =
        fmt::format("changes {} of the {} in {}", grouped(repair.changed.size()),
                    counted(repair.compared, "value"), repair.old_file);
    if (!repair.solution.exists()) {
        return repair.model +
               (repair.verdict == Verdict::unsatisfiable
                    ? " has no solution."
                    : ": the search found neither a solution nor a proof that there is none.");
    }
    if (repair.verdict != Verdict::satisfiable) {
        return fmt::format(
            "{} The largest consistent part{} places {} of {}, and {}.{}",
            repair.verdict == Verdict::unsatisfiable
                ? repair.model + " has no solution."
                : "The bounded search found no whole solution, but there may be one.",
            repair.is_best ? "" : " that was found", grouped(repair.assigned),
            counted(repair.assigned + repair.unassigned.size(), "variable"), changes,
            repair.is_best ? "" : " A better one may exist.");
    }
    if (repair.changed.empty()) {
        return fmt::format("Nothing in {} needs to change for {}.", repair.old_file, repair.model);
    }
    return repair.is_best
               ? fmt::format("The nearest solution of {} {}.", repair.model, changes)
               : fmt::format(
                     "The nearest solution of {} that was found {}. A nearer one may exist{}.",
                     repair.model, changes,
                     repair.least_distance == 0 ? ""
                                                : ", but none with fewer than " +
                                                      counted(repair.least_distance, "change"));
}

} // namespace

Document repair_document(const Repair& repair, std::size_t limit) {
    Document document{repair.model};
    limit = limit == 0 ? SIZE_MAX : limit;
    document.paragraph(repair_verdict(repair));
    if (!repair.changed.empty()) {
        document.heading("Changed");
    }
    for (const auto& [name, from, to] :
         std::span(repair.changed).first(std::min(limit, repair.changed.size()))) {
        document.entry(name, fmt::format("from {} to {}", from, to));
    }
    if (repair.changed.size() > limit) {
        document.item(fmt::format("and {} more, which --limit 0 shows",
                                  grouped(repair.changed.size() - limit)));
    }
    if (!repair.unassigned.empty()) {
        document.heading("Not placed");
        document.item(listed(repair.unassigned, limit));
    }
    if (repair.solution.exists() && repair.assigned > 0) {
        document.heading(repair.verdict == Verdict::satisfiable ? "The solution" : "The part");
        document.code(repair.solution.dzn);
    }
    document.close(repair);
    return document;
}

} // namespace cptrace::terminal
