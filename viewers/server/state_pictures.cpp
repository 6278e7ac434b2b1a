// The global constraints of a state that can be drawn, and the picture of one.
#include <cptrace/analyzers/picture/user_picture.hpp>
#include <cptrace/viewers/server/state_parts.hpp>

namespace cptrace::server {
namespace {

constexpr std::size_t most_pictures = 200;
constexpr std::size_t most_drawn = 300;

VariableId first_variable(const std::vector<Term>& terms) {
    const auto found = std::ranges::find_if_not(terms, &Term::is_constant);
    return found == terms.end() ? VariableId::none : found->variable;
}

Json drawn_picture(const Catalog& catalog, VariableWriter& writer, const UserPicture& drawn) {
    Json result{{"shape", picture_shape_names.at(number(drawn.picture.shape))},
                {"notes", drawn.notes}};
    for (const auto& [part, terms] : drawn.picture.parts) {
        Json& list = result["parts"][std::string(part)] = Json::array();
        const VariableId like = first_variable(terms);
        for (const Term& term : std::span(terms).first(std::min(terms.size(), most_drawn))) {
            list.push_back(catalog.find(term.variable) != nullptr
                               ? writer.variable(term.variable, catalog.name(term.variable))
                               : writer.constant(term.value, like));
        }
        result["left_out"] = std::max(result.value("left_out", 0UL), terms.size() - list.size());
    }
    return result;
}

/// Such as `circuit(next[1], …)`, which tells it from the others of its line.
std::string title_of(const Catalog& catalog, const UserPicture& drawn) {
    for (const auto& [part, terms] : drawn.picture.parts) {
        if (const VariableId first = first_variable(terms); first != VariableId::none) {
            return drawn.predicate + "(" + catalog.name(first) + ", …)";
        }
    }
    return drawn.predicate;
}

/// First the one that `picture` names, then the one that failed, those on `line`, and those that
/// changed. The first may be posted only later, so that a step back keeps the picture.
std::vector<ConstraintId> ranked_pictures(const Request& request, const State& state) {
    const Catalog& catalog = request.trace.catalog();
    const std::string asked = request.query.text("picture");
    const std::string file = request.query.text("file");
    const std::uint64_t line = request.query.count("line").value_or(0);
    std::vector<std::pair<std::ptrdiff_t, ConstraintId>> ranked;
    auto listed = state.constraints.begin();
    for (std::uint64_t position = 0; position < catalog.constraints.size(); ++position) {
        const ConstraintId id{position};
        const ConstraintDeclaration& constraint = catalog.constraints[position];
        const bool posted = listed != state.constraints.end() && listed->id == id;
        listed += posted ? 1 : 0;
        if (!has_picture(constraint.kind) || (!posted && label(id) != asked)) {
            continue;
        }
        const auto span = catalog.user_span(constraint.path);
        const bool on_line =
            span && span->line == line && (file.empty() || catalog.find(span->file)->name == file);
        const bool changed = std::ranges::any_of(constraint.scope, [&](VariableId each) {
            const VariableAt* variable = variable_at(state, each);
            return variable != nullptr && variable->before;
        });
        const std::array claims{label(id) == asked, id == state.rejected.id, on_line, changed};
        ranked.emplace_back(std::find(claims.begin(), claims.end(), true) - claims.begin(), id);
    }
    std::ranges::sort(ranked);
    std::vector<ConstraintId> ids;
    for (const auto& [rank, id] : std::span(ranked).first(std::min(ranked.size(), most_pictures))) {
        ids.push_back(id);
    }
    return ids;
}

} // namespace

void add_pictures(Json& result, const Request& request, const State& state) {
    const Catalog& catalog = request.trace.catalog();
    UserPictures pictures(catalog, request.trace.arguments());
    VariableWriter writer(catalog, state, result["enumerations"]);
    Json picture;
    std::map<ConstraintId, Json> choices;
    for (const ConstraintId id : ranked_pictures(request, state)) {
        std::optional<UserPicture> drawn = pictures.of(id);
        if (!drawn) {
            continue;
        }
        Json& choice = choices[id] = json::constraint_of(catalog, id);
        choice["indices"] = catalog.loop_indices(catalog.find(id)->path);
        choice["title"] = title_of(catalog, *drawn);
        if (picture.is_null()) {
            pictures.note_omissions(id, *drawn);
            picture = drawn_picture(catalog, writer, *drawn);
            picture.update(choice);
        }
    }
    result["picture"] = std::move(picture);
    result["pictures"] = Json::array();
    for (const auto& [id, choice] : choices) {
        result["pictures"].push_back(choice);
    }
}

} // namespace cptrace::server
