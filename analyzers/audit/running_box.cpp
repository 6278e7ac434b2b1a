#include <cptrace/analyzers/audit/running_box.hpp>

namespace cptrace::audit {

void RunningBox::begin(const Definition& definition, Box& box) {
    definition_ = &definition;
    box_ = &box;
    sum_ = definition.sum ? definition.sum->constant : 0;
    for (std::uint32_t position = 0; position < definition.variables.size(); ++position) {
        const std::size_t id = number(definition.variables[position]);
        if (id >= positions_.size()) {
            positions_.resize(id + 1);
        }
        positions_[id] = position;
        count(position, 1);
    }
}

std::optional<std::size_t> RunningBox::position_of(VariableId variable) const {
    if (definition_ == nullptr || number(variable) >= positions_.size()) {
        return std::nullopt;
    }
    const std::size_t position = positions_[number(variable)];
    const std::vector<VariableId>& variables = definition_->variables;
    return position < variables.size() && variables[position] == variable ? std::optional(position)
                                                                          : std::nullopt;
}

void RunningBox::set_side(std::size_t position, Box::Side side) {
    count(position, -1);
    box_->sides[position] = side;
    count(position, 1);
}

bool RunningBox::is_refuted_by_sum() const {
    if (definition_ == nullptr || !definition_->sum) {
        return false;
    }
    box_->known_sum = sum_;
    const bool refuted = definition_->test(*box_) == Truth::no;
    box_->known_sum.reset();
    return refuted;
}

void RunningBox::count(std::size_t position, int sign) {
    if (const std::optional<Sum>& sum = definition_->sum) {
        const Wide weight = sum->weights[position];
        const Range range = box_->sides[position].range;
        sum_.low += sign * weight * (weight > 0 ? range.low : range.high);
        sum_.high += sign * weight * (weight > 0 ? range.high : range.low);
    }
}

} // namespace cptrace::audit
