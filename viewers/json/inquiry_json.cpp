#include <cptrace/viewers/json/inquiry_json.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/relax_view.hpp>
#include <cptrace/viewers/terminal/verify_view.hpp>

#include <cmath>
#include <set>

namespace cptrace::json {
namespace {

/// A number or a Boolean as such, and anything else as its text in MiniZinc.
Json typed(const std::string& text) {
    const auto whole = number_in<std::int64_t>(text);
    const auto real = number_in<double>(text);
    return whole                               ? Json(*whole)
           : real && std::isfinite(*real)      ? Json(*real)
           : text == "true" || text == "false" ? Json(text == "true")
                                               : Json(text);
}

Json figure_of(double value) {
    constexpr double exact_limit = 9e15;
    return value == std::floor(value) && std::abs(value) < exact_limit
               ? Json(static_cast<std::int64_t>(value))
               : Json(value);
}

Json named_values(const std::vector<Breach::Named>& values) {
    Json result = Json::object();
    for (const auto& [name, value] : values) {
        std::string key = name;
        while (result.contains(key)) {
            key += '\'';
        }
        result[key] = typed(value);
    }
    return result;
}

template <class Item, class Render>
Json list_of(const std::vector<Item>& items, const Render& render) {
    Json result = Json::array();
    for (const Item& item : items) {
        result.push_back(render(item));
    }
    return result;
}

Json violation_of(const Breach& violation) {
    Json result = piece_of(violation.item);
    const auto& comparison = violation.comparison;
    result.update({{"indices", named_values(violation.indices)},
                   {"values", named_values(violation.values)},
                   {"message", terminal::violation_text(violation)},
                   {"part", piece_of(violation.part)},
                   {"within", violation.within},
                   {"comparison", comparison ? Json{{"has", typed(comparison->has)},
                                                    {"relation", comparison->relation},
                                                    {"limit", typed(comparison->limit)}}
                                             : Json()},
                   {"data", named_values(violation.data)}});
    return result;
}

const char* status_of(Verdict verdict) {
    constexpr std::array statuses{"unknown", "satisfiable", "unsatisfiable"};
    return statuses.at(number(verdict));
}

std::string closed(Json object, const InquiryResult& result) {
    object["notes"] = result.notes;
    object["solves"] = result.solves;
    object.update(standing_of({result.stopped_by.empty(), result.stopped_by}));
    return json_text(object);
}

Json concession_of(const Concession& concession) {
    Json result = piece_of(concession.place);
    result.update(
        {{"amount", figure_of(concession.amount)},
         {"message", terminal::concession_text(concession)},
         {"bound",
          known(!concession.variable.empty(),
                Json{{"variable", concession.variable},
                     {"side", concession.side},
                     {"old", known(!concession.old_bound.empty(), typed(concession.old_bound))},
                     {"new", known(!concession.new_bound.empty(), typed(concession.new_bound))}})},
         {"misses", list_of(concession.misses, violation_of)}});
    return result;
}

Json relaxation_of(const Relaxation& relaxation) {
    std::set<std::uint32_t> lines;
    for (const Concession& concession : relaxation.concessions) {
        lines.insert(concession.place.line);
    }
    return {{"lines", lines},
            {"amount", figure_of(relaxation.amount)},
            {"least", relaxation.is_least},
            {"concessions", list_of(relaxation.concessions, concession_of)},
            {"solution", object_or_null(relaxation.solution.json)}};
}

Json soft_value_of(const SoftValue& value) {
    Json result = piece_of(value.place);
    result.update({{"indices", value.indices}, {"value", figure_of(value.value)}});
    return result;
}

Json optimum_of(const SoftOptimum& optimum) {
    return {{"level", optimum.level ? figure_of(*optimum.level) : Json()},
            {"bound", figure_of(optimum.bound)},
            {"solution", object_or_null(optimum.solution.json)}};
}

Json soft_of(const SoftResult& soft) {
    const auto cut_of = [](const SoftResult::Cut& cut) {
        return Json{{"threshold", cut.threshold}, {"status", status_of(cut.verdict)}};
    };
    const auto option_of = [](const SoftTradeoff::Option& option) {
        Json result = optimum_of(option.without);
        result["wish"] = soft_value_of(option.wish);
        return result;
    };
    const auto tradeoff_of = [&](const SoftTradeoff& tradeoff) {
        return Json{{"trigger", soft_value_of(tradeoff.trigger)},
                    {"level", optimum_of(tradeoff.with)["level"]},
                    {"options", list_of(tradeoff.options, option_of)}};
    };
    Json result = optimum_of(soft.best);
    result.update({{"kind", soft.is_weighted ? "weighted" : "fuzzy"},
                   {"algorithm", known(!soft.is_weighted, soft.algorithm)},
                   {"cuts", list_of(soft.cuts, cut_of)},
                   {"caps", list_of(soft.caps, soft_value_of)},
                   {"threshold", known(soft.threshold)},
                   {"without_wishes", status_of(soft.without_wishes)},
                   {"tradeoffs", list_of(soft.tradeoffs, tradeoff_of)}});
    return result;
}

} // namespace

std::string render_verification(const Verification& result) {
    std::set<std::uint32_t> lines;
    for (const Breach& violation : result.violations) {
        lines.insert(violation.item.line);
    }
    const Json conflict = result.conflict ? conflict_of(*result.conflict) : Json();
    return closed({{"valid", known(result.verdict != Verdict::unknown,
                                   result.verdict == Verdict::satisfiable)},
                   {"lines", result.conflict ? conflict["lines"] : Json(lines)},
                   {"violations", list_of(result.violations, violation_of)},
                   {"unchecked", list_of(result.unchecked, piece_of)},
                   {"open", result.open},
                   {"solution", object_or_null(result.completion.json)},
                   {"conflict", conflict}},
                  result);
}

std::string render_relax(const RelaxResult& result) {
    return closed({{"status", status_of(result.verdict)},
                   {"relaxations", list_of(result.relaxations, relaxation_of)},
                   {"unsettled", list_of(result.unsettled, piece_of)},
                   {"soft", result.soft ? soft_of(*result.soft) : Json()}},
                  result);
}

std::string render_repair(const Repair& result) {
    const auto change_of = [](const Repair::Change& change) {
        return Json{{"name", change.name}, {"old", typed(change.from)}, {"new", typed(change.to)}};
    };
    return closed(
        {{"status", status_of(result.verdict)},
         {"method", result.method},
         {"distance", known(result.solution.exists(), result.changed.size())},
         {"least_distance", known(result.verdict == Verdict::satisfiable, result.least_distance)},
         {"best", result.is_best},
         {"changed", list_of(result.changed, change_of)},
         {"unassigned", result.unassigned},
         {"solution", object_or_null(result.solution.json)}},
        result);
}

} // namespace cptrace::json
