#include <cptrace/viewers/json/nogood_json.hpp>

#include <cptrace/viewers/terminal/nogood_view.hpp>

namespace cptrace::json {
namespace {

Json branches_of(const LearntFailure& failure) {
    Json branches = Json::array();
    for (const LearntFailure::Branch& each : failure.path) {
        branches.push_back({{"text", each.text},
                            {"node", number(each.node)},
                            {"forced", each.is_forced},
                            {"sets_literal", known(failure.has_levels, each.sets_literal)}});
    }
    return branches;
}

Json causes_of(const ConflictAnalysis& analysis, const Catalog& catalog) {
    Json steps = Json::array();
    for (const auto& [constraints, count] : analysis.causes) {
        for (const ConstraintId id : constraints) {
            steps.push_back(constraint_of(catalog, id));
            steps.back().update({{"count", count}, {"candidates", constraints.size()}});
        }
    }
    return steps;
}

} // namespace

Json places_of(std::span<const ModelLine> lines, const Catalog& catalog) {
    std::set<std::uint32_t> numbers;
    Json places = Json::array();
    for (const ModelLine& each : lines) {
        numbers.insert(each.line);
        add_place(places.emplace_back(Json::object()), catalog, each.file, each.line);
    }
    return {{"lines", numbers}, {"places", places}};
}

Json nogoods_of(const NogoodRanking& ranking, std::uint64_t most, const Catalog& catalog) {
    Json list = Json::array();
    for (const Nogood& each : ranking.most_used(most)) {
        list.push_back({{"node", number(each.node)}, {"uses", each.uses}, {"text", each.text}});
        list.back().update(places_of(each.lines, catalog));
    }
    return {{"count", ranking.count()}, {"nogoods", list}};
}

Json themes_of(const NogoodThemes& themes, std::uint64_t count) {
    constexpr std::size_t most = 50;
    Json result{{"arrays", Json::array()}, {"patterns", Json::array()}};
    for (const NogoodArray& each : themes.arrays(most)) {
        result["arrays"].push_back(
            {{"name", each.name},
             {"nogoods", each.nogoods},
             {"share", static_cast<double>(each.nogoods) /
                           static_cast<double>(std::max(count, each.nogoods))}});
    }
    for (const NogoodPattern& each : themes.patterns(most)) {
        result["patterns"].push_back({{"text", each.text},
                                      {"nogoods", each.nogoods},
                                      {"places", each.places},
                                      {"example", each.example}});
    }
    return result;
}

Json learning_of(const Profile& profile) {
    if (!profile.learning) {
        return {};
    }
    const Learning& steps = *profile.learning;
    const auto share = [&](std::uint64_t part) {
        return known(steps.steps() > 0, steps.share(part));
    };
    return {{"conflicts", steps.conflicts},
            {"steps", steps.steps()},
            {"exact_share", share(steps.exact_steps)},
            {"shared_share", share(steps.shared_steps)},
            {"unknown_share", share(steps.unknown_steps)},
            {"nogood_steps", steps.nogood_steps},
            {"domain_steps", steps.domain_steps}};
}

Json why_of(const LearntFailure& failure, const Catalog& catalog) {
    std::vector<ModelLine> lines;
    for (const LineSteps& each : failure.lines) {
        lines.push_back(each.line);
    }
    lines.insert(lines.end(), failure.earlier_lines.begin(), failure.earlier_lines.end());
    Json result = places_of(lines, catalog);
    for (std::size_t at = 0; at < lines.size(); ++at) {
        const bool is_direct = at < failure.lines.size();
        result["places"][at]["steps"] = is_direct ? Json(failure.lines[at].steps) : Json();
    }
    Json used = Json::array();
    for (const NodeId id : failure.used) {
        used.push_back(number(id));
    }
    const ConflictAnalysis analysis = failure.analysis.value_or(ConflictAnalysis());
    result.update({{"node", number(failure.node)},
                   {"event", failure.event},
                   {"text", terminal::verdict_sentence(failure)},
                   {"nogood", known(!failure.nogood.empty(), failure.nogood)},
                   {"decisions", branches_of(failure)},
                   {"path_decisions", failure.path.size()},
                   {"steps", causes_of(analysis, catalog)},
                   {"unknown_steps", known(failure.analysis.has_value(), analysis.unknown_steps)},
                   {"used_nogoods", used},
                   {"exact", false}});
    return result;
}

} // namespace cptrace::json
