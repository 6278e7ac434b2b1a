#include "script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>

namespace systems::gestures {
namespace {

/// A day.
constexpr std::int64_t longest_script = 24 * largest_number;

const std::map<std::string, std::int64_t Gesture::*> number_keys{
    {"prepare", &Gesture::prepare},
    {"hold_before", &Gesture::hold_before},
    {"stroke", &Gesture::stroke},
    {"least", &Gesture::least},
    {"most", &Gesture::most},
    {"strokes", &Gesture::strokes},
    {"hold_after", &Gesture::hold_after},
    {"retract", &Gesture::retract}};
const std::map<std::string, Action::Kind> combinators{
    {"seq", Action::Kind::seq}, {"par", Action::Kind::par}, {"choice", Action::Kind::choice}};
const std::set<std::string> built_in{"seq", "par", "choice", "repeat", "wait", "inverse"};

/// The arguments with which a named script was called, and the call in which those were written.
struct Call {
    const Term* head = nullptr;
    const Term* use = nullptr;
    const Call* outer = nullptr;
};

struct Bound {
    const Term* term;
    const Call* call;
};

/// Replaces a parameter by its argument.
Bound resolved(const Term& term, const Call* call) {
    if (call != nullptr && term.arguments.empty()) {
        const std::vector<Term>& parameters = call->head->arguments;
        if (const auto found = std::ranges::find(parameters, term.name, &Term::name);
            found != parameters.end()) {
            return resolved(call->use->arguments[found - parameters.begin()], call->outer);
        }
    }
    return {&term, call};
}

class ScriptReader {
public:
    explicit ScriptReader(const std::string& file) : file_(file) {}

    Script read(const std::vector<Term>& statements) {
        for (const Term& statement : statements) {
            require((statement.name == "gesture" || statement.name == "script" ||
                     statement.name == "play") &&
                        !statement.arguments.empty(),
                    statement, "expected gesture(...), script(...) or play(...)");
            if (statement.name != "play") {
                define(statement);
            }
        }
        for (const Term& statement : statements) {
            if (statement.name == "play") {
                add_request(statement);
            }
        }
        require(!script_.gestures.empty(), {}, "the script plays no gesture. Add `play(NAME).`");
        script_.horizon += latest_;
        return std::move(script_);
    }

private:
    void require(bool holds, const Term& term, const std::string& cause) const {
        if (!holds) {
            refuse(file_, term.place, cause);
        }
    }

    void require_distinct_keys(std::span<const Term> settings) const {
        std::set<std::string> seen;
        for (const Term& setting : settings) {
            require(!setting.key.empty(), setting, "expected NAME = VALUE");
            require(seen.insert(setting.key).second, setting, "`" + setting.key + "` is set twice");
        }
    }

    std::int64_t number(const Term& term, const Call* call) const {
        const Term& value = *resolved(term, call).term;
        require(value.name.empty(), value, "expected a number, but found `" + value.name + "`");
        return value.number;
    }

    std::string word(const Term& term, const Call* call) const {
        const Term& value = *resolved(term, call).term;
        require(!value.name.empty() && value.arguments.empty(), value, "expected a plain name");
        return value.name;
    }

    std::int64_t one_of(std::span<const std::string_view> names, const Term& term,
                        const Call* call) const {
        const auto found = std::ranges::find(names, word(term, call));
        require(found != names.end(), *resolved(term, call).term,
                fmt::format("`{}` is one of {}", term.key, fmt::join(names, ", ")));
        return found - names.begin();
    }

    void apply(std::span<const Term> settings, const Call* call, Gesture& gesture) const {
        require_distinct_keys(settings);
        for (const Term& setting : settings) {
            if (setting.key == "hand") {
                gesture.hands = 1 + one_of(hand_names, setting, call);
            } else if (setting.key == "amplitude") {
                gesture.amplitude = 2 + one_of(amplitude_names, setting, call);
            } else if (setting.key == "from" || setting.key == "to") {
                (setting.key == "from" ? gesture.from : gesture.to) = word(setting, call);
            } else {
                require(
                    number_keys.contains(setting.key), setting,
                    "a gesture has no `" + setting.key +
                        "`. It has hand, amplitude, from, to, prepare, hold_before, stroke, least, "
                        "most, strokes, hold_after and retract.");
                gesture.*number_keys.at(setting.key) = number(setting, call);
            }
        }
    }

    void define(const Term& statement) {
        const Term& head = statement.arguments.front();
        require(!head.name.empty() && head.key.empty(), head,
                "expected the name of the " + statement.name);
        require(!built_in.contains(head.name) && !gestures_.contains(head.name) &&
                    !scripts_.contains(head.name),
                head, "`" + head.name + "` is already defined");
        if (statement.name == "gesture") {
            apply(std::span(statement.arguments).subspan(1), nullptr,
                  gestures_[head.name] = {word(head, nullptr)});
            return;
        }
        require(statement.arguments.size() == 2, statement,
                "expected script(NAME(PARAMETER, ...), ACTION)");
        require(head.arguments.size() <= most_nesting, head,
                fmt::format("a script may have at most {} parameters", most_nesting));
        for (const Term& parameter : head.arguments) {
            (void)word(parameter, nullptr);
        }
        scripts_[head.name] = &statement;
    }

    void add_request(const Term& statement) {
        const Term& played = statement.arguments.front();
        Request request{played.name, statement.place.line, expand(played, nullptr, 0)};
        const auto settings = std::span(statement.arguments).subspan(1);
        require_distinct_keys(settings);
        for (const Term& setting : settings) {
            const std::string& key = setting.key;
            if (key == "importance") {
                request.importance = number(setting, nullptr);
                continue;
            }
            require(key == "at" || key == "after" || key == "until" || key == "by", setting,
                    "a request has no `" + key + "`. It has at, after, until, by and importance.");
            request.timings.push_back({key, number(setting, nullptr), setting.place.line});
            latest_ = std::max(latest_, request.timings.back().time);
        }
        for (const Timing& early : request.timings) {
            for (const Timing& late : request.timings) {
                require(early.time <= late.time ||
                            (late.key != "by" && (early.key != "after" || late.key != "at")),
                        statement,
                        fmt::format("`{} = {}` contradicts `{} = {}`", late.key, late.time,
                                    early.key, early.time));
            }
        }
        script_.requests.push_back(std::move(request));
    }

    void allow_time(std::int64_t time, const Term& term) {
        script_.horizon += time;
        require(script_.horizon <= longest_script, term,
                "the actions add up to more than a day, the limit");
    }

    Action use_gesture(const Term& term, const Call* call) {
        Gesture gesture = gestures_.at(term.name);
        apply(term.arguments, call, gesture);
        gesture.request = script_.requests.size();
        gesture.least = gesture.least == 0 ? gesture.stroke : gesture.least;
        gesture.most = gesture.most == 0 ? gesture.stroke : gesture.most;
        require(gesture.stroke > 0, term,
                "`" + term.name + "` needs `stroke`, the time of its stroke");
        require(gesture.least <= gesture.stroke && gesture.stroke <= gesture.most, term,
                "`" + term.name + "` must have least <= stroke <= most");
        require(gesture.strokes >= 1 && gesture.strokes <= 1000, term,
                "`strokes` is from 1 to 1000");
        require(script_.gestures.size() < most_gestures, term,
                fmt::format("the script plays more than {} gestures, the limit", most_gestures));
        allow_time(gesture.prepare + gesture.hold_before + gesture.strokes * gesture.most +
                       gesture.hold_after,
                   term);
        script_.gestures.push_back(std::move(gesture));
        return {Action::Kind::gesture, std::ssize(script_.gestures) - 1};
    }

    Action expand(const Term& written, const Call* outer, int depth) {
        const auto [found, call] = resolved(written, outer);
        const Term& term = *found;
        require(depth <= most_nesting, term,
                fmt::format(
                    "actions are nested more than {} deep, the limit. Does a script call itself?",
                    most_nesting));
        require(++actions_ <= most_actions, term,
                fmt::format("the script has more than {} actions, the limit", most_actions));
        require(written.key.empty(), written,
                "`" + written.key + " =` does not belong before an action");
        if (gestures_.contains(term.name)) {
            return use_gesture(term, call);
        }
        if (const auto script = scripts_.find(term.name); script != scripts_.end()) {
            const Call inner{script->second->arguments.data(), &term, call};
            require(term.arguments.size() == inner.head->arguments.size() &&
                        std::ranges::all_of(term.arguments, &std::string::empty, &Term::key),
                    term,
                    fmt::format("`{}` takes {} arguments, with no names", term.name,
                                inner.head->arguments.size()));
            return expand(script->second->arguments[1], &inner, depth + 1);
        }
        require(built_in.contains(term.name), term,
                term.name.empty() ? "expected an action, but found a number"
                                  : "there is no gesture or script called `" + term.name + "`");
        return expand_built_in(term, call, depth + 1);
    }

    Action expand_built_in(const Term& term, const Call* call, int depth) {
        const std::vector<Term>& arguments = term.arguments;
        if (term.name == "wait") {
            require(arguments.size() == 1, term, "expected wait(TIME)");
            allow_time(number(arguments[0], call), term);
            return {Action::Kind::wait, number(arguments[0], call)};
        }
        if (term.name == "inverse") {
            Action action = arguments.size() == 1 ? expand(arguments[0], call, depth) : Action();
            require(action.kind == Action::Kind::gesture, term, "expected inverse(GESTURE)");
            std::swap(script_.gestures.back().from, script_.gestures.back().to);
            return action;
        }
        Action action;
        if (term.name == "repeat") {
            require(arguments.size() == 2, term, "expected repeat(ACTION, COUNT)");
            for (std::int64_t left = number(arguments[1], call); left > 0; --left) {
                action.parts.push_back(expand(arguments[0], call, depth));
            }
            return action;
        }
        require(!arguments.empty(), term, "expected " + term.name + "(ACTION, ...)");
        action.kind = combinators.at(term.name);
        for (const Term& part : arguments) {
            action.parts.push_back(expand(part, call, depth));
        }
        return action;
    }

    const std::string& file_;
    std::map<std::string, Gesture> gestures_;
    std::map<std::string, const Term*> scripts_;
    Script script_;
    std::size_t actions_ = 0;
    std::int64_t latest_ = 0;
};

} // namespace

Script read_script(std::string_view text, const std::string& file) {
    return ScriptReader(file).read(parse_terms(text, file));
}

} // namespace systems::gestures
