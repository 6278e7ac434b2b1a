// A constraint that is given by its tuples of integers, in order.
#pragma once

#include <cptrace/schema/range_set.hpp>

#include <filesystem>
#include <optional>
#include <string>

namespace cptrace::rules {

/// The greatest magnitude of a value in such a table.
inline constexpr std::int64_t largest_cell = 1'000'000'000;

/// A range for each column.
using Box = std::vector<Range>;
using Tuple = std::span<const std::int64_t>;

class NumberTable {
public:
    /// `cells` has one row after the other. A repeated row counts once. Throws Error if there is no
    /// row, if the last is cut short, or if a value is too large.
    NumberTable(Tuple cells, std::size_t arity);

    [[nodiscard]] std::size_t arity() const { return hull_.size(); }
    [[nodiscard]] std::size_t size() const { return cells_.size() / arity(); }
    [[nodiscard]] Tuple row(std::size_t position) const {
        return Tuple(cells_).subspan(position * arity(), arity());
    }
    [[nodiscard]] bool contains(Tuple tuple) const;

    /// The smallest box with all the rows.
    [[nodiscard]] const Box& hull() const { return hull_; }
    /// The same for the rows inside a box, which is what bounds consistency leaves of it.
    [[nodiscard]] std::optional<Box> hull_within(const Box& box) const;

    bool operator==(const NumberTable&) const = default;

private:
    std::vector<std::int64_t> cells_;
    Box hull_;
};

/// The box that has only this tuple.
[[nodiscard]] Box point(Tuple tuple);

struct NumberCsv {
    NumberTable table;
    std::vector<std::string> columns;
    /// Guesses that the user should know of.
    std::vector<std::string> notes;
};

/// As `parse_table` and `read_table`, but a column may have any number of values.
[[nodiscard]] NumberCsv parse_number_table(std::string_view text, const std::string& file);
[[nodiscard]] NumberCsv read_number_table(const std::filesystem::path& path);

} // namespace cptrace::rules
