// A constraint that is given by its tuples, and the rules that propagate it.
#pragma once

#include <bit>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace cptrace::rules {

/// Some values of one column, by their positions in it.
using Mask = std::uint64_t;

inline constexpr std::size_t most_columns = 32;
inline constexpr std::size_t most_column_values = 64;
inline constexpr std::size_t most_rows = 100'000;

[[nodiscard]] constexpr Mask bit(std::size_t position) {
    return Mask{1} << position;
}

template <class Visit>
void for_each_bit(Mask mask, const Visit& visit) {
    for (; mask != 0; mask &= mask - 1) {
        visit(static_cast<std::size_t>(std::countr_zero(mask)));
    }
}

struct TableColumn {
    std::string name;
    /// In the order in which the rows bring them.
    std::vector<std::string> values;

    [[nodiscard]] Mask all() const { return values.empty() ? 0 : ~Mask{0} >> (64 - values.size()); }
};

/// For each column, the position of a value in it.
using TableRow = std::vector<std::uint16_t>;

class Table {
public:
    /// Throws Error for no column, or too many.
    explicit Table(std::vector<std::string> column_names);

    /// Takes a value for each column. A repeated row counts once. Throws Error past the limits.
    void add(std::span<const std::string> row);

    [[nodiscard]] const std::vector<TableColumn>& columns() const { return columns_; }
    [[nodiscard]] const std::set<TableRow>& rows() const { return rows_; }

private:
    std::vector<TableColumn> columns_;
    std::set<TableRow> rows_;
};

/// Once some values are gone, others go too. Both have a mask for each column.
struct TableRule {
    std::vector<Mask> premise;
    std::vector<Mask> conclusion;

    bool operator==(const TableRule&) const = default;
};

/// Such as `x = t, y in {f, u} -> z != t`.
[[nodiscard]] std::string describe(const Table& table, const TableRule& rule);

} // namespace cptrace::rules
