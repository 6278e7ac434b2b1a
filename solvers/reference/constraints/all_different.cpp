// Variables that all have different values.
#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {
namespace {

class OnValues : public Propagator {
public:
    explicit OnValues(Vars variables) : variables_(std::move(variables)) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, variables_, on::value);
    }

    Outcome propagate(Store& store) override {
        std::uint64_t settled = settled_;
        for (std::size_t i = settled; i < variables_.size();) {
            if (!store.fixed(variables_[i])) {
                ++i;
                continue;
            }
            const Value value = store.value(variables_[i]);
            std::swap(variables_[i], variables_[settled]);
            i = ++settled;
            for (const Var other : std::span(variables_).subspan(settled)) {
                if (!store.remove(other, value)) {
                    return Outcome::failed;
                }
            }
        }
        store.set(settled_, settled);
        return open().size() < 2 ? Outcome::entailed : Outcome::fixpoint;
    }

protected:
    [[nodiscard]] std::span<const Var> open() const {
        return std::span(variables_).subspan(settled_);
    }

private:
    Vars variables_;
    /// A cell: the variables before it are fixed, and the others have lost their values.
    std::uint64_t settled_ = 0;
};

/// A square matrix of bits.
class BitMatrix {
public:
    void reset(std::size_t size) {
        size_ = size;
        width_ = size / 64 + 1;
        words_.assign(size * width_, 0);
    }
    void add(std::size_t i, std::size_t j) {
        words_[i * width_ + j / 64] |= std::uint64_t{1} << (j % 64);
    }
    [[nodiscard]] bool has(std::size_t i, std::size_t j) const {
        return ((words_[i * width_ + j / 64] >> (j % 64)) & 1U) != 0;
    }
    /// Makes it transitive, by Warshall's method.
    void close() {
        for (std::size_t via = 0; via < size_; ++via) {
            for (std::size_t i = 0; i < size_; ++i) {
                for (std::size_t word = 0; word < width_ && has(i, via); ++word) {
                    words_[i * width_ + word] |= words_[via * width_ + word];
                }
            }
        }
    }

private:
    std::size_t size_ = 0;
    std::size_t width_ = 0;
    std::vector<std::uint64_t> words_;
};

/// Régin's method. Each variable gets a value of its own. Another can take that value only if its
/// owner can move on, by a chain of such moves that ends at a free value or at the taker's own.
///
/// A variable with as many values as there are variables always finds one, so it is left out of the
/// matching. That keeps large domains cheap.
class OnDomains final : public OnValues {
public:
    using OnValues::OnValues;

    void attach(const Store& store, Watches& watches) override {
        const std::size_t first = watches.size();
        OnValues::attach(store, watches);
        for (Watch& watch : std::span(watches).subspan(first)) {
            watch.events = on::domain;
        }
    }

    Outcome propagate(Store& store) override {
        if (const Outcome outcome = OnValues::propagate(store); outcome != Outcome::fixpoint) {
            return outcome;
        }
        tight_.clear();
        loose_.clear();
        for (const Var x : open()) {
            (store.size(x) < open().size() ? tight_ : loose_).push_back(x);
        }
        matched_.assign(tight_.size(), unmatched);
        for (std::size_t i = 0; i < tight_.size(); ++i) {
            visited_.assign(tight_.size(), false);
            if (!augment(store, i)) {
                return Outcome::failed;
            }
        }
        find_moves(store);
        return unless_failed(prune(store), Outcome::fixpoint);
    }

    [[nodiscard]] bool costly() const override { return true; }

private:
    static constexpr Value unmatched = INT64_MAX;

    /// Gives variable i a value, moving others on if it has to.
    bool augment(const Store& store, std::size_t i) {
        visited_[i] = true;
        for (const Value value : store.values(tight_[i])) {
            if (std::ranges::find(matched_, value) == matched_.end()) {
                matched_[i] = value;
                return true;
            }
        }
        for (std::size_t owner = 0; owner < tight_.size(); ++owner) {
            const Value value = matched_[owner];
            if (!visited_[owner] && store.contains(tight_[i], value) && augment(store, owner)) {
                matched_[i] = value;
                return true;
            }
        }
        return false;
    }

    /// i moves to j if it can take j's value. The last position stands for the free values.
    void find_moves(const Store& store) {
        const std::size_t count = tight_.size();
        moves_.reset(count + 1);
        for (std::size_t i = 0; i < count; ++i) {
            std::uint64_t taken = 0;
            for (std::size_t j = 0; j < count; ++j) {
                if (store.contains(tight_[i], matched_[j])) {
                    moves_.add(i, j);
                    ++taken;
                }
            }
            if (store.size(tight_[i]) > taken) {
                moves_.add(i, count);
            }
        }
        moves_.close();
    }

    bool prune(Store& store) const {
        for (std::size_t owner = 0; owner < tight_.size(); ++owner) {
            if (moves_.has(owner, tight_.size())) {
                continue;
            }
            for (std::size_t i = 0; i < tight_.size(); ++i) {
                if (!moves_.has(owner, i) && !store.remove(tight_[i], matched_[owner])) {
                    return false;
                }
            }
            if (!std::ranges::all_of(loose_,
                                     [&](Var x) { return store.remove(x, matched_[owner]); })) {
                return false;
            }
        }
        return true;
    }

    Vars tight_;
    Vars loose_;
    std::vector<Value> matched_;
    std::vector<bool> visited_;
    BitMatrix moves_;
};

} // namespace

PropagatorPtr all_different(Vars variables) {
    return std::make_unique<OnValues>(std::move(variables));
}

PropagatorPtr all_different_on_domains(Vars variables) {
    return std::make_unique<OnDomains>(std::move(variables));
}

} // namespace cptrace::reference
