#include "model_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace systems::gestures {
namespace {

constexpr const char* scheduling_model = R"(
include "globals.mzn";

% The stroke takes its least time at the pace -10, its usual time at 0, and its most at 10.
array[Request] of var -10..10: pace;
array[Request] of var 0..horizon: start;
array[1..may_drop * card(Request)] of var bool: kept;
array[1..may_shrink * card(Request)] of var 0..2: steps_down;
array[1..may_swap * card(Gesture)] of var bool: other_hand;
array[Request] of var bool: played = [if may_drop then kept[r] else true endif | r in Request];
array[Request] of var int: shrunk = [if may_shrink then steps_down[r] else 0 endif | r in Request];
array[Gesture] of var bool: swapped =
  [if may_swap /\ asked_hands[g] != 3 then other_hand[g] else false endif | g in Gesture];

% Bit 1 is the left hand, and bit 2 the right.
function var bool: uses(int: g, int: hand) =
  active[g] /\ (asked_hands[g] = 3 \/ ((asked_hands[g] = hand) != swapped[g]));
array[Gesture] of var int: size = [max(2, amplitude[g] - shrunk[request[g]]) | g in Gesture];
array[Gesture] of var int: preparing = [prepare[g] * size[g] div amplitude[g] | g in Gesture];
array[Gesture] of var int: striking = [
  max(1, [stroke[g] + if p < 0 then stroke[g] - least[g] else most[g] - stroke[g] endif * p div 10
          | p in -10..10][pace[request[g]] + 11] * size[g] div amplitude[g]) | g in Gesture];
array[Gesture] of var int: lasts =
  [preparing[g] + holds[g] + strokes[g] * striking[g] | g in Gesture];

% The pairs of gestures that no seq or choice keeps apart, and that could need the same hand.
set of int: Pair = index_set(pairs);
function var bool: precedes(int: g, int: h) = begins[g] + lasts[g] <= begins[h];
array[Pair] of var bool: share =
  [exists (hand in 1..2) (uses(min(p), hand) /\ uses(max(p), hand)) | p in pairs];
array[Pair] of var bool: in_order = [share[p] /\ precedes(min(pairs[p]), max(pairs[p])) | p in Pair];
array[Pair] of var bool: reversed = [precedes(max(p), min(p)) | p in pairs];

% It follows from the pairs, but sees at once when too many gestures must fit into one span of time.
predicate leaves_room(int: hand, var bool: applies, array[Gesture] of int: shortest) =
  let { array[int] of int: users = [g | g in Gesture where ub(bool2int(uses(g, hand))) = 1] } in
  if length(users) < 3 then true
  else disjunctive([if applies /\ uses(g, hand) then begins[g] else <> endif | g in users],
                   [shortest[g] | g in users]) endif;
var bool: usual_pace = forall (r in Request) (pace[r] = 0);
var bool: usual_size = forall (r in Request) (shrunk[r] = 0);

constraint :: "a hand makes one gesture at a time"
  forall (p in Pair) (share[p] -> in_order[p] \/ reversed[p]) /\
  forall (hand in 1..2) (
    leaves_room(hand, true, [lb(lasts[g]) | g in Gesture]) /\
    leaves_room(hand, usual_pace /\ usual_size,
                [prepare[g] + holds[g] + strokes[g] * stroke[g] | g in Gesture]));

% The first solution keeps the most important requests, and changes them only if it must.
solve :: seq_search([
  bool_search([played[r] | r in by_priority] ++ [usual_pace, usual_size], input_order, indomain_max),
  int_search(picks, input_order, indomain_min),
  bool_search(swapped, input_order, indomain_min),
  bool_search(in_order, input_order, indomain_max),
  int_search(shrunk ++ [abs(pace[r]) | r in Request] ++ pace ++ start, input_order, indomain_min)])
  satisfy;

output ["request \(r): played=\(played[r]) pace=\(pace[r])\n" | r in Request] ++
       ["gesture \(g): played=\(active[g]) swapped=\(swapped[g]) size=\(size[g]) " ++
        "begins=\(begins[g]) prepare=\(preparing[g]) stroke=\(striking[g])\n" | g in Gesture];
)";

using Positions = std::vector<std::size_t>;

/// Defines when each gesture begins, and whether it is played.
class Timeline {
public:
    Timeline(const Script& script, Clash clash)
        : script_(script), may_swap_(clash == Clash::hands), begins_(script.gestures.size()),
          active_(script.gestures.size()) {
        Positions earlier;
        for (std::size_t r = 1; r <= script.requests.size(); ++r) {
            const Span span = add(script.requests[r - 1].action, fmt::format("start[{}]", r),
                                  fmt::format("played[{}]", r));
            finishes_.push_back(span.end);
            join(earlier, span.gestures, true);
        }
    }

    [[nodiscard]] std::string text() const {
        return fmt::format("{}array[Gesture] of var int: begins = [{}];\n"
                           "array[Gesture] of var bool: active = [{}];\n"
                           "array[Request] of var int: finish = [{}];\n"
                           "array[int] of var int: picks = [{}];\n"
                           "array[int] of set of int: pairs = [{}];\n",
                           definitions_, fmt::join(begins_, ", "), fmt::join(active_, ", "),
                           fmt::join(finishes_, ", "), fmt::join(picks_, ", "),
                           fmt::join(pairs_, ", "));
    }

private:
    struct Span {
        std::string end;
        Positions gestures;
    };

    std::string declare(const std::string& type, const std::string& stem,
                        const std::string& value) {
        std::string name = fmt::format("{}{}", stem, ++declared_);
        definitions_ +=
            fmt::format("var {}: {}{}{};\n", type, name, value.empty() ? "" : " = ", value);
        return name;
    }

    void join(Positions& all, const Positions& more, bool concurrent) {
        for (const std::size_t g : concurrent ? all : Positions()) {
            for (const std::size_t h : more) {
                if (may_swap_ || (script_.gestures[g].hands & script_.gestures[h].hands) != 0) {
                    pairs_.push_back(fmt::format("{{{}, {}}}", g + 1, h + 1));
                }
            }
        }
        all.insert(all.end(), more.begin(), more.end());
    }

    Span add(const Action& action, const std::string& begin, const std::string& active) {
        using enum Action::Kind;
        if (action.kind == wait) {
            return {declare("int", "time", fmt::format("{} + {}", begin, action.number))};
        }
        if (action.kind == gesture) {
            const auto g = static_cast<std::size_t>(action.number);
            begins_[g] = begin;
            active_[g] = active;
            return {declare("int", "time", fmt::format("{} + lasts[{}]", begin, g + 1)), {g}};
        }
        const std::string pick = action.kind == choice
                                     ? picks_.emplace_back(declare(
                                           fmt::format("1..{}", action.parts.size()), "pick", ""))
                                     : "";
        Span whole{begin};
        std::vector<std::string> ends;
        for (const Action& part : action.parts) {
            const Span span =
                add(part, action.kind == seq ? whole.end : begin,
                    pick.empty()
                        ? active
                        : declare("bool", "taken",
                                  fmt::format("{} /\\ {} = {}", active, pick, ends.size() + 1)));
            whole.end = ends.emplace_back(span.end);
            join(whole.gestures, span.gestures, action.kind == par);
        }
        if (action.kind != seq) {
            const std::string list = fmt::format("[{}]", fmt::join(ends, ", "));
            whole.end = declare("int", "time",
                                pick.empty() ? "max(" + list + ")" : list + "[" + pick + "]");
        }
        return whole;
    }

    const Script& script_;
    bool may_swap_;
    std::string definitions_;
    std::size_t declared_ = 0;
    std::vector<std::string> begins_;
    std::vector<std::string> active_;
    std::vector<std::string> finishes_;
    std::vector<std::string> picks_;
    std::vector<std::string> pairs_;
};

std::string timed_lines(const Script& script, bool may_drop) {
    static const std::map<std::string, std::array<const char*, 3>> meanings{
        {"at", {"starts at", "start", "="}},
        {"after", {"starts no earlier than", "start", ">="}},
        {"until", {"ends no earlier than", "finish", ">="}},
        {"by", {"ends by", "finish", "<="}}};
    std::vector<std::string> lines(last_timed_line(script));
    for (std::size_t r = 1; r <= script.requests.size(); ++r) {
        const Request& request = script.requests[r - 1];
        for (const Timing& timing : request.timings) {
            const auto [words, variable, relation] = meanings.at(timing.key);
            lines[timing.line - 1] +=
                fmt::format("constraint :: \"{} {} {}\" {}{}[{}] {} {}; ", request.name, words,
                            timing.time, may_drop ? fmt::format("played[{}] -> ", r) : "", variable,
                            r, relation, timing.time);
        }
    }
    return fmt::format("{}\n", fmt::join(lines, "\n"));
}

/// A request is as late as its `at` or `after`, and otherwise as its place in the script.
Positions by_priority(const Script& script, Clash clash) {
    Positions order(script.requests.size());
    std::iota(order.begin(), order.end(), 1);
    std::ranges::sort(order, std::greater(), [&](std::size_t r) {
        const Request& request = script.requests[r - 1];
        std::int64_t time = 0;
        for (const Timing& timing : request.timings) {
            time = timing.key == "at" || timing.key == "after" ? std::max(time, timing.time) : time;
        }
        return std::tuple(clash == Clash::importance ? request.importance : 0, time, r);
    });
    return order;
}

template <class Field>
std::string gesture_data(const Script& script, const std::string& name, Field field) {
    std::vector<std::int64_t> values;
    std::ranges::transform(script.gestures, std::back_inserter(values), field);
    return fmt::format("array[Gesture] of int: {} = [{}];\n", name, fmt::join(values, ", "));
}

} // namespace

std::uint32_t last_timed_line(const Script& script) {
    const Request& last = script.requests.back();
    return last.timings.empty() ? last.line : last.timings.back().line;
}

std::string model_text(const Script& script, Clash clash) {
    const bool may_drop = clash == Clash::latest || clash == Clash::importance;
    std::string text =
        timed_lines(script, may_drop) +
        "\n% Written by `gestures`. The lines above are numbered as in the script.\n";
    for (std::size_t g = 0; g < script.gestures.size(); ++g) {
        text +=
            fmt::format("% Gesture {} is {}, played on line {}.\n", g + 1, script.gestures[g].name,
                        script.requests[script.gestures[g].request].line);
    }
    text += fmt::format(
        "set of int: Request = 1..{};\nset of int: Gesture = 1..{};\nint: horizon = {};\n"
        "bool: may_drop = {};\nbool: may_swap = {};\nbool: may_shrink = {};\n"
        "array[int] of int: by_priority = [{}];\n",
        script.requests.size(), script.gestures.size(), script.horizon, may_drop,
        clash == Clash::hands, clash == Clash::shrink, fmt::join(by_priority(script, clash), ", "));
    text += gesture_data(script, "request", [](const Gesture& g) { return g.request + 1; });
    text += gesture_data(script, "holds",
                         [](const Gesture& g) { return g.hold_before + g.hold_after; });
    for (const auto& [name, field] : {std::pair("asked_hands", &Gesture::hands),
                                      {"amplitude", &Gesture::amplitude},
                                      {"prepare", &Gesture::prepare},
                                      {"strokes", &Gesture::strokes},
                                      {"least", &Gesture::least},
                                      {"stroke", &Gesture::stroke},
                                      {"most", &Gesture::most}}) {
        text += gesture_data(script, name, field);
    }
    return text + Timeline(script, clash).text() + scheduling_model;
}

} // namespace systems::gestures
