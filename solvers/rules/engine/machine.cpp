#include <cptrace/solvers/rules/engine/machine.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/terms/numbers.hpp>
#include <cptrace/solvers/rules/terms/writer.hpp>

#include <utility>

namespace cptrace::rules {
namespace {

/// The slots of a frame that has other clauses to try, and of one that wakes constraints.
enum RetrySlot : std::uint8_t { retry_predicate, retry_clause, retry_arguments };
enum WakeSlot : std::uint8_t { wake_list, wake_variable, wake_slots };

Term* slots_of(Term frame) {
    return &frame[Activation::first_slot];
}

bool is_older(Term a, Term b) {
    return a[Held::serial].value() < b[Held::serial].value();
}

} // namespace

Machine::Machine(Program& compiled, std::uint64_t most_bytes, Recorder* recorder)
    : program(compiled), heap(most_bytes), database(most_bytes), firings(program.rules.size()),
      calls(program.predicates.size()), recorder_(recorder), slots_(program.most_filled_slots) {
    arithmetic.prefer_rationals = program.prefer_rationals;
    unifier.notes_all = recorder != nullptr;
    for (const Term functor : program.dynamic_functors) {
        database.declare(functor);
    }
    for (const StoredTerm& stored : program.dynamic_clauses) {
        database.add(stored.load(heap), walker, false);
    }
    if (recorder_ != nullptr) {
        cause_ = recorder_->query_cause();
    }
    site_ = program.query.body;
    now_ = {program.query.body, new_frame({site_}, program.query.slots)};
    for (std::size_t slot = 0; slot < program.query.slots; ++slot) {
        const bool named = slot < program.query.names.size();
        slots_of(now_.frame)[slot] = named ? heap.variable() : Term();
        if (named && recorder_ != nullptr) {
            recorder_->declare(slots_of(now_.frame)[slot], program.query.names[slot]);
        }
    }
}

bool Machine::next_answer() {
    try {
        return (!std::exchange(started_, true) || backtrack()) && run();
    } catch (const Fault& fault) {
        const Goal* const goal = testing_ != nullptr ? testing_ : now_.goal;
        throw Error(program.describe((goal->place.line != 0 ? goal : site_)->place) + ": " +
                    fault.what());
    }
}

std::vector<Term> Machine::query_values() {
    return {slots_of(now_.frame), slots_of(now_.frame) + program.query.names.size()};
}

std::vector<Term> Machine::constraints(const Predicate* only) {
    std::vector<Term> found;
    for (std::size_t i = 0; i < (only != nullptr ? 1 : program.predicates.size()); ++i) {
        const Predicate& predicate = only != nullptr ? *only : program.predicates[i];
        if (predicate.sort == Predicate::Sort::constraint) {
            store_.list(predicate, found);
        }
    }
    budget.spend(std::ssize(found));
    std::ranges::sort(found, is_older);
    for (Term& each : found) {
        each = goal_term(Held::predicate_of(each), Held::arguments(each));
    }
    return found;
}

Term Machine::goal_term(const Predicate& predicate, const Term* arguments) {
    return predicate.arity == 0 ? Term::atom(predicate.name)
                                : heap.make(Term::functor(predicate.name, predicate.arity),
                                            {arguments, predicate.arity});
}

bool Machine::run() {
    while (now_.goal->action != Goal::Action::answer) {
        if (heap.collection_due()) [[unlikely]] {
            collect();
        }
        if (recorder_ != nullptr) [[unlikely]] {
            called_ = nullptr;
            recorder_->serve(cause_ = now_.frame[Activation::cause]);
        }
        if (!step()) {
            if (recorder_ != nullptr && recorder_->would_leave_branch()) {
                report_failure();
            }
            if (!backtrack()) {
                return false;
            }
        }
    }
    if (recorder_ != nullptr) {
        recorder_->solution();
    }
    return true;
}

[[gnu::always_inline]] inline bool Machine::step() {
    using enum Goal::Action;
    const Goal& goal = *now_.goal;
    Term* const slots = slots_of(now_.frame);
    switch (goal.action) {
    case compare:
    case test: {
        const Goal* const next = holds(goal, slots) ? goal.next : goal.other;
        now_.goal = next != nullptr ? next : &goal;
        return next != nullptr;
    }
    case unify:
    case evaluate: {
        const Term value = goal.action == unify ? unifier.build(goal.arguments[1], slots)
                                                : unifier.evaluate(goal.arguments[1], slots);
        return unifier.unify(goal.arguments[0], value, slots) && settle(after_goal());
    }
    case call:
        site_ = goal.place.line != 0 ? &goal : site_;
        for (std::size_t i = 0; i < goal.predicate->arity; ++i) {
            arguments_[i] = unifier.build(goal.arguments[i], slots);
        }
        return this->call(*goal.predicate, after_goal());
    case proceed:
        go_on(after(now_.frame));
        return true;
    case try_first:
        unifier.fill(slots, goal.slot, Term::small(std::ssize(choices_)));
        [[fallthrough]];
    case choose:
        push_choice({goal.other, now_.frame}, goal.action == choose);
        if (recorder_ != nullptr && goal.action == choose && goal.place.line != 0) {
            recorder_->announce_choices();
        }
        break;
    case cut_to_slot:
    case cut_above_slot:
        this->cut(slots[goal.slot].value() + (goal.action == cut_above_slot ? 1 : 0));
        break;
    case cut:
        this->cut(now_.frame[Activation::cut_height].value());
        break;
    case commit:
        return this->commit();
    case retry: {
        const auto& predicate = slots[retry_predicate].as<Predicate>();
        std::copy_n(slots + retry_arguments, predicate.arity, arguments_.begin());
        called_ = &predicate;
        return call_clauses(predicate, slots[retry_clause].value(), after(now_.frame));
    }
    case resume:
        this->resume();
        return true;
    case wake:
        wake_next();
        return true;
    default:
        return false;
    }
    now_.goal = goal.next;
    return true;
}

/// A last goal leaves its frame behind, so that a loop takes no memory.
Machine::Continuation Machine::after_goal() const {
    const Goal* const next = now_.goal->next;
    return next->action == Goal::Action::proceed ? after(now_.frame)
                                                 : Continuation{next, now_.frame};
}

Term Machine::new_frame(Continuation next, std::size_t slots) {
    const Term frame = heap.allocate(Term::header(Kind::record, Activation::first_slot + slots));
    frame[Activation::next_goal] = Term::foreign(next.goal);
    frame[Activation::next_frame] = next.frame;
    frame[Activation::cause] = cause_;
    frame[Activation::cut_height] = Term::small(std::ssize(choices_));
    return frame;
}

void Machine::push_choice(Continuation alternative, bool decides) {
    choices_.push_back({alternative, heap.mark()});
    heap.protect(choices_.back().mark);
    if (recorder_ != nullptr) {
        recorder_->add_choice(decides);
    }
}

void Machine::cut(std::size_t height) {
    if (height >= choices_.size()) {
        return;
    }
    heap.protect(height == 0 ? heap.bottom() : choices_[height - 1].mark);
    heap.tidy(choices_[height].mark);
    choices_.resize(height);
    if (recorder_ != nullptr) {
        recorder_->cut_choices(height);
    }
}

bool Machine::backtrack() {
    budget.spend();
    unifier.bound.clear();
    if (choices_.empty()) {
        return false;
    }
    if (recorder_ != nullptr) {
        recorder_->back_to_latest();
    }
    heap.undo(choices_.back().mark);
    go_on(choices_.back().alternative);
    cut(choices_.size() - 1);
    return true;
}

/// Names the goal that failed or, within the built-in clauses, the user's call of them.
void Machine::report_failure() {
    const Goal& goal = *now_.goal;
    if (called_ == nullptr && goal.predicate != nullptr) {
        called_ = goal.predicate;
        for (std::size_t i = 0; i < called_->arity; ++i) {
            arguments_[i] = unifier.build(goal.arguments[i], slots_of(now_.frame));
        }
    }
    const bool own = goal.place.line != 0 || (called_ != nullptr && called_->place.line != 0);
    if (!own && site_->predicate != nullptr) {
        return recorder_->failure(cause_, program.atoms.atom(program.indicator(*site_->predicate)),
                                  false);
    }
    recorder_->failure(cause_,
                       called_ != nullptr ? goal_term(*called_, arguments_.data())
                                          : program.atoms.atom("fail"),
                       true);
}

void Machine::collect() {
    constexpr std::size_t words_to_a_step = 64;
    budget.spend(static_cast<std::int64_t>(heap.words() / words_to_a_step));
    std::vector<Heap::Mark*> marks;
    marks.reserve(choices_.size());
    for (Choice& choice : choices_) {
        marks.push_back(&choice.mark);
    }
    heap.thin_trail(marks);
    heap.collect([this] {
        heap.keep(now_.frame);
        store_.keep_roots();
        for (Choice& choice : choices_) {
            heap.keep(choice.alternative.frame);
        }
    });
    for (Heap::Mark* const mark : marks) {
        mark->top = heap.mark().top;
    }
}

bool Machine::holds(const Goal& test, Term* slots) {
    if (test.action == Goal::Action::test) {
        std::array<Term, 2> arguments;
        for (std::size_t i = 0; i < test.predicate->arity; ++i) {
            arguments[i] = resolved(unifier.build(test.arguments[i], slots));
        }
        return test.predicate->builtin.function(*this, arguments.data());
    }
    const Term right = unifier.evaluate(test.arguments[1], slots);
    if (test.action == Goal::Action::define) {
        slots[test.arguments[0].slot] = right;
        return true;
    }
    const Term left = unifier.evaluate(test.arguments[0], slots);
    const std::int64_t order = left.is_small() && right.is_small() ? left.value() - right.value()
                                                                   : compare_numbers(left, right);
    return (test.orders & (order < 0 ? 1U : order == 0 ? 2U : 4U)) != 0;
}

bool Machine::call(const Predicate& predicate, Continuation next) {
    budget.spend();
    called_ = &predicate;
    switch (predicate.sort) {
    case Predicate::Sort::constraint:
        heads_[0] = store_.create(predicate, arguments_.data());
        if (recorder_ != nullptr) {
            recorder_->post(cause_, heads_[0], goal_term(predicate, arguments_.data()));
        }
        activate(predicate.occurrences, false, next);
        return true;
    case Predicate::Sort::clauses:
        ++calls[predicate.number];
        return call_clauses(predicate, 0, next);
    case Predicate::Sort::builtin:
        for (Term& argument : std::span(arguments_).first(predicate.arity)) {
            argument = resolved(argument);
        }
        return predicate.builtin.function(*this, arguments_.data()) && settle(next);
    case Predicate::Sort::meta_call:
        return call_term(predicate.arity - 1, next);
    default:
        if (!database.has(Term::functor(predicate.name, predicate.arity))) {
            throw Fault(undefined_text(program, Term::functor(predicate.name, predicate.arity)));
        }
        return call_helper("$dynamic", {goal_term(predicate, arguments_.data())}, next);
    }
}

bool Machine::call_helper(std::string_view name, std::initializer_list<Term> arguments,
                          Continuation next) {
    std::ranges::copy(arguments, arguments_.begin());
    return call(
        *program.built_in.at(Term::functor(program.atoms.intern(name), arguments.size()).bits()),
        next);
}

bool Machine::call_term(std::size_t extra, Continuation next) {
    Term goal = resolved(arguments_[0]);
    for (; goal.has(Term::functor(Atom::colon, 2)); budget.spend()) {
        goal = resolved(goal[1]);
    }
    if (!goal.is_callable() || goal.arity() + extra > most_arguments) {
        throw Fault(goal.is_variable()
                        ? "a goal is an unbound variable"
                        : term_text(program.atoms, goal, {.most_length = 60}) + " is no goal");
    }
    if (extra > 0) {
        const Term closure = goal;
        goal = heap.allocate(Term::functor(closure.name(), closure.arity() + extra));
        for (std::size_t i = 0; i < goal.size(); ++i) {
            goal[i] = i < closure.arity() ? closure[i] : arguments_[1 + i - closure.arity()];
        }
    }
    const Predicate* const predicate = program.find(goal.functor());
    if (predicate == nullptr && database.has(goal.functor())) {
        return call_helper("$dynamic", {goal}, next);
    }
    if (predicate == nullptr && !is_reserved(program.atoms, goal.functor())) {
        throw Fault(undefined_text(program, goal.functor()));
    }
    if (predicate == nullptr || predicate->sort == Predicate::Sort::meta_call) {
        return call_helper("$control", {goal, Term::small(std::ssize(choices_))}, next);
    }
    for (std::size_t i = 0; i < goal.arity(); ++i) {
        arguments_[i] = goal[i];
    }
    return call(*predicate, next);
}

/// It leaves a choice only if a later clause can match the first argument.
bool Machine::call_clauses(const Predicate& predicate, std::size_t first, Continuation next) {
    const Term key = predicate.arity == 0 ? Term() : key_of(resolved(arguments_[0]));
    const auto may_match = [key](const Clause& clause) {
        return !key || !clause.key || clause.key == key;
    };
    const auto end = predicate.clauses.end();
    const auto clause = std::find_if(predicate.clauses.begin() + first, end, may_match);
    if (clause == end) {
        return false;
    }
    const Term height = Term::small(std::ssize(choices_));
    if (const auto later = std::find_if(clause + 1, end, may_match); later != end) {
        const Term retry = new_frame(next, retry_arguments + predicate.arity);
        slots_of(retry)[retry_predicate] = Term::foreign(&predicate);
        slots_of(retry)[retry_clause] = Term::small(later - predicate.clauses.begin());
        std::copy_n(arguments_.begin(), predicate.arity, slots_of(retry) + retry_arguments);
        push_choice({&retry_goal, retry}, true);
    }
    const Term frame = new_frame(next, clause->slots);
    frame[Activation::cut_height] = height;
    std::fill_n(slots_of(frame), clause->slots, Term());
    for (std::size_t i = 0; i < predicate.arity; ++i) {
        if (!unifier.unify(clause->head[i], arguments_[i], slots_of(frame))) {
            return false;
        }
    }
    return settle({clause->body, frame});
}

/// As in SWI-Prolog, a variable's constraints wake in the order of their declarations, oldest
/// first.
bool Machine::settle(Continuation next) {
    for (std::size_t i = 0; recorder_ != nullptr && i < unifier.bound.size(); ++i) {
        recorder_->binding(cause_, unifier.bound[i]);
    }
    for (; !unifier.bound.empty(); unifier.bound.pop_back()) {
        const Term variable = unifier.bound.back();
        woken_.clear();
        store_.rebind(variable, woken_);
        if (woken_.empty()) {
            continue;
        }
        budget.spend(std::ssize(woken_));
        std::ranges::sort(woken_, {}, [](Term held) {
            return std::pair(Held::predicate_of(held).number, held[Held::serial].value());
        });
        woken_.erase(std::unique(woken_.begin(), woken_.end()), woken_.end());
        next = {&wake_goal, new_frame(next, wake_slots)};
        slots_of(next.frame)[wake_list] = heap.list(woken_);
        slots_of(next.frame)[wake_variable] = variable;
    }
    go_on(next);
    return true;
}

void Machine::wake_next() {
    Term* const slots = slots_of(now_.frame);
    const Term list = slots[wake_list];
    unifier.fill(slots, wake_list, list[1]);
    const Continuation next = list[1] == empty_list ? after(now_.frame) : now_;
    heads_[0] = list[0];
    if (!Held::alive(heads_[0])) {
        return go_on(next);
    }
    if (recorder_ != nullptr) {
        recorder_->awake(heads_[0], slots[wake_variable]);
    }
    activate(Held::predicate_of(heads_[0]).occurrences, false, next);
}

} // namespace cptrace::rules
