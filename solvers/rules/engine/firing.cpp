// The active constraint tries its occurrences in order. At each it looks for partners, by nested
// loops whose places are saved in a frame while a rule's body runs.
#include <cptrace/solvers/rules/engine/machine.hpp>

namespace cptrace::rules {
namespace {

/// The slots of such a frame. The link of each partner follows the active constraint.
enum SearchSlot : std::uint8_t { search_occurrence, search_active };

} // namespace

/// The active constraint is `heads_[0]`.
void Machine::activate(const Occurrence* occurrence, bool resuming, Continuation next) {
    const Term active = heads_[0];
    while (occurrence != nullptr) {
        if (recorder_ != nullptr && (!resuming || occurrence->heads.size() > 1)) [[unlikely]] {
            recorder_->attempt(*occurrence->rule);
        }
        resuming = find_partners(*occurrence, resuming);
        if (!resuming) {
            occurrence = occurrence->next;
            continue;
        }
        const Rule& rule = *occurrence->rule;
        if (!rule.commits_late) {
            apply(*occurrence);
        }
        if (rule.body->action != Goal::Action::proceed) {
            return start_body(*occurrence, next);
        }
        if (!Held::alive(active)) {
            return go_on(next);
        }
    }
    store_.insert(active);
    if (recorder_ != nullptr) {
        recorder_->suspend(active);
    }
    go_on(next);
}

void Machine::start_body(const Occurrence& occurrence, Continuation next) {
    const Rule& rule = *occurrence.rule;
    if (Held::alive(heads_[0])) {
        // Nothing looks for it in a guard, and a binding there is not to wake it.
        if (!rule.commits_late || program.checks_guards) {
            store_.insert(heads_[0]);
        }
        next = {&resume_goal, new_frame(next, search_active + occurrence.heads.size())};
        Term* const saved = &next.frame[Activation::first_slot];
        saved[search_occurrence] = Term::foreign(&occurrence);
        saved[search_active] = heads_[0];
        for (std::size_t level = 1; level < occurrence.heads.size(); ++level) {
            saved[search_active + level] = links_[level];
        }
    }
    if (rule.commits_late) {
        push_choice(next, false);
        cause_ = recorder_ != nullptr ? Recorder::cause_of(rule) : cause_;
    }
    const Term frame = new_frame(next, rule.slots);
    for (std::size_t slot = 0; slot < rule.slots; ++slot) {
        frame[Activation::first_slot + slot] = slot < rule.filled_slots ? slots_[slot] : Term();
    }
    go_on({rule.body, frame});
}

const Occurrence& Machine::load_search(Term frame) {
    const Term* const saved = &frame[Activation::first_slot];
    const auto& occurrence = saved[search_occurrence].as<Occurrence>();
    heads_[0] = saved[search_active];
    for (std::size_t level = 1; level < occurrence.heads.size(); ++level) {
        links_[level] = saved[search_active + level];
        heads_[level] = links_[level][Link::constraint];
    }
    return occurrence;
}

void Machine::resume() {
    const Occurrence& occurrence = load_search(now_.frame);
    if (Held::alive(heads_[0])) {
        activate(&occurrence, true, after(now_.frame));
    } else {
        go_on(after(now_.frame));
    }
}

/// A guard that binds variables may have woken rules that removed a head, or fired this one.
bool Machine::commit() {
    const Term frame = now_.frame;
    const Term search = frame[Activation::next_frame];
    const Occurrence& occurrence = load_search(search);
    if (!std::all_of(heads_.begin(), heads_.begin() + occurrence.heads.size(), Held::alive) ||
        (needs_history(occurrence) &&
         Store::has_fired(*occurrence.rule, written_heads(occurrence)))) {
        return false;
    }
    const std::int64_t height = frame[Activation::cut_height].value() - 1;
    if (program.checks_guards && heap.has_bound_watched(choices_[height].mark)) {
        return false;
    }
    cut(height);
    apply(occurrence);
    heap.set(frame, Activation::cause, cause_);
    heap.set(frame, Activation::cut_height, Term::small(height));
    store_.insert(heads_[0]);
    if (!Held::alive(heads_[0])) {
        heap.set(frame, Activation::next_goal, search[Activation::next_goal]);
        heap.set(frame, Activation::next_frame, search[Activation::next_frame]);
    }
    now_.goal = now_.goal->next;
    return true;
}

/// Whether `heads_` and `slots_` now hold a match that the guard's tests and the history allow.
/// When it is resuming, it goes on after the partners in `links_`.
[[gnu::always_inline]] inline bool Machine::find_partners(const Occurrence& occurrence,
                                                          bool resuming) {
    const Head* const heads = occurrence.heads.data();
    const std::size_t last = occurrence.heads.size() - 1;
    budget.spend();
    if (last == 0) {
        return !resuming && accepts(heads[0], 0, heads_[0]) && may_fire(occurrence);
    }
    for (std::size_t level = 1; level <= last; ++level) {
        if (!store_.has_any(*heads[level].constraint)) {
            return false;
        }
    }
    if (!accepts(heads[0], 0, heads_[0])) {
        return false;
    }
    std::size_t level = 1;
    while (resuming && level < last && accepts(heads[level], level, heads_[level])) {
        ++level;
    }
    Term link = resuming ? links_[level][Link::next] : candidates(heads[1]);
    while (link || level > 1) {
        budget.spend();
        if (!link) {
            link = links_[--level];
        } else if (accepts(heads[level], level, link[Link::constraint])) {
            links_[level] = link;
            if (level < last) {
                link = candidates(heads[++level]);
                continue;
            }
            if (may_fire(occurrence)) {
                return true;
            }
        }
        link = link[Link::next];
    }
    return false;
}

[[gnu::always_inline]] inline bool Machine::accepts(const Head& head, std::size_t level,
                                                    Term held) {
    if (!Held::alive(held) || &Held::predicate_of(held) != head.constraint) {
        return false;
    }
    for (std::size_t earlier = 0; head.may_repeat && earlier < level; ++earlier) {
        if (heads_[earlier] == held) {
            return false;
        }
    }
    heads_[level] = held;
    return unifier.match(head.arguments, Held::arguments(held), head.constraint->arity,
                         slots_.data()) &&
           (head.filters.empty() || passes_filters(head));
}

bool Machine::passes(const Goal* tests) {
    while (tests->action < Goal::Action::fail) {
        testing_ = tests;
        tests = holds(*tests, slots_.data()) ? tests->next : tests->other;
    }
    testing_ = nullptr;
    return tests->action == Goal::Action::proceed;
}

/// A fault is left for the guard itself to meet, which it may never do.
bool Machine::passes_filters(const Head& head) try {
    return std::ranges::all_of(head.filters, [this](const Goal* tests) { return passes(tests); });
} catch (const Fault&) {
    testing_ = nullptr;
    return true;
}

Term Machine::candidates(const Head& head) {
    if (head.shared_slot && slots_[*head.shared_slot].is_variable()) {
        return slots_[*head.shared_slot][Variable::watchers];
    }
    const Index& index = head.constraint->indexes[head.index];
    const Heap::Mark mark = heap.mark();
    std::uint64_t hash = 0;
    for (const std::uint32_t argument : index.arguments) {
        hash = hash_with(hash, unifier.build(head.arguments[argument], slots_.data()));
    }
    heap.undo(mark);
    return store_.bucket(index, hash);
}

/// Constraints that never wake meet once in a rule, when the newest of them is active. So they
/// need no history.
[[gnu::always_inline]] inline bool Machine::may_fire(const Occurrence& occurrence) {
    const Rule& rule = *occurrence.rule;
    if (rule.tests != nullptr) {
        const Heap::Mark mark = heap.mark();
        if (!passes(rule.tests)) {
            heap.undo(mark);
            return false;
        }
    }
    if (!rule.has_history) {
        return true;
    }
    store_.insert(heads_[0]);
    if (needs_history(occurrence)) {
        return !Store::has_fired(rule, written_heads(occurrence));
    }
    return std::all_of(
        heads_.begin() + 1, heads_.begin() + occurrence.heads.size(),
        [&](Term held) { return held[Held::serial].value() < heads_[0][Held::serial].value(); });
}

bool Machine::needs_history(const Occurrence& occurrence) const {
    return occurrence.rule->has_history &&
           (!occurrence.rule->fires_in_order ||
            std::any_of(heads_.begin(), heads_.begin() + occurrence.heads.size(),
                        [](Term held) { return held[Held::state] != Held::inert; }));
}

std::span<const Term> Machine::written_heads(const Occurrence& occurrence) {
    for (std::size_t level = 0; level < occurrence.heads.size(); ++level) {
        written_[occurrence.heads[level].position] = heads_[level];
    }
    return {written_.data(), occurrence.heads.size()};
}

/// All of a firing but its body.
void Machine::apply(const Occurrence& occurrence) {
    const Rule& rule = *occurrence.rule;
    ++firings[rule.number];
    if (needs_history(occurrence)) {
        store_.note_firing(rule, written_heads(occurrence));
    }
    for (std::size_t level = 0; level < occurrence.heads.size(); ++level) {
        if (occurrence.heads[level].removed) {
            store_.remove(heads_[level]);
        }
    }
    if (recorder_ != nullptr) {
        cause_ = recorder_->firing(rule, written_heads(occurrence));
    }
}

} // namespace cptrace::rules
