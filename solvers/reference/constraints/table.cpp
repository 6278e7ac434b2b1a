#include <cptrace/solvers/reference/constraints/table.hpp>

#include <cptrace/schema/error.hpp>

#include <map>

namespace cptrace::reference {
namespace {

class Table final : public Propagator {
public:
    Table(const Vars& variables, std::shared_ptr<const Tuples> tuples)
        : tuples_(std::move(tuples)), dead_(tuples_->count / 64 + 1) {
        for (std::size_t i = 0; i < variables.size(); ++i) {
            Column& column = columns_.emplace_back(Column{variables[i]});
            for (const Tuples::Entry& entry : tuples_->columns[i]) {
                column.candidates.push_back({entry.value, &entry, entry.blocks.front()});
            }
        }
    }

    void attach(const Store& /*store*/, Watches& watches) override {
        for (const Column& column : columns_) {
            watches.push_back({column.variable, on::domain});
        }
    }

    Outcome propagate(Store& store) override {
        if (started_ == 0 && !start(store)) {
            return Outcome::failed;
        }
        const Column* only_change = nullptr;
        std::size_t changes = 0;
        for (Column& column : columns_) {
            if (store.size(column.variable) != column.live().size()) {
                drop_tuples(store, column);
                only_change = &column;
                ++changes;
            }
        }
        std::size_t open = 0;
        for (Column& column : columns_) {
            // A column keeps its supports through its own change.
            const bool safe = changes == 0 || (changes == 1 && &column == only_change);
            if (!safe && !drop_values(store, column)) {
                return Outcome::failed;
            }
            open += store.fixed(column.variable) ? 0 : 1;
        }
        return open < 2 ? Outcome::entailed : Outcome::fixpoint;
    }

    [[nodiscard]] bool costly() const override { return true; }

private:
    struct Candidate {
        Value value;
        const Tuples::Entry* entry;
        /// Where its last support was found.
        Tuples::Block residue;
    };

    struct Column {
        Var variable;
        std::vector<Candidate> candidates;
        /// A cell: so many candidates at the front are gone from the domain.
        std::uint64_t gone = 0;

        std::span<Candidate> live() { return std::span(candidates).subspan(gone); }

        /// Moves to the front those that `is_gone` picks, and returns them.
        template <class Test>
        std::span<Candidate> retire(Store& store, const Test& is_gone) {
            const std::span<Candidate> before = live();
            std::size_t count = 0;
            for (Candidate& candidate : before) {
                if (is_gone(candidate)) {
                    std::swap(candidate, before[count++]);
                }
            }
            store.set(gone, gone + count);
            return before.first(count);
        }
    };

    bool start(Store& store) {
        store.set(started_, 1);
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            list_.clear();
            for (const Tuples::Entry& entry : tuples_->columns[i]) {
                list_.add(entry.value);
            }
            if (!store.keep(columns_[i].variable, list_.ranges())) {
                return false;
            }
        }
        return true;
    }

    void drop_tuples(Store& store, Column& column) {
        const std::span<Candidate> gone = column.retire(store, [&](const Candidate& candidate) {
            return !store.contains(column.variable, candidate.value);
        });
        if (gone.size() <= column.live().size()) {
            for (const Candidate& candidate : gone) {
                for (const auto [word, bits] : candidate.entry->blocks) {
                    store.set(dead_[word], dead_[word] | bits);
                }
            }
            return;
        }
        kept_.assign(dead_.size(), 0);
        for (const Candidate& candidate : column.live()) {
            for (const auto [word, bits] : candidate.entry->blocks) {
                kept_[word] |= bits;
            }
        }
        for (std::size_t word = 0; word < dead_.size(); ++word) {
            store.set(dead_[word], dead_[word] | ~kept_[word]);
        }
    }

    bool drop_values(Store& store, Column& column) {
        const auto alive = [&](Tuples::Block block) {
            return (block.bits & ~dead_[block.word]) != 0;
        };
        const std::span<Candidate> gone = column.retire(store, [&](Candidate& candidate) {
            if (alive(candidate.residue)) {
                return false;
            }
            const auto found = std::ranges::find_if(candidate.entry->blocks, alive);
            if (found == candidate.entry->blocks.end()) {
                return true;
            }
            candidate.residue = *found;
            return false;
        });
        if (gone.empty()) {
            return true;
        }
        if (column.live().size() == 1) {
            return store.assign(column.variable, column.live().front().value);
        }
        std::ranges::sort(gone, {}, &Candidate::value);
        list_.clear();
        for (const Candidate& candidate : gone) {
            list_.add(candidate.value);
        }
        return store.remove(column.variable, list_.ranges());
    }

    std::shared_ptr<const Tuples> tuples_;
    std::vector<Column> columns_;
    /// Cells: a bit for each tuple that has lost a value, and whether the domains hold only values
    /// of the table.
    std::vector<std::uint64_t> dead_;
    std::uint64_t started_ = 0;
    std::vector<std::uint64_t> kept_;
    RangeList list_;
};

} // namespace

Tuples::Tuples(std::span<const Value> cells, std::size_t arity) {
    if (arity == 0 || cells.size() % arity != 0) {
        throw Error("its table does not have one value for each variable in each row");
    }
    count = cells.size() / arity;
    for (std::size_t column = 0; column < arity; ++column) {
        std::map<Value, std::vector<Block>> blocks_of;
        for (std::size_t tuple = 0; tuple < count; ++tuple) {
            std::vector<Block>& blocks = blocks_of[saturated(cells[tuple * arity + column])];
            if (blocks.empty() || blocks.back().word != tuple / 64) {
                blocks.push_back({tuple / 64});
            }
            blocks.back().bits |= std::uint64_t{1} << (tuple % 64);
        }
        std::vector<Entry>& entries = columns.emplace_back();
        for (auto& [value, blocks] : blocks_of) {
            entries.push_back({value, std::move(blocks)});
        }
    }
}

PropagatorPtr table(const Vars& variables, std::shared_ptr<const Tuples> tuples) {
    if (variables.size() != tuples->columns.size()) {
        throw Error("its table does not have a column for each variable");
    }
    return std::make_unique<Table>(variables, std::move(tuples));
}

} // namespace cptrace::reference
