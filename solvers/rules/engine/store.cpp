#include <cptrace/solvers/rules/engine/store.hpp>

#include <fmt/format.h>

namespace cptrace::rules {
namespace {

constexpr std::size_t first_table_size = 16;
/// A watcher's entry has here how many more may be added before the dead ones are swept out.
constexpr std::size_t watcher_allowance = Link::previous;

std::size_t link_cell(const Predicate& predicate, std::size_t index) {
    return Held::first_argument + predicate.arity + index;
}

Term key_hash(Term held, const Index& index) {
    std::uint64_t hash = 0;
    for (const std::uint32_t argument : index.arguments) {
        hash = hash_with(hash, Held::arguments(held)[argument]);
    }
    return Term::small(static_cast<std::uint32_t>(hash));
}

std::size_t bucket_of(Term table, Term hash) {
    return hash.value() & (table.size() - 1);
}

Term newest_of(std::span<const Term> heads) {
    return *std::ranges::max_element(heads, {},
                                     [](Term held) { return held[Held::serial].value(); });
}

/// A history is a count, and then an open hash table of firings. A firing is its hash, the rule's
/// number and the heads' serial numbers.
std::uint64_t firing_hash(const Rule& rule, std::span<const Term> heads) {
    std::uint64_t hash = mixed(0, rule.number);
    for (const Term held : heads) {
        hash = mixed(hash, held[Held::serial].bits());
    }
    return static_cast<std::uint32_t>(hash);
}

/// The first cell, from that of a hash on, that is empty or that `is_it` picks.
template <class Test>
std::size_t probe(Term history, std::uint64_t hash, const Test& is_it) {
    for (;; ++hash) {
        const std::size_t cell = 1 + (hash & (history.size() - 2));
        if (!history[cell] || is_it(history[cell])) {
            return cell;
        }
    }
}

} // namespace

Store::Store(const Program& program, Heap& heap, Walker& walker)
    : program_(program), heap_(heap), walker_(walker),
      root_(heap.blank_record(program.store_cells)) {
    for (const Predicate& predicate : program.predicates) {
        for (const Index& index : predicate.indexes) {
            root_[predicate.count_cell] = Term::small(0);
            root_[index.cell] = heap.blank_record(index.arguments.empty() ? 1 : first_table_size);
        }
    }
}

Term Store::create(const Predicate& predicate, const Term* arguments) {
    const Term held =
        heap_.allocate(Term::header(Kind::record, link_cell(predicate, predicate.indexes.size())));
    held[Held::state] = Held::fresh;
    held[Held::predicate] = Term::foreign(&predicate);
    held[Held::serial] = Term::small(created_++);
    held[Held::history] = Term();
    for (std::size_t i = 0; i < predicate.arity; ++i) {
        held[Held::first_argument + i] = resolved(arguments[i]);
    }
    for (std::size_t index = 0; index < predicate.indexes.size(); ++index) {
        held[link_cell(predicate, index)] = empty_list;
    }
    for (const std::uint32_t i : predicate.ground_arguments) {
        if (Held::arguments(held)[i].is_variable()) {
            throw Fault(fmt::format("argument {} of {} is unbound, but is declared with +", i + 1,
                                    program_.indicator(predicate)));
        }
    }
    return held;
}

void Store::enter(Term held) {
    const Predicate& predicate = Held::predicate_of(held);
    bool watching = false;
    for (const std::uint32_t i : predicate.watched_arguments) {
        watching = watch(held, Held::arguments(held)[i]) || watching;
    }
    heap_.set(held, Held::state, watching ? Held::watching : Held::inert);
    const std::size_t count = root_[predicate.count_cell].value() + 1;
    heap_.set(root_, predicate.count_cell, Term::small(count));
    for (std::size_t i = 0; i < predicate.indexes.size(); ++i) {
        const Index& index = predicate.indexes[i];
        if (count > root_[index.cell].size() && !index.arguments.empty()) {
            grow(predicate, i);
        }
        link(held, i, key_hash(held, index));
    }
}

void Store::remove(Term held) {
    if (held[Held::state] != Held::fresh) {
        const Predicate& predicate = Held::predicate_of(held);
        heap_.set(root_, predicate.count_cell,
                  Term::small(root_[predicate.count_cell].value() - 1));
        for (std::size_t index = 0; index < predicate.indexes.size(); ++index) {
            unlink(held, index);
        }
    }
    heap_.set(held, Held::state, Held::removed);
}

void Store::link(Term held, std::size_t index, Term hash) {
    const Predicate& predicate = Held::predicate_of(held);
    const Term table = root_[predicate.indexes[index].cell];
    const Term first = table[bucket_of(table, hash)];
    const Term made = heap_.record(held, first, Term(), hash);
    if (first) {
        heap_.set(first, Link::previous, made);
    }
    heap_.set(table, bucket_of(table, hash), made);
    heap_.set(held, link_cell(predicate, index), made);
}

void Store::unlink(Term held, std::size_t index) {
    const Predicate& predicate = Held::predicate_of(held);
    const Term own = held[link_cell(predicate, index)];
    if (own[Link::next]) {
        heap_.set(own[Link::next], Link::previous, own[Link::previous]);
    }
    if (own[Link::previous]) {
        heap_.set(own[Link::previous], Link::next, own[Link::next]);
    } else {
        const Term table = root_[predicate.indexes[index].cell];
        heap_.set(table, bucket_of(table, own[Link::hash]), own[Link::next]);
    }
}

/// The old links are left as they are, for the searches that stand on them.
void Store::grow(const Predicate& predicate, std::size_t index) {
    const std::uint32_t cell = predicate.indexes[index].cell;
    const Term old = root_[cell];
    heap_.set(root_, cell, heap_.blank_record(4 * old.size()));
    for (const Term first : std::span(old.cells(), old.size())) {
        for (Term each = first; each; each = each[Link::next]) {
            scratch_.push_back(each);
        }
        for (; !scratch_.empty(); scratch_.pop_back()) {
            link(scratch_.back()[Link::constraint], index, scratch_.back()[Link::hash]);
        }
    }
}

void Store::list(const Predicate& predicate, std::vector<Term>& found) const {
    const Term table = root_[predicate.indexes[0].cell];
    for (const Term first : std::span(table.cells(), has_any(predicate) ? table.size() : 0)) {
        for (Term each = first; each; each = each[Link::next]) {
            found.push_back(each[Link::constraint]);
        }
    }
}

/// Whether the term has any variable.
bool Store::watch(Term held, Term term) {
    if (!term.is_object()) {
        return false;
    }
    bool any = false;
    walker_.all_variables(term, [&](Term variable) {
        add_watcher(variable, held);
        return any = true;
    });
    return any;
}

void Store::add_watcher(Term variable, Term held) {
    constexpr std::int64_t least_allowance = 8;
    Term first = variable[Variable::watchers];
    if (first && first[Link::constraint] == held) {
        return;
    }
    std::int64_t allowance = first ? first[watcher_allowance].value() - 1 : least_allowance;
    if (allowance < 0) {
        for (; first; first = first[Link::next]) {
            if (Held::alive(first[Link::constraint])) {
                scratch_.push_back(first[Link::constraint]);
            }
        }
        allowance = least_allowance + std::ssize(scratch_);
        for (; !scratch_.empty(); scratch_.pop_back()) {
            first = heap_.record(scratch_.back(), first, Term::small(0));
        }
    }
    heap_.set(variable, Variable::watchers, heap_.record(held, first, Term::small(allowance)));
}

void Store::rebind(Term variable, std::vector<Term>& woken) {
    const Term value = resolved(variable);
    const auto wake_watchers = [&](Term of) {
        for (Term each = of[Variable::watchers]; each; each = each[Link::next]) {
            if (Held::alive(each[Link::constraint])) {
                woken.push_back(each[Link::constraint]);
            }
        }
    };
    const std::size_t first = woken.size();
    wake_watchers(variable);
    const std::size_t end = woken.size();
    if (value.is_variable() && end > first) {
        wake_watchers(value);
    }
    for (std::size_t at = end; at-- > first;) {
        const Term held = woken[at];
        const Predicate& predicate = Held::predicate_of(held);
        watch(held, value);
        for (std::size_t index = 0; index < predicate.indexes.size(); ++index) {
            const Term hash = key_hash(held, predicate.indexes[index]);
            if (hash != held[link_cell(predicate, index)][Link::hash]) {
                unlink(held, index);
                link(held, index, hash);
            }
        }
    }
}

bool Store::has_fired(const Rule& rule, std::span<const Term> heads) {
    const Term history = newest_of(heads)[Held::history];
    const auto is_it = [&](Term firing) {
        return firing[1] == Term::small(rule.number) &&
               std::equal(heads.begin(), heads.end(), &firing[2],
                          [](Term held, Term serial) { return held[Held::serial] == serial; });
    };
    return history && history[probe(history, firing_hash(rule, heads), is_it)];
}

void Store::note_firing(const Rule& rule, std::span<const Term> heads) {
    const auto add = [this](Term history, Term firing) {
        heap_.set(history, probe(history, firing[0].value(), [](Term /*other*/) { return false; }),
                  firing);
    };
    const Term keeper = newest_of(heads);
    const Term old = keeper[Held::history];
    const std::size_t count = old ? old[0].value() + 1 : 1;
    if (!old || 2 * count >= old.size()) {
        heap_.set(keeper, Held::history, heap_.blank_record(1 + std::bit_ceil(4 * count)));
        for (std::size_t cell = 1; old && cell < old.size(); ++cell) {
            if (old[cell]) {
                add(keeper[Held::history], old[cell]);
            }
        }
    }
    const Term firing = heap_.allocate(Term::header(Kind::record, 2 + heads.size()));
    firing[0] = Term::small(firing_hash(rule, heads));
    firing[1] = Term::small(rule.number);
    std::ranges::transform(heads, &firing[2], [](Term held) { return held[Held::serial]; });
    add(keeper[Held::history], firing);
    heap_.set(keeper[Held::history], 0, Term::small(count));
}

} // namespace cptrace::rules
