// The reasons for a failure, a lost value or a derived constraint.
#include <cptrace/schema/naming.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/server/routes.hpp>

namespace cptrace::server {
namespace {

Question question_in(const Request& request) {
    const Catalog& catalog = request.trace.catalog();
    Question question{.constraint = request.query.text("constraint")};
    if (const std::string name = request.query.text("variable"); !name.empty()) {
        const std::vector<VariableId> named = variables_named(catalog, name);
        const std::uint64_t id = request.query.count("id").value_or(UINT64_MAX);
        if (named.empty() && id >= catalog.variables.size()) {
            throw Error("The trace has no variable " + name);
        }
        question.variable = id < catalog.variables.size() ? static_cast<VariableId>(id) : named[0];
    }
    if (const std::string value = request.query.text("value");
        !value.empty() && question.variable != VariableId::none) {
        question.value = value_named(catalog, question.variable, value);
        if (!question.value) {
            throw Error(value + " is no value for " + catalog.name(question.variable));
        }
    }
    return question;
}

/// Keeps the steps from a position on, as many as the page can take at once.
void keep_unfolded(Why& why, std::uint64_t first, std::uint64_t count) {
    constexpr std::uint64_t most_unfolded = 200;
    std::vector<WhyStep>& all = why.steps;
    all.erase(all.begin(), all.begin() + std::min<std::uint64_t>(first, all.size()));
    all.resize(std::min<std::uint64_t>({all.size(), count, most_unfolded}));
    why.decisions.clear();
}

} // namespace

Json why(const Request& request) {
    Question question = question_in(request);
    const std::optional<std::uint64_t> unfold = request.query.count("unfold");
    question.fold = !unfold;
    const auto [lock, detail] = request.trace.detail(request.moment(), request.watcher());
    Why found =
        detail.marked(explain(detail.reader(), detail.path(), question, request.trace.arguments()));
    found = with_folded(std::move(found), detail.reader().source(), request.trace.fold_finder());
    if (unfold) {
        keep_unfolded(found, *unfold, request.query.count("count").value_or(UINT64_MAX));
    }
    return json::why_of(found, request.trace.catalog());
}

} // namespace cptrace::server
