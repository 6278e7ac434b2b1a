// Patterns, which are built from the components and from other patterns.
#pragma once

#include <cptrace/solvers/coordination/components.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <random>

namespace cptrace::coordination {

/// Adds rules that answer each message at the first port with one at the second. The patterns that
/// loop take one message at a time.
template <class In, class Out = In>
using Pattern = std::function<void(Network&, Port<In>, Port<Out>)>;

/// `trans` as a pattern.
template <class In, class Out = In, class Function>
[[nodiscard]] Pattern<In, Out> applying(std::string name, Function function) {
    return [name = std::move(name), function = std::move(function)](Network& network, Port<In> in,
                                                                    Port<Out> out) {
        trans(network, in, out, function, name);
    };
}

/// Sends each message to one of two ports, by its answer.
template <class T>
void switch_by(Network& network, Port<T> in, Port<bool> answer, Port<T> yes, Port<T> no) {
    const auto for_yes = network.port<T>("switch: message");
    const auto for_no = network.port<T>("switch: message");
    const auto is_yes = network.port<bool>("switch: answer");
    const auto to_negate = network.port<bool>("switch: answer");
    const auto is_no = network.port<bool>("switch: negation");
    dup(network, in, for_yes, for_no);
    dup(network, answer, is_yes, to_negate);
    trans(network, to_negate, is_no, std::logical_not(), "switch: negate");
    sieve(network, for_yes, is_yes, yes);
    sieve(network, for_no, is_no, no);
}

/// The same, by what a test says of it.
template <class T>
void switch_on(Network& network, Port<T> in, const std::type_identity_t<Pattern<T, bool>>& test,
               Port<T> yes, Port<T> no) {
    const auto asked = network.port<T>("switch: question");
    const auto kept = network.port<T>("switch: message");
    const auto answer = network.port<bool>("switch: answer");
    dup(network, in, asked, kept);
    test(network, asked, answer);
    switch_by(network, kept, answer, yes, no);
}

template <class T>
[[nodiscard]] Pattern<T> sequence(std::vector<Pattern<T>> steps) {
    return [steps = std::move(steps)](Network& network, Port<T> in, Port<T> out) {
        for (const Pattern<T>& step : steps) {
            const auto next = network.port<T>("sequence");
            step(network, std::exchange(in, next), next);
        }
        connect(network, in, out);
    };
}

/// Gives each message to both, and sends one of their answers at random.
template <class T>
[[nodiscard]] Pattern<T> dont_care(Pattern<T> one, Pattern<T> other, std::uint32_t seed = 0) {
    return [one = std::move(one), other = std::move(other), seed](Network& network, Port<T> in,
                                                                  Port<T> out) {
        const std::array ins{network.port<T>("don't care: in"), network.port<T>("don't care: in")};
        const std::array outs{network.port<T>("don't care: out"),
                              network.port<T>("don't care: out")};
        dup(network, in, ins[0], ins[1]);
        one(network, ins[0], outs[0]);
        other(network, ins[1], outs[1]);
        const auto pick = [random = std::mt19937(seed)](const T& a, const T& b) mutable {
            return random() % 2 == 0 ? a : b;
        };
        sync(network, outs[0], outs[1], out, pick, "don't care: pick");
    };
}

/// Applies a pattern, and sends its result to `unchanged` if that equals its input.
template <class T, class Equal>
void apply_and_compare(Network& network, const Pattern<T>& step, const Equal& equal, Port<T> in,
                       Port<T> unchanged, Port<T> changed) {
    const auto given = network.port<T>("given");
    const auto before = network.port<T>("before");
    const auto result = network.port<T>("result");
    const auto after = network.port<T>("after");
    const auto kept = network.port<T>("kept");
    const auto is_equal = network.port<bool>("is equal");
    dup(network, in, given, before);
    step(network, given, result);
    dup(network, result, after, kept);
    sync(network, before, after, is_equal, equal, "compare");
    switch_by(network, kept, is_equal, unchanged, changed);
}

/// Applies a pattern again and again, until its result equals its input.
template <class T, class Equal = std::equal_to<T>>
[[nodiscard]] Pattern<T> fixpoint(Pattern<T> step, Equal equal = {}) {
    return [step = std::move(step), equal](Network& network, Port<T> in, Port<T> out) {
        const auto again = network.port<T>("fixpoint: again");
        const auto current = network.port<T>("fixpoint: current");
        y_junction(network, in, again, current);
        apply_and_compare(network, step, equal, current, out, again);
    };
}

/// Positions among the parts of a problem.
using Positions = std::vector<std::size_t>;

/// Lists the parts that are worth trying.
template <class Part>
using Filter = std::function<Positions(const std::vector<Part>&)>;
/// Puts those in the order in which to try them.
template <class Part>
using Selector = std::function<void(const std::vector<Part>&, Positions&)>;

/// Applies a pattern to one part after another, until it changes one. The result is that part
/// followed by the rest, or else the problem as it was.
template <class Part>
[[nodiscard]] Pattern<std::vector<Part>> best_apply(Filter<Part> filter, Selector<Part> selector,
                                                    Pattern<Part> step) {
    using Problem = std::vector<Part>;
    /// How far the trying has come.
    struct Turn {
        std::shared_ptr<const std::pair<Problem, Positions>> plan;
        std::size_t tried = 0;

        [[nodiscard]] std::size_t position() const { return plan->second[tried]; }
    };
    const auto begin = [filter = std::move(filter),
                        selector = std::move(selector)](const Problem& problem) {
        Positions order = filter(problem);
        selector(problem, order);
        return Turn{std::make_shared<std::pair<Problem, Positions>>(problem, std::move(order))};
    };
    const auto rebuild = [](const Turn& turn, const Part& part) {
        Problem problem = turn.plan->first;
        const auto place = problem.begin() + turn.position();
        *place = part;
        std::rotate(problem.begin(), place, place + 1);
        return problem;
    };
    return [=, step = std::move(step)](Network& network, Port<Problem> in, Port<Problem> out) {
        const auto turn = network.port<Turn>("bestApply: turn");
        const auto open = network.port<Turn>("bestApply: open");
        const auto spent = network.port<Turn>("bestApply: spent");
        const auto pending = network.port<Turn>("bestApply: pending");
        const auto part = network.port<Part>("bestApply: part");
        const auto unchanged = network.port<Part>("bestApply: unchanged");
        const auto changed = network.port<Part>("bestApply: changed");
        const auto has_more = [](const Turn& now) { return now.tried < now.plan->second.size(); };
        trans(network, in, turn, begin, "bestApply: select");
        switch_on(network, turn, applying<Turn, bool>("bestApply: test", has_more), open, spent);
        rule(network, "bestApply: try", when(chk(open)), put(pending, same),
             put(part, [](const Turn& now) { return now.plan->first[now.position()]; }));
        apply_and_compare(network, step, std::equal_to<Part>(), part, unchanged, changed);
        sync(network, pending, changed, out, rebuild, "bestApply: rebuild");
        sync(
            network, pending, unchanged, turn,
            [](const Turn& now, const Part& /*part*/) {
                return Turn{now.plan, now.tried + 1};
            },
            "bestApply: next");
        trans(
            network, spent, out, [](const Turn& now) { return now.plan->first; },
            "bestApply: give up");
    };
}

} // namespace cptrace::coordination
