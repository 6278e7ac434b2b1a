#include <cptrace/solvers/minizinc/values/given_values.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cptrace::flatzinc {
namespace {

/// An array's elements, where a list of lists counts as one array of more dimensions.
struct FlatArray {
    std::vector<const Datum*> elements;
    std::vector<Datum::Axis> axes;
    /// A row that is not as long as the first.
    const Datum* uneven = nullptr;
};

FlatArray flattened(const Datum& datum, std::size_t dimensions) {
    FlatArray flat{{&datum}};
    while (flat.axes.size() < dimensions && !flat.elements.empty() &&
           flat.elements[0]->is(Datum::Kind::array)) {
        const std::vector<const Datum*> rows = std::exchange(flat.elements, {});
        std::ranges::copy(rows[0]->axes, std::back_inserter(flat.axes));
        for (const Datum* const row : rows) {
            if (!row->is(Datum::Kind::array) || row->parts.size() != rows[0]->parts.size()) {
                flat.uneven = row;
            }
            for (const Datum& part : row->parts) {
                flat.elements.push_back(&part);
            }
        }
    }
    return flat;
}

std::string element_text(const Datum& element, const DeclaredVariable& variable,
                         const SolutionData& data, bool has_tuples) {
    const bool is_unknown =
        element.is(Datum::Kind::absent) && data.is_json && !variable.is_optional;
    return is_unknown ? "_" : dzn_text(element, data.is_json && has_tuples);
}

std::string sizes_text(const std::vector<Datum::Axis>& axes) {
    std::vector<std::size_t> sizes;
    std::ranges::transform(axes, std::back_inserter(sizes), &Datum::Axis::size);
    return axes.empty() ? "is one value" : fmt::format("has {} values", fmt::join(sizes, " × "));
}

class VariableFitter {
public:
    VariableFitter(const SolutionData& data, const Datum& datum, const VariableShape& shape,
                   const Fitting& fitting, bool has_tuples)
        : data_(data), datum_(datum), shape_(shape), variable_(*shape.declared), fitting_(fitting),
          has_tuples_(has_tuples), flat_(flattened(datum, shape.axes.size())) {}

    GivenVariable fit() && {
        check_shape();
        GivenVariable given{&variable_, std::vector<std::string>(shape_.size(), "_")};
        std::vector<std::vector<std::size_t>> places;
        for (std::size_t at = 0; at < flat_.axes.size(); ++at) {
            places.push_back(places_on(at));
        }
        for (std::size_t old = 0; old < flat_.elements.size(); ++old) {
            std::size_t position = 0;
            std::size_t stride = 1;
            bool is_there = true;
            for (std::size_t at = places.size(), rest = old; at-- > 0; rest /= places[at].size()) {
                const std::size_t own = places[at][rest % places[at].size()];
                is_there = is_there && own < shape_.axes[at].size;
                position += own * std::exchange(stride, stride * shape_.axes[at].size);
            }
            if (is_there) {
                fit_element(*flat_.elements[old], position, given);
            }
        }
        return given;
    }

private:
    [[noreturn]] void fail(const Datum& at, const std::string& cause) const {
        throw Error(data_.place(at) + ": " + cause);
    }

    void check_shape() {
        if (flat_.uneven != nullptr) {
            fail(*flat_.uneven, "the rows of " + variable_.name + " are not all of one length");
        }
        std::size_t count = 1;
        const bool is_alike = flat_.axes.size() == shape_.axes.size();
        bool has_sizes = is_alike;
        for (std::size_t at = 0; at < flat_.axes.size() && is_alike; ++at) {
            std::size_t& size = flat_.axes[at].size;
            // Only the model knows the size of an index set that is given by name.
            size = size > 0 || flat_.elements.empty() ? size
                   : shape_.axes.size() == 1          ? flat_.elements.size()
                                                      : shape_.axes[at].size;
            has_sizes = has_sizes && size == shape_.axes[at].size;
            count = size > flat_.elements.size() ? 0 : count * size;
        }
        if (flat_.elements.empty() && shape_.size() == 0) {
            flat_.axes.clear();
            return;
        }
        const bool is_array = shape_.axes.empty() && datum_.is(Datum::Kind::array) &&
                              variable_.base != DeclaredVariable::Base::other;
        if (is_array || !is_alike || (!has_sizes && !fitting_.is_old)) {
            fail(datum_, fmt::format("{} {} here, but {} in the model", variable_.name,
                                     sizes_text(is_array ? datum_.axes : flat_.axes),
                                     sizes_text(shape_.axes)));
        }
        if (count != flat_.elements.size()) {
            fail(datum_, fmt::format("the {} values of {} do not fit its index sets",
                                     flat_.elements.size(), variable_.name));
        }
    }

    /// For each index in the file, its position in the model. That may be past the end.
    [[nodiscard]] std::vector<std::size_t> places_on(std::size_t dimension) const {
        const Datum::Axis& old = flat_.axes[dimension];
        const Datum::Axis& now = shape_.axes[dimension];
        std::map<std::string_view, std::size_t> positions;
        for (std::size_t at = 0; at < now.size; ++at) {
            positions[now.labels[at]] = at;
        }
        const auto first =
            old.labels.empty() ? std::nullopt : number_in<std::int32_t>(old.labels[0]);
        // FlatZinc output has numbers for an enum's members.
        const bool by_position = old.labels.empty() ||
                                 (first && now.size > 0 && !number_in<std::int64_t>(now.labels[0]));
        std::vector<std::size_t> places;
        for (std::size_t at = 0; at < old.size; ++at) {
            const std::string label = at < old.labels.size() ? old.labels[at]
                                      : first
                                          ? std::to_string(*first + static_cast<std::int64_t>(at))
                                          : "";
            const auto found = positions.find(label);
            places.push_back(by_position                ? at
                             : label.empty()            ? places.back() + 1
                             : found != positions.end() ? found->second
                                                        : now.size);
            if (places.back() != at && !fitting_.is_old) {
                fail(datum_, fmt::format("{} has the index {} here, but {} in the model",
                                         variable_.name, label, now.labels[at]));
            }
        }
        return places;
    }

    /// Nothing if it is of another type.
    [[nodiscard]] std::optional<RangeSet> values_in(const Datum& element) const {
        using Kind = Datum::Kind;
        if (shape_.is_real) {
            const auto real = number_in<double>(element.text);
            return real ? std::optional(RangeSet{{encode_real(*real), encode_real(*real)}})
                        : std::nullopt;
        }
        std::vector<Range> ranges;
        for (const Datum& part : element.is(Kind::set) ? element.parts : std::span(&element, 1)) {
            const auto low = shape_.value_of((part.is(Kind::range) ? part.parts[0] : part).text);
            const auto high = shape_.value_of((part.is(Kind::range) ? part.parts[1] : part).text);
            if (!low || !high) {
                return std::nullopt;
            }
            ranges.push_back({*low, *high});
        }
        return element.is(Kind::set) == variable_.is_set ? std::optional(RangeSet(ranges))
                                                         : std::nullopt;
    }

    [[nodiscard]] std::string typed_text(const std::string& text, const RangeSet& values) const {
        if (shape_.is_real || (variable_.is_set && shape_.names.empty())) {
            return shape_.is_real && number_in<std::int64_t>(text) ? text + ".0" : text;
        }
        std::vector<std::string> members;
        for (const auto& [low, high] : values.ranges()) {
            for (std::int64_t value = low; value <= high && members.size() < values.size();
                 ++value) {
                members.push_back(shape_.value_text(value));
            }
        }
        return variable_.is_set ? fmt::format("{{{}}}", fmt::join(members, ", ")) : members[0];
    }

    void fit_element(const Datum& element, std::size_t position, GivenVariable& given) const {
        const std::string text = element_text(element, variable_, data_, has_tuples_);
        if (text == "_" || variable_.base == DeclaredVariable::Base::other ||
            (text == "<>" && variable_.is_optional)) {
            given.elements[position] = text;
            return;
        }
        const std::optional<RangeSet> values = values_in(element);
        if (values && (shape_.domain.includes(values->ranges()) ||
                       (fitting_.ignores_domains && shape_.names.empty()))) {
            given.elements[position] = typed_text(text, *values);
        } else if (fitting_.is_old && (values || !shape_.names.empty())) {
            given.outside[position] = text;
        } else {
            constexpr std::size_t longest = 200;
            const std::string wanted =
                variable_.base == DeclaredVariable::Base::boolean ? "true or false"
                : !shape_.domain_text.empty() ? (variable_.is_set ? "a subset of " : "in ") +
                                                    shape_.domain_text.substr(0, longest)
                : shape_.is_real ? "a number"
                                 : "an integer";
            fail(element, fmt::format("{} is {}, but it must be {}", shape_.element_name(position),
                                      text.substr(0, longest), wanted));
        }
    }

    const SolutionData& data_;
    const Datum& datum_;
    const VariableShape& shape_;
    const DeclaredVariable& variable_;
    const Fitting& fitting_;
    bool has_tuples_;
    FlatArray flat_;
};

GivenVariable as_written(const SolutionData& data, const Datum& datum,
                         const DeclaredVariable& variable, bool has_tuples) {
    GivenVariable given{&variable};
    for (const Datum* const element : flattened(datum, variable.index_sets.size()).elements) {
        given.elements.push_back(element_text(*element, variable, data, has_tuples));
    }
    return given;
}

[[noreturn]] void refuse_name(const SolutionData& data, const Datum& datum,
                              const ModelSource& source) {
    constexpr std::size_t most_listed = 12;
    std::vector<std::string_view> names;
    for (const DeclaredVariable& variable : source.variables()) {
        if (!variable.is_defined && names.size() <= most_listed) {
            names.emplace_back(names.size() < most_listed ? std::string_view(variable.name) : "…");
        }
    }
    throw Error(fmt::format(
        "{}: {} has no variable {}. It has {}. --ignore-unknown passes over such names.",
        data.place(datum), source.name(), datum.name,
        names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "))));
}

} // namespace

std::vector<GivenVariable> fit_values(const SolutionData& data, const ModelSource& source,
                                      const std::vector<VariableShape>& shapes,
                                      const Fitting& fitting) {
    const bool has_tuples = source.has_word("tuple");
    std::vector<GivenVariable> all;
    for (const Datum& datum : data.variables) {
        const DeclaredVariable* const variable = source.variable(datum.name);
        if (variable == nullptr && fitting.ignores_unknown) {
            continue;
        }
        if (variable == nullptr) {
            refuse_name(data, datum, source);
        }
        if (std::ranges::count(all, variable, &GivenVariable::declared) > 0) {
            throw Error(fmt::format("{}: {} is given twice", data.place(datum), datum.name));
        }
        const VariableShape& shape = shapes[variable - source.variables().data()];
        all.push_back(variable->is_defined
                          ? as_written(data, datum, *variable, has_tuples)
                          : VariableFitter(data, datum, shape, fitting, has_tuples).fit());
    }
    return all;
}

std::vector<GivenVariable> guess_values(const SolutionData& data, const ModelSource& source) {
    const bool has_tuples = source.has_word("tuple");
    std::vector<GivenVariable> all;
    for (const Datum& datum : data.variables) {
        if (const DeclaredVariable* const variable = source.variable(datum.name)) {
            all.push_back(as_written(data, datum, *variable, has_tuples));
        }
    }
    return all;
}

std::size_t count_open(const std::vector<GivenVariable>& given,
                       const std::vector<VariableShape>& shapes) {
    std::size_t count = 0;
    for (const VariableShape& shape : shapes) {
        const auto own = std::ranges::find(given, shape.declared, &GivenVariable::declared);
        count += shape.declared->is_defined ? 0
                 : own == given.end()       ? shape.size()
                                            : std::ranges::count(own->elements, "_");
    }
    return count;
}

std::pair<std::string, std::string> each_element(const DeclaredVariable& variable) {
    const std::size_t dimensions = variable.index_sets.size();
    std::vector<std::string> generators;
    std::vector<std::string> indices;
    for (std::size_t at = 1; at <= dimensions; ++at) {
        indices.push_back(dimensions == 1 ? "'index'" : fmt::format("'index {}'", at));
        generators.push_back(fmt::format(
            "{} in index_set{}({})", indices.back(),
            dimensions == 1 ? "" : fmt::format("_{}of{}", at, dimensions), variable.name));
    }
    return {dimensions == 0 ? "" : fmt::format("forall ({}) ", fmt::join(generators, ", ")),
            dimensions == 0 ? "" : fmt::format("[{}]", fmt::join(indices, ", "))};
}

void assign_values(const std::vector<GivenVariable>& given, Draft& draft) {
    for (const auto& [variable, elements, outside] : given) {
        const auto unknown = static_cast<std::size_t>(std::ranges::count(elements, "_"));
        const std::vector<std::string>& sets = variable->index_sets;
        if (unknown == elements.size() || (unknown > 0 && variable->is_defined)) {
            continue;
        }
        if (!variable->is_defined) {
            draft.append(sets.empty()
                             ? fmt::format("{} = {};", variable->name, elements[0])
                             : fmt::format("{} = array{}d({}, [{}]);", variable->name, sets.size(),
                                           fmt::join(sets, ", "), fmt::join(elements, ",")));
            continue;
        }
        const std::string copy = fmt::format("'{} as given'", without_quotes(variable->name));
        const auto [loop, index] = each_element(*variable);
        draft.append(sets.empty() ? fmt::format("any: {} = {};", copy, elements[0])
                                  : fmt::format("any: {} = arrayXd({}, [{}]);", copy,
                                                variable->name, fmt::join(elements, ",")));
        draft.put_before(*variable->item, fmt::format("constraint {0}({1}{2} = {3}{2}); ", loop,
                                                      variable->name, index, copy));
    }
}

} // namespace cptrace::flatzinc
