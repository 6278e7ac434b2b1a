#include <cptrace/workflows/record/last_solution.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/model_notes.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/rewriting/draft.hpp>
#include <cptrace/workflows/scripts/script.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::Datum;
using flatzinc::VariableIndex;

/// Puts the solver's values together by the names that the catalog has for its variables.
class NamedValues {
public:
    NamedValues(const flatzinc::Instance& instance, const std::string& output,
                const flatzinc::Assignment* whole)
        : model_(instance.model), description_(instance.description),
          catalog_(description_.catalog), whole_(whole),
          output_(flatzinc::read_dzn_solution(output, instance.name)) {
        find_outputs();
        for (std::size_t id = 0; id < catalog_.variables.size(); ++id) {
            const VariableDeclaration& variable = catalog_.variables[id];
            if (!variable.introduced) {
                add_name(variable.name, id);
                for (const std::string& alias : variable.aliases) {
                    add_name(alias, id);
                }
            }
        }
    }

    [[nodiscard]] Datum value_of(const flatzinc::DeclaredVariable& variable) const {
        const auto found = elements_.find(flatzinc::without_quotes(variable.name));
        if (found == elements_.end()) {
            return {};
        }
        return variable.index_sets.empty() ? element(found->second[0])
                                           : array(variable, found->second);
    }

private:
    struct Element {
        /// Such as `x[2,Ann]`.
        std::string_view name;
        std::size_t id = 0;
    };

    void find_outputs() {
        std::unordered_map<std::string_view, const Datum*> by_name;
        for (const Datum& datum : output_.variables) {
            by_name[datum.name] = &datum;
        }
        for (VariableIndex index = 0; index < model_.variables.size(); ++index) {
            if (model_.variables[index].output) {
                printed_[model_.representative(index)] = by_name[model_.variables[index].name];
            }
        }
        for (const flatzinc::Array& array : model_.arrays) {
            const Datum* const datum = array.output ? by_name[array.name] : nullptr;
            const auto elements = model_.elements(array.elements);
            for (std::size_t at = 0; datum != nullptr && array.of_variables &&
                                     at < std::min(elements.size(), datum->parts.size());
                 ++at) {
                printed_[model_.representative(elements[at].variable())] = &datum->parts[at];
            }
        }
    }

    void add_name(std::string_view name, std::size_t id) {
        if (name.starts_with("occurs(")) {
            presence_[name] = id;
        } else {
            elements_[name.substr(0, name.find('['))].push_back({name, id});
        }
    }

    [[nodiscard]] Datum atom(std::size_t id, std::int64_t value) const {
        const VariableDeclaration& variable = catalog_.variables[id];
        const Enumeration* const names = catalog_.find(variable.enumeration);
        const bool is_named = names != nullptr && value >= 1 && value <= std::ssize(names->members);
        std::string text =
            is_named                                 ? names->members[value - 1]
            : variable.type == VariableType::boolean ? (value != 0 ? "true" : "false")
            : variable.type == VariableType::real    ? fmt::format("{}", decode_real(value))
                                                     : std::to_string(value);
        text += variable.type == VariableType::real && number_in<std::int64_t>(text) ? ".0" : "";
        return {.kind = Datum::Kind::atom, .text = std::move(text)};
    }

    [[nodiscard]] Datum named(Datum datum, std::size_t id) const {
        const auto value = number_in<std::int64_t>(datum.text);
        if (value && catalog_.variables[id].type != VariableType::real) {
            return atom(id, *value);
        }
        for (Datum& part : datum.parts) {
            part = named(std::move(part), id);
        }
        return datum;
    }

    [[nodiscard]] Datum value(std::size_t id) const {
        const VariableIndex index = description_.variable_indices[id];
        if (const auto found = printed_.find(index);
            found != printed_.end() && found->second != nullptr) {
            return named(*found->second, id);
        }
        if (whole_ == nullptr) {
            return {};
        }
        if (catalog_.variables[id].type != VariableType::set) {
            return atom(id, whole_->values[index]);
        }
        Datum set{.kind = Datum::Kind::set};
        const RangeSet members = whole_->set(index);
        for (const auto& [low, high] : members.ranges()) {
            set.parts.push_back(low == high ? atom(id, low)
                                            : Datum{.kind = Datum::Kind::range,
                                                    .parts = {atom(id, low), atom(id, high)}});
        }
        return set;
    }

    [[nodiscard]] Datum element(const Element& each) const {
        const VariableId id{static_cast<std::uint32_t>(each.id)};
        const Frame* const note = catalog_.find(catalog_.variables[each.id].path);
        const auto presence =
            presence_.empty() ? presence_.end() : presence_.find(occurs_name(each.name));
        Datum own = value(each.id);
        const std::string occurs = presence != presence_.end() ? value(presence->second).text
                                   : note != nullptr && note->name.starts_with("occurs(")
                                       ? note->value
                                       : std::string(always_occurs);
        const bool is_absent = occurs == never_occurs ||
                               (own.text == "0" && catalog_.value_text(id, 0) == absent_text);
        return is_absent ? Datum{.kind = Datum::Kind::absent} : occurs.empty() ? Datum() : own;
    }

    /// The catalog lists an index set only if it lacks some elements.
    [[nodiscard]] Datum::Axis axis(const std::string& listed,
                                   const std::set<std::string, std::less<>>& seen) const {
        const std::vector<Enumeration>& all = catalog_.enumerations;
        if (const auto own = std::ranges::find(all, listed, &Enumeration::name); own != all.end()) {
            return {own->members.size(), own->members};
        }
        std::vector<std::string> labels;
        for (auto each = all.begin(); each != all.end() && labels.size() < seen.size(); ++each) {
            labels.clear();
            std::ranges::copy_if(each->members, std::back_inserter(labels),
                                 [&](const std::string& member) { return seen.contains(member); });
        }
        if (labels.size() < seen.size()) {
            labels.assign(seen.begin(), seen.end());
            std::ranges::sort(labels, {}, [](const std::string& label) {
                return number_in<std::int64_t>(label);
            });
        }
        return {labels.size(), labels};
    }

    [[nodiscard]] Datum array(const flatzinc::DeclaredVariable& variable,
                              const std::vector<Element>& elements) const {
        const std::size_t dimensions = variable.index_sets.size();
        std::vector<std::vector<std::string>> indices;
        std::vector<std::set<std::string, std::less<>>> seen(dimensions);
        for (const Element& each : elements) {
            const std::size_t open = each.name.find('[') + 1;
            indices.push_back(
                flatzinc::split_at(each.name.substr(open, each.name.size() - open - 1), ','));
            if (!each.name.ends_with(']') || indices.back().size() != dimensions) {
                return {};
            }
            for (std::size_t at = 0; at < dimensions; ++at) {
                seen[at].insert(indices.back()[at]);
            }
        }
        Datum result{.kind = Datum::Kind::array};
        std::vector<std::unordered_map<std::string, std::size_t>> positions(dimensions);
        std::size_t size = 1;
        for (std::size_t at = 0; at < dimensions; ++at) {
            result.axes.push_back(axis(index_set_name(variable.name, at, dimensions), seen[at]));
            for (const std::string& label : result.axes[at].labels) {
                positions[at].emplace(label, positions[at].size());
            }
            size *= result.axes[at].size;
            if (size > flatzinc::max_solution_bytes / sizeof("null")) {
                return {};
            }
        }
        result.parts.resize(size);
        for (std::size_t each = 0; each < elements.size(); ++each) {
            std::size_t position = 0;
            for (std::size_t at = 0; at < dimensions; ++at) {
                position = position * result.axes[at].size + positions[at][indices[each][at]];
            }
            result.parts[position] = element(elements[each]);
        }
        return result;
    }

    const flatzinc::Model& model_;
    const flatzinc::Description& description_;
    const Catalog& catalog_;
    const flatzinc::Assignment* whole_;
    flatzinc::SolutionData output_;
    std::unordered_map<VariableIndex, const Datum*> printed_;
    /// By the name of their array, or their own.
    std::unordered_map<std::string_view, std::vector<Element>> elements_;
    std::unordered_map<std::string_view, std::size_t> presence_;
};

/// For a range such as `Mon..Fri`.
void name_members(Datum::Axis& axis, const Catalog& catalog) {
    for (const Enumeration& each : catalog.enumerations) {
        const auto last = std::ranges::find(each.members, axis.last);
        if (!axis.last.empty() && last != each.members.end()) {
            axis.labels.assign(std::find(each.members.begin(), last, axis.labels[0]), last + 1);
            axis.size = axis.labels.size();
            return;
        }
    }
}

bool has_own_output(const flatzinc::ModelItems& model) {
    return std::ranges::any_of(model.items(), [&](const flatzinc::ModelItem& item) {
        return model.text(item.file).find(item.whole, {"output", "add_to_output", "no_output"}) <
               item.whole.end;
    });
}

} // namespace

std::vector<SourceFile> own_sources(const flatzinc::Instance& instance) {
    std::vector<SourceFile> files;
    std::ranges::copy_if(instance.description.catalog.files, std::back_inserter(files),
                         [](const SourceFile& file) {
                             return !file.library && !is_script(file.name) &&
                                    !file.name.ends_with(".dzn") && !file.name.ends_with(".fzn");
                         });
    return files;
}

std::optional<flatzinc::SolutionData> last_solution(const flatzinc::Instance& instance,
                                                    const std::string& answer,
                                                    const std::string& output,
                                                    const flatzinc::Assignment* whole) try {
    if ((output.empty() && whole == nullptr) || output.size() > flatzinc::max_solution_bytes / 8) {
        return std::nullopt;
    }
    const flatzinc::ModelItems model(own_sources(instance));
    if (model.items().empty()) {
        return flatzinc::read_dzn_solution(output, instance.name);
    }
    if (instance.handover != nullptr && !has_own_output(model)) {
        flatzinc::SolutionData printed = flatzinc::read_solution_text(answer, instance.name);
        for (Datum& datum : printed.variables) {
            for (Datum::Axis& axis : datum.axes) {
                name_members(axis, instance.description.catalog);
            }
        }
        std::erase_if(printed.variables, [](const Datum& datum) { return datum.lacks_sizes(); });
        return printed;
    }
    const NamedValues values(instance, output, whole);
    flatzinc::SolutionData solution;
    for (const flatzinc::DeclaredVariable& variable : declared_variables(model)) {
        Datum datum = variable.is_defined ? Datum() : values.value_of(variable);
        // In JSON, an unknown value would be read as an absent one.
        const bool is_ambiguous =
            variable.is_optional &&
            std::ranges::count(datum.parts, Datum::Kind::unknown, &Datum::kind) > 0;
        if (!datum.is(Datum::Kind::unknown) && !is_ambiguous) {
            datum.name = variable.name;
            solution.variables.push_back(std::move(datum));
        }
    }
    return solution;
} catch (const Error&) {
    return std::nullopt;
}

} // namespace cptrace
