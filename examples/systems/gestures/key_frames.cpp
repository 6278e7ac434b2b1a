#include "key_frames.hpp"

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

namespace systems::gestures {
namespace {

using Frames = std::vector<std::pair<std::int64_t, std::string>>;

/// The frames of one hand.
class Track {
public:
    Track(std::string_view hand, Frames& frames) : hand_(hand), frames_(frames) {}

    void play(std::int64_t start, const Gesture& gesture) {
        leave(start);
        gesture_ = &gesture;
        time_ = start;
        phase("preparation", gesture.prepare);
        pose_ = gesture.from;
        phase("hold", gesture.hold_before);
        for (std::int64_t i = 0; i < gesture.strokes; ++i) {
            stroke(i % 2 == 0 ? gesture.to : gesture.from);
        }
        phase("hold", gesture.hold_after);
    }

    /// The hand goes through the rest pose only if there is time for that. Either way it has a
    /// frame with the last pose.
    void leave(std::int64_t next_start) {
        if (gesture_ == nullptr) {
            return;
        }
        if (time_ + std::max<std::int64_t>(gesture_->retract, 1) > next_start) {
            return add_frame("transition");
        }
        add_frame("retraction");
        time_ += gesture_->retract;
        pose_ = "rest";
        phase("rest", next_start - time_);
    }

private:
    void add_frame(const char* phase_name) {
        frames_.emplace_back(time_,
                             fmt::format("{},{},{},{},{}", hand_, gesture_->name, phase_name, pose_,
                                         amplitude_names.at(gesture_->amplitude - 2)));
    }

    void phase(const char* name, std::int64_t duration) {
        if (duration > 0) {
            add_frame(name);
            time_ += duration;
        }
    }

    /// It speeds up evenly for a quarter of its time, which covers a sixth of the way.
    void stroke(const std::string& target) {
        const std::string way = pose_ + ">" + target;
        const std::int64_t quarter = gesture_->stroke / 4;
        if (quarter > 0) {
            phase("stroke", quarter);
            pose_ = way + ":1/6";
        }
        phase("stroke", gesture_->stroke - 2 * quarter);
        pose_ = way + ":5/6";
        phase("stroke", quarter);
        pose_ = target;
    }

    std::string_view hand_;
    Frames& frames_;
    const Gesture* gesture_ = nullptr;
    std::int64_t time_ = 0;
    std::string pose_ = "rest";
};

/// Each value follows an `=`.
void read_values(std::istream& text, auto&... values) {
    if (!((text.ignore(INT32_MAX, '=') >> std::boolalpha >> values) && ...)) {
        throw cptrace::Error("MiniZinc did not print the whole schedule");
    }
}

} // namespace

Schedule read_schedule(const Script& script, const std::string& solution) {
    Schedule schedule;
    std::istringstream numbers(solution);
    for (const Request& request : script.requests) {
        bool played = false;
        int pace = 0;
        read_values(numbers, played, pace);
        if (!played || pace != 0) {
            schedule.changes.emplace_back(request.line,
                                          request.name + (!played    ? " is dropped"
                                                          : pace < 0 ? " is played faster"
                                                                     : " is played slower"));
        }
    }
    for (const Gesture& asked : script.gestures) {
        Gesture given = asked;
        bool active = false;
        bool swapped = false;
        std::int64_t start = 0;
        read_values(numbers, active, swapped, given.amplitude, start, given.prepare, given.stroke);
        const std::uint32_t line = script.requests[asked.request].line;
        if (active && swapped) {
            given.hands = 3 - asked.hands;
            schedule.changes.emplace_back(line, fmt::format("{} changes to the {} hand", asked.name,
                                                            hand_names.at(given.hands - 1)));
        }
        if (active && given.amplitude != asked.amplitude) {
            schedule.changes.emplace_back(line,
                                          fmt::format("{} shrinks to the amplitude {}", asked.name,
                                                      amplitude_names.at(given.amplitude - 2)));
        }
        if (active) {
            schedule.by_start.emplace_back(start, given);
        }
    }
    std::ranges::stable_sort(schedule.by_start, {}, [](const auto& each) { return each.first; });
    return schedule;
}

std::string key_frames(const Schedule& schedule) {
    Frames frames;
    for (const std::int64_t hand : {1, 2}) {
        Track track(hand_names.at(hand - 1), frames);
        for (const auto& [start, gesture] : schedule.by_start) {
            if ((gesture.hands & hand) != 0) {
                track.play(start, gesture);
            }
        }
        track.leave(INT64_MAX);
    }
    std::ranges::stable_sort(frames, {}, &Frames::value_type::first);
    std::string text = "ms,hand,gesture,phase,pose,amplitude\n";
    for (const auto& [time, rest] : frames) {
        text += fmt::format("{},{}\n", time, rest);
    }
    return text;
}

} // namespace systems::gestures
