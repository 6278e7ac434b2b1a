#include <cptrace/solvers/reference/constraints/binary_table.hpp>

#include <map>

namespace cptrace::reference {
namespace {

/// For each value of one column, the values that it allows in the other.
std::map<Value, RangeSet> partners(const Pairs& pairs, bool of_x) {
    std::map<Value, RangeSet> sets;
    for (const auto& [x, y] : pairs) {
        const Range partner{of_x ? y : x, of_x ? y : x};
        if (std::min(x, y) >= -largest_value && std::max(x, y) <= largest_value) {
            sets[of_x ? x : y].add({&partner, 1});
        }
    }
    return sets;
}

class OnProducts : public Propagator {
public:
    OnProducts(Var x, Var y, std::vector<Product> products)
        : x_(x), y_(y), products_(std::move(products)) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, std::array{x_, y_}, on::domain);
    }
    [[nodiscard]] bool costly() const override { return true; }

protected:
    /// How many of y's values a product allows, or 0 if it meets no value of x.
    [[nodiscard]] std::uint64_t offered(const Store& store, const Product& product) {
        list_.clear();
        for (const Range& range :
             store.meets(x_, product.x.ranges()) ? product.y.ranges() : Ranges()) {
            store.list(y_, list_, range);
        }
        return count_values(list_.ranges());
    }

    /// Each of the values of x that are kept allows at least `fewest` of those of y.
    Outcome keep(Store& store, const RangeSet& x, const RangeSet& y, std::uint64_t fewest) const {
        if (!store.keep(x_, x.ranges()) || !store.keep(y_, y.ranges())) {
            return Outcome::failed;
        }
        return fewest == store.size(y_) ? Outcome::entailed : Outcome::fixpoint;
    }

    Var x_;
    Var y_;
    std::vector<Product> products_;

private:
    RangeList list_;
};

class ByRows final : public OnProducts {
public:
    using OnProducts::OnProducts;

    Outcome propagate(Store& store) override {
        RangeSet x;
        RangeSet y;
        std::uint64_t fewest = UINT64_MAX;
        for (const Product& row : products_) {
            if (const std::uint64_t count = offered(store, row); count > 0) {
                x.add(row.x.ranges());
                y.add(row.y.ranges());
                fewest = std::min(fewest, count);
            }
        }
        return keep(store, x, y, fewest);
    }
};

/// A line moves over x, and counts the values of y in the live rectangles that it crosses.
class BySweep final : public OnProducts {
public:
    BySweep(Var x, Var y, std::vector<Product> rectangles)
        : OnProducts(x, y, std::move(rectangles)), heights_(products_.size()) {
        for (std::size_t i = 0; i < products_.size(); ++i) {
            edges_.push_back({products_[i].x.min(), true, i});
            edges_.push_back({products_[i].x.max() + 1, false, i});
        }
        std::ranges::sort(edges_, {}, &Edge::at);
    }

    Outcome propagate(Store& store) override {
        RangeSet x;
        RangeSet y;
        std::uint64_t fewest = UINT64_MAX;
        std::uint64_t crossed = 0;
        Value line = 0;
        for (const auto [at, opens, rectangle] : edges_) {
            if (crossed > 0 && line < at) {
                const Range swept{line, at - 1};
                x.add({&swept, 1});
                fewest = store.meets(x_, swept) ? std::min(fewest, crossed) : fewest;
            }
            line = at;
            std::uint64_t& height = heights_[rectangle];
            if (opens) {
                height = offered(store, products_[rectangle]);
                y.add(height > 0 ? products_[rectangle].y.ranges() : Ranges());
            }
            crossed = opens ? crossed + height : crossed - height;
        }
        return keep(store, x, y, fewest);
    }

private:
    struct Edge {
        Value at;
        bool opens;
        std::size_t rectangle;
    };

    std::vector<Edge> edges_;
    std::vector<std::uint64_t> heights_;
};

} // namespace

std::vector<Product> rows_of(const Pairs& pairs) {
    std::vector<Product> rows;
    std::map<Pairs, std::size_t> row_of;
    for (const auto& [x, allowed] : partners(pairs, true)) {
        Pairs key;
        for (const Range& range : allowed.ranges()) {
            key.emplace_back(range.low, range.high);
        }
        const auto [row, added] = row_of.try_emplace(std::move(key), rows.size());
        if (added) {
            rows.push_back({{}, allowed});
        }
        rows[row->second].x.add(RangeSet{{x, x}}.ranges());
    }
    return rows;
}

std::vector<Product> rectangles_of(const Pairs& pairs) {
    std::map<std::pair<Value, Value>, RangeSet> by_run;
    for (const auto& [y, allowed] : partners(pairs, false)) {
        for (const Range& run : allowed.ranges()) {
            by_run[{run.low, run.high}].add(RangeSet{{y, y}}.ranges());
        }
    }
    std::vector<Product> rectangles;
    rectangles.reserve(by_run.size());
    for (auto& [run, y] : by_run) {
        rectangles.push_back({{{run.first, run.second}}, std::move(y)});
    }
    return rectangles;
}

PropagatorPtr table_by_rows(Var x, Var y, const Pairs& pairs) {
    return std::make_unique<ByRows>(x, y, rows_of(pairs));
}

PropagatorPtr table_by_sweep(Var x, Var y, const Pairs& pairs) {
    return std::make_unique<BySweep>(x, y, rectangles_of(pairs));
}

} // namespace cptrace::reference
