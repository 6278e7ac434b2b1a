#include <cptrace/analyzers/sql/scanned_table.hpp>

#include <fmt/format.h>

namespace cptrace::sql {

using namespace records;

namespace {

constexpr double seconds_to_insert_a_row = 1e-6;
constexpr double samples_per_second = 1000;
constexpr std::uint64_t starts_before_copying = 8;

} // namespace

double ScannedTable::rows() const {
    const Summary& summary = trace_.summary;
    return 1 + (table_.id == TableId::events ? static_cast<double>(summary.events())
                : table_.id == TableId::nodes
                    ? static_cast<double>(summary.nodes)
                    : std::clamp(summary.solve_seconds * samples_per_second, 0.0, 1e12));
}

bool ScannedTable::worth_copying() const {
    const double seconds_for_a_pass = trace_.reading_seconds *
                                      static_cast<double>(trace_.summary.events()) /
                                      static_cast<double>(trace_.events_read + 1);
    return starts_ > starts_before_copying &&
           trace_.reading_seconds > seconds_for_a_pass + rows() * seconds_to_insert_a_row;
}

void ScannedTable::copy() {
    sqlite::Database& database = copy_.emplace("", sqlite::Database::Access::write);
    database.execute("PRAGMA journal_mode = OFF; BEGIN; " + table_.definition());
    sqlite::Statement insertion(database, table_.insertion());
    Scan scan(trace_, table_.id);
    Row row(table_.columns.size());
    for (scan.start({}); scan.next();) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            row[column] = scan.cell(column);
        }
        insertion.run(row);
    }
}

ScannedTable::Cursor::Cursor(ScannedTable& table) : table_(table), scan_(std::move(table.spare_)) {
    if (!scan_) {
        scan_ = std::make_unique<Scan>(table.trace_, table.table_.id);
    }
}

ScannedTable::Cursor::~Cursor() {
    table_.spare_ = std::move(scan_);
}

void ScannedTable::Cursor::start(const Wanted& wanted) {
    ++table_.starts_;
    if (!table_.copy_ && table_.worth_copying()) {
        table_.copy();
    }
    if (table_.copy_) {
        select(wanted);
    } else {
        scan_->start(wanted);
    }
    next();
}

void ScannedTable::Cursor::select(const Wanted& wanted) {
    const Table& table = table_.table_;
    std::string sql = fmt::format("SELECT * FROM {} WHERE 1", table.name);
    Row parameters;
    for (const Wanted::Bounds& bounds : wanted.bounds) {
        sql += fmt::format(" AND {} BETWEEN ? AND ?", table.columns[bounds.column].name);
        parameters.insert(parameters.end(), {bounds.low, bounds.high});
    }
    if (sql != selected_) {
        for (const Wanted::Bounds& bounds : wanted.bounds) {
            if (bounds.column > 0) {
                table_.copy_->execute(fmt::format("CREATE INDEX IF NOT EXISTS by_{1} ON {0} ({1})",
                                                  table.name, table.columns[bounds.column].name));
            }
        }
        // A query may count on the order of the key, when that is all that it bounds.
        const bool by_key = wanted.bounds.empty() || wanted.bounds[0].column == 0;
        selection_.emplace(*table_.copy_, sql + (by_key ? " ORDER BY rowid" : ""));
        selected_ = sql;
    }
    selection_->start(parameters);
}

} // namespace cptrace::sql
