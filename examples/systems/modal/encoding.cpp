#include "encoding.hpp"

#include <cptrace/solvers/reference/constraints/table.hpp>

#include <deque>

namespace systems::modal {
namespace {

using namespace cptrace::reference;

/// At least one of the variables has this value, or exactly one.
class Occurs final : public Propagator {
public:
    Occurs(Vars variables, Value value, bool once)
        : variables_(std::move(variables)), value_(value), once_(once) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, variables_, on::domain);
    }

    Outcome propagate(Store& store) override {
        std::size_t possible = 0;
        Var last = Var::none;
        for (const Var x : variables_) {
            if (store.fixed(x) && store.value(x) == value_) {
                const auto leave = [&](Var other) {
                    return other == x || store.remove(other, value_);
                };
                return unless_failed(!once_ || std::ranges::all_of(variables_, leave),
                                     Outcome::entailed);
            }
            if (store.contains(x, value_)) {
                ++possible;
                last = x;
            }
        }
        return possible > 1
                   ? Outcome::fixpoint
                   : unless_failed(possible == 1 && store.assign(last, value_), Outcome::entailed);
    }

private:
    Vars variables_;
    Value value_;
    bool once_;
};

class Encoder {
public:
    Encoder(const Formulas& formulas, EncodingOptions options, const Labels& labels, Solver& solver)
        : formulas_(formulas), options_(options), labels_(labels), solver_(solver) {}

    Encoding run(Formula formula) {
        for (pending_ = {{formula, Var::none}}; !pending_.empty(); pending_.pop_front()) {
            const auto [conjunction, selector] = pending_.front();
            for (const Formula clause : formulas_.conjuncts(conjunction)) {
                if (!solver_.failed() && !solver_.stopped()) {
                    add_clause(clause, selector);
                }
            }
        }
        if (options_.factoring) {
            factor();
        }
        return std::move(encoding_);
    }

private:
    /// The variables of the literals, by their sign.
    struct Signed {
        Vars positive;
        Vars negative;

        Vars& of(Formula literal) { return literal.positive ? positive : negative; }
    };

    Var variable(const std::string& role, Formula formula, Value one, Value other) {
        return solver_.variable({.name = labels_.prefix + role + formulas_.text(formula),
                                 .domain = {{{one, one}, {other, other}}},
                                 .introduced = !role.empty(),
                                 .path = labels_.path(formula),
                                 .enumeration = labels_.values});
    }

    void post(const std::string& kind, Formula formula, PropagatorPtr propagator) {
        solver_.post(solver_.declare(std::move(propagator),
                                     {.kind = kind,
                                      .text = labels_.prefix + formulas_.text(formula),
                                      .path = labels_.path(formula)}));
    }

    void post_occurs(Formula clause, Vars variables, Var link, Value value, bool once = false) {
        variables.push_back(link);
        post(once ? "exactly_one" : "at_least_one", clause,
             std::make_unique<Occurs>(std::move(variables), value, once));
    }

    /// A conjunction inside a clause is not multiplied out. It becomes a proposition that implies
    /// it.
    Var proposition(Formula formula) {
        const auto [entry, is_new] = encoding_.propositions.try_emplace(formula);
        if (is_new) {
            entry->second = variable("", formula, no, yes);
            if (formulas_[formula].kind == Node::Kind::conjunction) {
                pending_.emplace_back(formula, entry->second);
            }
        }
        return entry->second;
    }

    /// Unless the selector is `no`.
    void add_clause(Formula clause, Var selector) {
        Signed plain{{}, selector == Var::none ? Vars() : Vars{selector}};
        Signed boxes;
        for (const Formula literal : formulas_.disjuncts(clause)) {
            if (formulas_[literal].kind == Node::Kind::box) {
                const Var x = variable("", {literal.node}, literal.positive ? yes : no, unneeded);
                boxes.of(literal).push_back(encoding_.boxes.emplace_back(literal, x).second);
            } else {
                plain.of(literal).push_back(proposition({literal.node}));
            }
        }
        if (options_.minimising && !(boxes.positive.empty() && boxes.negative.empty())) {
            return add_minimising(clause, plain, boxes);
        }
        plain.positive.insert(plain.positive.end(), boxes.positive.begin(), boxes.positive.end());
        plain.negative.insert(plain.negative.end(), boxes.negative.begin(), boxes.negative.end());
        const Var link = variable("link of ", clause, no, yes);
        post_occurs(clause, plain.positive, link, yes);
        post_occurs(clause, plain.negative, link, no);
    }

    void add_minimising(Formula clause, const Signed& plain, const Signed& boxes) {
        static const auto allowed = std::make_shared<const Tuples>(link_table(), 4);
        const Vars links{variable("p+ of ", clause, no, yes), variable("p- of ", clause, no, yes),
                         variable("b+ of ", clause, yes, unneeded),
                         variable("b- of ", clause, no, unneeded)};
        post_occurs(clause, plain.positive, links[0], yes);
        post_occurs(clause, plain.negative, links[1], no);
        post_occurs(clause, boxes.positive, links[2], yes, true);
        post_occurs(clause, boxes.negative, links[3], no, true);
        post("link_table", clause, table(links, allowed));
    }

    void factor() {
        static const auto agrees = std::make_shared<const Tuples>(
            std::vector{no, no, yes, yes, unneeded, no, unneeded, yes}, 2);
        std::map<Formula, Signed> occurrences;
        for (const auto& [literal, x] : encoding_.boxes) {
            occurrences[{literal.node}].of(literal).push_back(x);
        }
        for (const auto& [box, each] : occurrences) {
            if (each.positive.empty() || each.negative.empty()) {
                continue;
            }
            const Var value = variable("value of ", box, no, yes);
            for (const Vars& side : {each.positive, each.negative}) {
                for (const Var x : side) {
                    post("factoring", box, table({x, value}, agrees));
                }
            }
        }
    }

    const Formulas& formulas_;
    EncodingOptions options_;
    const Labels& labels_;
    Solver& solver_;
    Encoding encoding_;
    /// Conjunctions whose clauses are still to be posted, with their selectors.
    std::deque<std::pair<Formula, Var>> pending_;
};

} // namespace

Encoding encode(Formula formula, const Formulas& formulas, EncodingOptions options,
                const Labels& labels, Solver& solver) {
    return Encoder(formulas, options, labels, solver).run(formula);
}

} // namespace systems::modal
