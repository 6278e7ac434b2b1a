#include <cptrace/workflows/rules/learning.hpp>

#include <cptrace/analyzers/domains/domain_sampler.hpp>
#include <cptrace/solvers/rules/tables/learning/predicate_text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace {
namespace {

constexpr std::size_t most_boxes = 600;

using Scopes = std::vector<DomainSampler::Scope>;

bool has_rows(const std::vector<Argument>& arguments, const rules::NumberTable& table) {
    if (arguments.size() < 2 || arguments[0].terms.size() != table.arity() ||
        arguments[1].terms.size() < table.size() * table.arity()) {
        return false;
    }
    std::vector<std::int64_t> cells;
    std::ranges::transform(arguments[1].terms, std::back_inserter(cells), &Term::value);
    try {
        return rules::NumberTable(cells, table.arity()) == table;
    } catch (const Error&) {
        return false;
    }
}

/// Of the constraints that have this table.
Scopes table_scopes(Session& trace, const rules::NumberTable& table) {
    Scopes scopes;
    const ConstraintArguments* const known = trace.arguments();
    const Catalog& catalog = trace.catalog();
    for (std::uint64_t i = 0; known != nullptr && i < catalog.constraints.size(); ++i) {
        if (catalog.constraints[i].kind.find("table") == std::string::npos) {
            continue;
        }
        if (const auto arguments = known->of(ConstraintId{i}); has_rows(arguments, table)) {
            scopes.push_back({ConstraintId{i}, arguments[0].terms});
        }
    }
    return scopes;
}

/// The variables that have the columns' names, if there are such.
Scopes named_scope(const Catalog& catalog, const std::vector<std::string>& columns) {
    DomainSampler::Scope scope;
    for (const std::string& column : columns) {
        const auto found = std::ranges::find_if(catalog.variables, [&](const auto& variable) {
            return variable.type <= VariableType::boolean &&
                   (variable.name == column || std::ranges::count(variable.aliases, column) > 0);
        });
        if (found == catalog.variables.end()) {
            return {};
        }
        scope.terms.push_back({static_cast<VariableId>(found - catalog.variables.begin())});
    }
    return {scope};
}

/// Reads a trace for its declarations.
class DeclarationReader final : public Analyzer {
public:
    [[nodiscard]] PortSet needs() const override { return {Port::new_variable, Port::reduce}; }
    [[nodiscard]] bool reads_values() const override { return false; }
    void consume(const EventBatch& /*batch*/) override {}
};

std::vector<rules::Box> boxes_in(Session& trace, const rules::NumberCsv& read,
                                 const std::string& file) {
    DeclarationReader declarations;
    trace.read(declarations);
    Scopes scopes = table_scopes(trace, read.table);
    if (scopes.empty()) {
        scopes = named_scope(trace.catalog(), read.columns);
    }
    if (scopes.empty()) {
        throw Error(fmt::format("{}: no table constraint has the rows of {}, and there are no "
                                "variables called {}. Record a model that has one or the other.",
                                trace.name(), file, fmt::join(read.columns, ", ")));
    }
    DomainSampler sampler(trace.source(), std::move(scopes), most_boxes);
    trace.read(sampler);
    if (sampler.samples.empty()) {
        throw Error(fmt::format("{}: the run never narrows the variables of {}, so it has nothing "
                                "to train on. Record a longer search, such as one with -a.",
                                trace.name(), file));
    }
    return std::move(sampler.samples);
}

} // namespace

LearnedPredicate learn_predicate(const LearningRequest& request) {
    const rules::NumberCsv read = rules::read_number_table(request.table);
    std::ranges::for_each(read.notes, request.on_note);
    rules::LearningOptions options = request.options;
    if (request.trace != nullptr) {
        options.boxes = boxes_in(*request.trace, read, request.table);
    }
    const std::string stem = std::filesystem::path(request.table).stem();
    LearnedPredicate made{learn_rules(read.table, options),
                          rules::identifier_like(request.name.empty() ? stem : request.name),
                          rules::identifiers_like(read.columns), read.table.size()};
    made.text = predicate_text(made.name, made.columns, read.table, made.rules);
    return made;
}

} // namespace cptrace
