#include <cptrace/analyzers/sql/scan.hpp>

#include <algorithm>
#include <chrono>
#include <utility>

namespace cptrace::sql {

using namespace records;

NumberRange Wanted::range_of(std::size_t column) const {
    NumberRange range;
    for (const Bounds& each : bounds) {
        if (each.column == column && each.high < 0) {
            return {1, 0};
        }
        if (each.column == column) {
            range = {std::max<std::uint64_t>(range.first, std::max<std::int64_t>(each.low, 0)),
                     std::min<std::uint64_t>(range.last, each.high)};
        }
    }
    return range;
}

void Scan::start(Wanted wanted) {
    wanted_ = std::move(wanted);
    if (!source_) {
        enter(false);
    }
    bool can_go_on = walked_ || !wanted_.tree;
    if (table_ == TableId::samples) {
        can_go_on = samples_ == 0;
    } else if (table_ == TableId::events) {
        events_ = wanted_.range_of(number(EventColumn::event));
        can_go_on &= events_.first >= next_event();
    } else {
        const NumberRange nodes = wanted_.range_of(number(NodeColumn::node));
        const NumberRange own = wanted_.range_of(number(NodeColumn::event));
        const NumberRange indexed = index_ != nullptr ? index_->events_of(nodes) : NumberRange();
        events_ = {std::max(own.first, indexed.first),
                   nodes.empty() ? 0 : std::min(own.last, indexed.last)};
        one_node_ = nodes.first == nodes.last;
        wanted_.ports = node_ports;
        can_go_on &= events_.first >= next_event() ||
                     (events_.first >= entered_at_ && nodes.first >= nodes_passed_);
    }
    if (!events_.empty()) {
        enter(can_go_on);
    }
}

void Scan::enter(bool can_go_on) {
    const bool indexed = index_ != nullptr && table_ != TableId::samples &&
                         (source_->header().depth_first || !wanted_.tree);
    const IndexEntry* entry = indexed ? index_->entry_for(events_.first) : nullptr;
    if (can_go_on && (entry == nullptr || entry->first_event <= next_event())) {
        return;
    }
    if (entry == nullptr) {
        source_ = trace_.file.open();
        index_ = source_->index();
    }
    walker_ = TreeWalker(source_->header().depth_first,
                         entry != nullptr ? source_->seek(*entry) : TreePosition());
    entered_at_ = entry != nullptr ? entry->first_event : 0;
    batch_ = {entered_at_};
    taken_ = 0;
    samples_ = 0;
    walked_ = entry == nullptr || source_->header().depth_first;
    nodes_passed_ = 0;
}

bool Scan::next() {
    if (table_ == TableId::samples) {
        return next_sample();
    }
    while (!events_.empty() && next_event() <= events_.last) {
        if (taken_ == batch_.events.size()) {
            if (!next_batch()) {
                return false;
            }
            continue;
        }
        const EventNumber number = next_event();
        const Event& event = batch_.events[taken_++];
        place_ = wanted_.tree ? walker_.step(event, number) : place_;
        walked_ &= wanted_.tree;
        if (node_ports.contains(event.port)) {
            nodes_passed_ = std::max(nodes_passed_, event.subject + 1);
        }
        if (number >= events_.first && wanted_.ports.contains(event.port) && within_bounds()) {
            events_ = one_node_ ? NumberRange{1, 0} : events_;
            return true;
        }
    }
    return false;
}

bool Scan::next_sample() {
    while (taken_ == batch_.samples.size()) {
        if (!next_batch()) {
            return false;
        }
    }
    ++taken_;
    ++samples_;
    return true;
}

bool Scan::next_batch() {
    if (trace_.give_up && trace_.give_up()) {
        throw Error("interrupted");
    }
    const auto start = std::chrono::steady_clock::now();
    const EventNumber reached = batch_.first_event + batch_.events.size();
    const bool more = source_->next(batch_);
    batch_ = more ? batch_ : EventBatch{reached};
    taken_ = 0;
    trace_.events_read += batch_.events.size();
    trace_.reading_seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (!source_->damage().empty()) {
        trace_.damage = source_->damage();
    }
    return more;
}

bool Scan::within_bounds() const {
    return std::all_of(wanted_.bounds.begin(), wanted_.bounds.end(), [this](const auto& bounds) {
        const Cell value = cell(bounds.column);
        const auto* whole = std::get_if<std::int64_t>(&value);
        return whole != nullptr && bounds.low <= *whole && *whole <= bounds.high;
    });
}

Cell Scan::cell(std::size_t column) const {
    if (table_ == TableId::samples) {
        return to_row(batch_.samples[taken_ - 1], samples_ - 1).at(column);
    }
    const PlacedEvent placed{source_->catalog(), batch_, batch_.events[taken_ - 1],
                             next_event() - 1, place_};
    return table_ == TableId::events ? cell_of(placed, static_cast<EventColumn>(column))
                                     : cell_of(placed, static_cast<NodeColumn>(column));
}

} // namespace cptrace::sql
