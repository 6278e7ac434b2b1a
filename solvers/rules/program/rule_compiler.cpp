#include <cptrace/solvers/rules/program/rule_compiler.hpp>

#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace::rules {
namespace {

class RuleCompiler {
public:
    RuleCompiler(Workshop& workshop, const Sentence& sentence, std::uint32_t file)
        : workshop_(workshop), program_(workshop.program), compiler_(workshop, sentence, file),
          rule_(program_.rules.emplace_back()) {
        rule_.place = compiler_.place();
        rule_.number = program_.rules.size() - 1;
    }

    void compile(Term term) {
        if (workshop_.is(term, "@", 2)) {
            rule_.name = term_text(program_.atoms, term[0], {.quoted = false, .most_length = 100});
            term = term[1];
        }
        const Term pragmas = workshop_.is(term, "pragma", 2) ? term[1] : Term();
        term = pragmas ? term[0] : term;
        read_heads(term);
        for (const Term pragma : pragmas ? workshop_.chain(pragmas, ",") : std::vector<Term>()) {
            read_pragma(pragma);
        }
        const bool guarded = workshop_.is(term[1], "|", 2);
        const Term guard = guarded ? term[1][0] : Term::atom(Atom::truth);
        watch_arguments(guard);
        compile_goals(guard, guarded ? term[1][1] : term[1]);
        rule_.fires_in_order =
            !rule_.commits_late && std::ranges::none_of(heads_, &WrittenHead::passive);
        for (std::size_t active = 0; active < heads_.size(); ++active) {
            if (!heads_[active].passive) {
                add_occurrence(active);
            }
        }
    }

private:
    using Variables = Compiler::Variables;

    struct WrittenHead {
        Term term;
        Predicate* constraint = nullptr;
        bool removed = false;
        std::uint32_t position = 0;
        /// What follows `#`.
        Term mark;
        bool passive = false;
    };

    /// The removed heads come first, as the refined semantics tries them.
    void read_heads(Term rule) {
        const bool propagates = workshop_.is(rule, "==>", 2);
        if (!propagates && !workshop_.is(rule, "<=>", 2)) {
            throw Fault("a rule needs <=> or ==>");
        }
        const bool both = workshop_.is(rule[0], "\\", 2);
        if (both && propagates) {
            throw Fault("a rule with \\ removes heads, and so needs <=> and not ==>");
        }
        rule_.kind = both ? "simpagation" : propagates ? "propagation" : "simplification";
        rule_.has_history = propagates;
        for (const Term head : workshop_.chain(both ? rule[0][0] : rule[0], ",")) {
            read_head(head, !both && !propagates);
        }
        for (const Term head : both ? workshop_.chain(rule[0][1], ",") : std::vector<Term>()) {
            read_head(head, true);
        }
        std::stable_partition(heads_.begin(), heads_.end(),
                              [](const WrittenHead& head) { return head.removed; });
    }

    void read_head(Term term, bool removed) {
        const Term mark = workshop_.is(term, "#", 2) ? term[1] : Term();
        term = mark ? term[0] : term;
        if (!term.is_callable()) {
            throw Fault(workshop_.shown(term) + " cannot be a head");
        }
        const auto found = program_.defined.find(term.functor().bits());
        if (found == program_.defined.end() || found->second->sort != Predicate::Sort::constraint) {
            throw Fault(fmt::format("the head {0} is not declared. Add `:- chr_constraint {0}.`",
                                    indicator_text(program_.atoms, term.name(), term.arity())));
        }
        if (heads_.size() == most_heads) {
            throw Fault(fmt::format("a rule has more than {} heads, the limit", most_heads));
        }
        heads_.push_back({term, found->second, removed, static_cast<std::uint32_t>(heads_.size()),
                          mark, mark && workshop_.is(mark, "passive", 0)});
    }

    void read_pragma(Term pragma) {
        if (workshop_.is(pragma, "no_history", 0)) {
            rule_.has_history = false;
            return;
        }
        const auto head = workshop_.is(pragma, "passive", 1)
                              ? std::ranges::find(heads_, pragma[0], &WrittenHead::mark)
                              : heads_.end();
        if (head == heads_.end()) {
            throw Fault(fmt::format("the pragma {} is not supported, or names no head",
                                    workshop_.shown(pragma)));
        }
        head->passive = true;
    }

    /// A binding matters to an argument only if a head or a guard tests it.
    void watch_arguments(Term guard) {
        std::unordered_map<std::uint64_t, std::size_t> uses;
        const auto count = [&](Term variable) { return ++uses[variable.bits()] > 0; };
        workshop_.walker.all_variables(guard, count);
        for (const WrittenHead& head : heads_) {
            workshop_.walker.all_variables(head.term, count);
        }
        for (const WrittenHead& head : heads_) {
            Predicate& constraint = *head.constraint;
            for (std::uint32_t i = 0; i < constraint.arity; ++i) {
                if ((!head.term[i].is_variable() || uses[head.term[i].bits()] > 1) &&
                    std::ranges::count(constraint.ground_arguments, i) == 0 &&
                    std::ranges::count(constraint.watched_arguments, i) == 0) {
                    constraint.watched_arguments.push_back(i);
                }
            }
        }
    }

    /// Whether each variable is among these or, for a test, occurs nowhere else.
    bool is_known(Term term, const Variables& known, bool for_test) {
        return workshop_.walker.all_variables(term, [&](Term variable) {
            return known.contains(variable.bits()) ||
                   (for_test && compiler_.occurrences(variable) == 1);
        });
    }

    void compile_goals(Term guard, Term body) {
        Variables known;
        const auto fill = [&](Term variable) {
            if (compiler_.occurrences(variable) > 1) {
                known.insert(variable.bits());
                compiler_.slot_of(variable);
            }
            return true;
        };
        for (const WrittenHead& head : heads_) {
            workshop_.walker.all_variables(head.term, fill);
        }
        std::vector<Term> parts = workshop_.chain(guard, ",");
        std::erase(parts, Term::atom(Atom::truth));
        for (const Term part : parts) {
            const bool defines = workshop_.is(part, "is", 2) && part[0].is_variable() &&
                                 !is_known(part[0], known, true) && is_known(part[1], known, true);
            if (!defines && !(compiler_.is_test(part) && is_known(part, known, true))) {
                break;
            }
            tests_.push_back(part);
            if (defines) {
                fill(part[0]);
            }
        }
        rule_.filled_slots = compiler_.slots();
        program_.most_filled_slots = std::max(program_.most_filled_slots, rule_.filled_slots);
        rule_.tests = tests_.empty() ? nullptr : compile_tests(tests_);
        rule_.body = compiler_.body(body, compiler_.add({Goal::Action::proceed}));
        rule_.commits_late = parts.size() > tests_.size();
        if (rule_.commits_late) {
            rule_.body = compiler_.add({.action = Goal::Action::commit, .next = rule_.body});
            for (; parts.size() > tests_.size(); parts.pop_back()) {
                rule_.body = compiler_.body(parts.back(), rule_.body);
            }
        }
        rule_.slots = compiler_.slots();
    }

    const Goal* compile_tests(std::span<const Term> tests) {
        const Goal* const otherwise = compiler_.add({Goal::Action::fail});
        const Goal* next = compiler_.add({Goal::Action::proceed});
        for (std::size_t i = tests.size(); i-- > 0;) {
            next = compiler_.is_test(tests[i])
                       ? compiler_.test(tests[i], next, otherwise)
                       : compiler_.calling(Goal::Action::define, tests[i], next);
        }
        return next;
    }

    std::vector<std::uint32_t> key_of(const WrittenHead& head, const Variables& known) {
        std::vector<std::uint32_t> key;
        for (std::uint32_t i = 0; i < head.constraint->arity; ++i) {
            if (is_known(head.term[i], known, false)) {
                key.push_back(i);
            }
        }
        return key;
    }

    /// A known variable that the head has anywhere, in an argument that is watched.
    Term shared_variable(const WrittenHead& head, const Variables& known) {
        Term shared;
        for (const std::uint32_t i : head.constraint->watched_arguments) {
            workshop_.walker.all_variables(head.term[i], [&](Term variable) {
                shared = known.contains(variable.bits()) ? variable : shared;
                return !shared;
            });
        }
        return shared;
    }

    /// The lower, the fewer constraints are likely to match.
    int cost_of(const WrittenHead& head, const Variables& known) {
        const std::vector<std::uint32_t> key = key_of(head, known);
        const bool joins = std::ranges::any_of(
            key, [&](std::uint32_t i) { return !workshop_.walker.is_ground(head.term[i]); });
        return key.size() == head.constraint->arity    ? 0
               : joins || shared_variable(head, known) ? 1
                                                       : 2;
    }

    Head partner(const WrittenHead& written, const Occurrence& so_far, const Variables& known) {
        Head head;
        const std::vector<std::uint32_t> key = key_of(written, known);
        std::vector<Index>& indexes = written.constraint->indexes;
        head.index = std::ranges::find(indexes, key, &Index::arguments) - indexes.begin();
        if (head.index == indexes.size()) {
            indexes.push_back({key});
        }
        if (const Term shared = key.empty() ? shared_variable(written, known) : Term()) {
            head.shared_slot = compiler_.slot_of(shared);
        }
        head.may_repeat =
            std::ranges::count(so_far.heads, written.constraint, &Head::constraint) > 0;
        return head;
    }

    void add_occurrence(std::size_t active) {
        Occurrence& occurrence = program_.occurrences.emplace_back(Occurrence{&rule_});
        std::vector<WrittenHead> left = heads_;
        std::vector<Term> tests = tests_;
        Variables known;
        for (auto next = left.begin() + active; !left.empty();) {
            Head head = occurrence.heads.empty() ? Head() : partner(*next, occurrence, known);
            head.constraint = next->constraint;
            head.arguments = compiler_.arguments(next->term, &known);
            head.removed = next->removed;
            head.position = next->position;
            left.erase(next);
            std::erase_if(tests, [&](const Term& test) {
                const bool early =
                    !left.empty() && compiler_.is_test(test) && is_known(test, known, true);
                if (early) {
                    head.filters.push_back(compile_tests({&test, 1}));
                }
                return early;
            });
            occurrence.heads.push_back(std::move(head));
            next = std::ranges::min_element(
                left, {}, [&](const WrittenHead& each) { return cost_of(each, known); });
        }
    }

    Workshop& workshop_;
    Program& program_;
    Compiler compiler_;
    Rule& rule_;
    std::vector<WrittenHead> heads_;
    /// The goals with which the guard starts that need no choice point.
    std::vector<Term> tests_;
};

} // namespace

bool is_rule(const Workshop& workshop, Term term) {
    return workshop.is(term, "<=>", 2) || workshop.is(term, "==>", 2) ||
           workshop.is(term, "@", 2) || workshop.is(term, "pragma", 2);
}

void compile_rule(Workshop& workshop, const Sentence& sentence, std::uint32_t file) {
    RuleCompiler(workshop, sentence, file).compile(sentence.term);
}

void finish_rules(Program& program) {
    for (auto each = program.occurrences.rbegin(); each != program.occurrences.rend(); ++each) {
        Predicate& constraint = program.predicates[each->heads[0].constraint->number];
        each->next = std::exchange(constraint.occurrences, &*each);
    }
    for (Predicate& predicate : program.predicates) {
        if (predicate.sort == Predicate::Sort::constraint) {
            predicate.indexes.resize(std::max<std::size_t>(predicate.indexes.size(), 1));
            predicate.count_cell = program.store_cells++;
            for (Index& index : predicate.indexes) {
                index.cell = program.store_cells++;
            }
        }
    }
}

} // namespace cptrace::rules
