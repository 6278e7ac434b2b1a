#include <cptrace/analyzers/solutions/solution_reader.hpp>

#include <cptrace/analyzers/state/arrays.hpp>

#include <algorithm>

namespace cptrace {

bool is_named(std::string_view name, std::string_view wanted) {
    return name.starts_with(wanted) && (name.size() == wanted.size() || name[wanted.size()] == '[');
}

SolutionReader::SolutionReader(const Source& source, std::vector<std::string> wanted)
    : catalog_(source.catalog()), wanted_(std::move(wanted)),
      state_(catalog_, source.header().depth_first) {}

void SolutionReader::choose_axes() {
    for (const VariableGroup& group : variable_groups(catalog_)) {
        for (const Element& element : lay_out(catalog_, group).elements) {
            const bool is_wanted = std::ranges::any_of(
                wanted_, [&](const std::string& each) { return is_named(element.name, each); });
            if (state_.declared(element.id) && !catalog_.find(element.id)->introduced &&
                (wanted_.empty() || is_wanted)) {
                read_.axes.push_back({element.name, element.id});
                read_.first.push_back(state_.domain(element.id));
            }
        }
    }
    read_.boxes = Boxes(read_.axes.size());
}

void SolutionReader::add_solution() {
    if (read_.forks.empty()) {
        choose_axes();
    }
    if ((read_.forks.size() + 1) * std::max<std::size_t>(read_.axes.size(), 1) >
        most_solution_values) {
        read_.is_full = true;
        return;
    }
    box_.clear();
    for (SolutionAxis& axis : read_.axes) {
        const auto& [values, required] = state_.domain(axis.id);
        const VariableType type = catalog_.find(axis.id)->type;
        if (type == VariableType::set) {
            std::vector<std::int64_t> ends;
            for (const auto& [low, high] : required.ranges()) {
                ends.insert(ends.end(), {low, high});
            }
            const std::int64_t code =
                set_numbers_.try_emplace(ends, set_numbers_.size()).first->second;
            box_.push_back({code, code});
            axis.is_open = axis.is_open || values != required;
        } else {
            box_.push_back(values.empty() ? all_values : Range{values.min(), values.max()});
            axis.is_open = axis.is_open || (type != VariableType::real && !values.is_single());
        }
    }
    read_.boxes.add(box_);
    read_.forks.push_back(static_cast<std::uint32_t>(fork_));
    fork_ = path_.size();
}

void SolutionReader::consume(const EventBatch& batch) {
    for (const Event& event : batch.events) {
        if (satisfied()) {
            return;
        }
        if (event.port == Port::solution) {
            add_solution();
        } else if (event.port == Port::choice_point) {
            path_.push_back(event.node());
        } else if (event.port == Port::back_to || event.port == Port::restart) {
            while (!path_.empty() && path_.back() != event.node()) {
                path_.pop_back();
            }
            fork_ = std::min(fork_, path_.size());
        } else if (event.port == Port::level) {
            read_.has_dropped = event.level() != Level::full;
        }
        state_.apply(batch, event);
    }
}

} // namespace cptrace
