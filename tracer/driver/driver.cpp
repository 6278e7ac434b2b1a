#include <cptrace/tracer/driver/driver.hpp>

#include <algorithm>
#include <sstream>

namespace cptrace {

void Driver::obey(const std::string& line) {
    constexpr std::size_t most_breakpoints = 1000;
    std::istringstream words(line);
    std::string command;
    words >> command;
    const std::lock_guard lock(mutex_);
    if (command == "pause" && !paused_) {
        step_ = "pause";
    } else if (command == "resume" || command == "step") {
        step_.clear();
        words >> step_;
        paused_ = false;
    } else if (command == "break" && breakpoints_.size() < most_breakpoints) {
        Breakpoint& added = breakpoints_.emplace_back();
        words >> added.number >> added.kind >> added.value;
        for (std::uint64_t id = 0; words >> id;) {
            added.ids.insert(id);
        }
    } else if (std::string number; command == "delete" && words >> number) {
        std::erase_if(breakpoints_, [&](const Breakpoint& each) { return each.number == number; });
    }
    changed_.notify_all();
}

void Driver::release() {
    const std::lock_guard lock(mutex_);
    released_ = true;
    changed_.notify_all();
}

double Driver::paused_seconds() const {
    const std::lock_guard lock(mutex_);
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(time_paused_ + (now - pause_start_.value_or(now))).count();
}

std::string Driver::reason_to_stop(const EventBatch& batch, std::uint64_t depth, Port next) const {
    constexpr PortSet declarations{Port::new_variable, Port::new_constraint};
    const Event& event = batch.events.back();
    const bool is_node = node_ports.contains(event.port);
    for (const auto& [label, kind, value, ids] : breakpoints_) {
        const bool reduces = event.port == Port::reduce && ids.contains(number(event.variable));
        const Ranges gone = reduces ? batch.values(event) : Ranges();
        const auto holds = [wanted = value](const Range& range) {
            return range.low <= wanted && wanted <= range.high;
        };
        if ((kind == "reject" && event.port == Port::reject && ids.contains(event.subject)) ||
            (kind == "fixed" && reduces && (event.solver_events() & solver_event::val) != 0) ||
            (kind == "remove" && event.change() == Change::remove_values &&
             std::any_of(gone.begin(), gone.end(), holds)) ||
            (kind == "depth" && is_node && depth == static_cast<std::uint64_t>(value)) ||
            (kind == "solution" && event.port == Port::solution)) {
            return "breakpoint " + label;
        }
    }
    const bool settles =
        propagation_ports.contains(event.port) && !propagation_ports.contains(next);
    const bool stops = step_ == "event" || step_ == "pause" || (step_ == "node" && is_node) ||
                       (step_ == "fixpoint" && settles) ||
                       (step_ == "start" && !declarations.contains(next));
    return stops ? step_ : "";
}

bool Driver::consult(const EventBatch& batch, Port next, const std::function<void()>& drain) {
    std::uint64_t depth = 0;
    for (const Event& event : batch.events) {
        depth = walker_.step(event, 0).depth;
    }
    std::unique_lock lock(mutex_);
    const auto is_free = [this] { return released_ || (stop_ != nullptr && *stop_); };
    const std::string reason =
        batch.events.empty() || is_free() ? "" : reason_to_stop(batch, depth, next);
    if (!reason.empty()) {
        paused_ = true;
        pause_start_ = std::chrono::steady_clock::now();
        step_.clear();
        lock.unlock();
        drain();
        report_("paused " + std::to_string(written_) + " " + reason);
        lock.lock();
        while (paused_ && !is_free()) {
            changed_.wait_for(lock, std::chrono::milliseconds(50));
        }
        const auto now = std::chrono::steady_clock::now();
        time_paused_ += now - pause_start_.value_or(now);
        pause_start_.reset();
    }
    return !is_free() && (!step_.empty() || !breakpoints_.empty());
}

void DrivenSink::begin(const Header& header) {
    driver_.walker_ = TreeWalker(header.depth_first);
    inner_.begin(header);
}

void DrivenSink::write(const EventBatch& batch) {
    inner_.write(batch);
    driver_.written_ = batch.first_event + batch.events.size();
}

} // namespace cptrace
