// One of the tables that grow with the run, for the cursors of a query to share.
#pragma once

#include <cptrace/analyzers/sql/scan.hpp>
#include <cptrace/tracer/sqlite/database.hpp>

namespace cptrace::sql {

/// A join may scan a table once for each row of another. When that has taken longer than copying
/// the table would, it is copied to a temporary database, which gets indexes as they are needed.
class ScannedTable {
public:
    class Cursor {
    public:
        explicit Cursor(ScannedTable& table);
        Cursor(const Cursor&) = delete;
        Cursor& operator=(const Cursor&) = delete;
        ~Cursor();

        void start(const Wanted& wanted);
        void next() { at_row_ = selection_ ? selection_->step() : scan_->next(); }
        [[nodiscard]] bool at_row() const { return at_row_; }
        [[nodiscard]] records::Cell cell(std::size_t column) const {
            return selection_ ? selection_->cell(column) : scan_->cell(column);
        }

    private:
        void select(const Wanted& wanted);

        ScannedTable& table_;
        std::unique_ptr<Scan> scan_;
        std::string selected_;
        std::optional<sqlite::Statement> selection_;
        bool at_row_ = false;
    };

    ScannedTable(ScannedTrace& trace, const records::Table& table) : trace_(trace), table_(table) {}

    [[nodiscard]] const records::Table& table() const { return table_; }
    /// An estimate.
    [[nodiscard]] double rows() const;

private:
    [[nodiscard]] bool worth_copying() const;
    void copy();

    ScannedTrace& trace_;
    const records::Table& table_;
    std::uint64_t starts_ = 0;
    /// That of a closed cursor, since a subquery opens a new cursor for each row.
    std::unique_ptr<Scan> spare_;
    std::optional<sqlite::Database> copy_;
};

} // namespace cptrace::sql
