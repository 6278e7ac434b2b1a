#include <cptrace/analyzers/sql/query.hpp>

#include <cptrace/analyzers/sql/virtual_table.hpp>
#include <cptrace/schema/tally.hpp>

#include <fmt/format.h>
#include <sqlite3.h>

#include <list>
#include <set>

namespace cptrace::sql {

using namespace records;

namespace {

constexpr int max_query_bytes = 1 << 20;

bool only_describes(std::string_view pragma) {
    return pragma == "table_info" || pragma == "table_xinfo" || pragma == "table_list";
}

class EmptyTrace final : public Source {
public:
    [[nodiscard]] const std::string& name() const override { return nothing_; }
    [[nodiscard]] const Header& header() const override { return header_; }
    [[nodiscard]] const Catalog& catalog() const override { return catalog_; }
    bool next(EventBatch& /*batch*/) override { return false; }
    [[nodiscard]] const std::optional<Summary>& summary() const override { return summary_; }
    [[nodiscard]] const std::string& damage() const override { return nothing_; }

private:
    std::string nothing_;
    Header header_;
    Catalog catalog_;
    std::optional<Summary> summary_ = Summary();
};

Row bound_values(const sqlite::Statement& statement, const std::string& sql,
                 const Tables::Bindings& bindings) {
    Row values;
    for (int place = 1; place <= sqlite3_bind_parameter_count(statement.handle()); ++place) {
        const char* const given = sqlite3_bind_parameter_name(statement.handle(), place);
        const std::string name = given != nullptr ? given : "?";
        const auto found = bindings.find(name.substr(1));
        if (found == bindings.end()) {
            throw QueryError(fmt::format("the parameter {} is not declared", name),
                             sql.rfind(name));
        }
        values.push_back(found->second);
    }
    return values;
}

std::vector<std::string> column_names(const sqlite::Statement& statement) {
    std::vector<std::string> names(sqlite3_column_count(statement.handle()));
    for (std::size_t i = 0; i < names.size(); ++i) {
        names[i] = sqlite3_column_name(statement.handle(), static_cast<int>(i));
    }
    return names;
}

} // namespace

QueryError::QueryError(std::string why, std::optional<std::size_t> where)
    : Error(fmt::format("in the query{}: {}",
                        where ? fmt::format(", at character {}", *where + 1) : "", why)),
      cause(std::move(why)), offset(where) {}

class Tables::Implementation {
public:
    explicit Implementation(const TraceFile& file) : trace{file}, source(file.open()) {
        const TraceIndex* index = source->index();
        if (index != nullptr) {
            trace.summary = index->summary;
        } else {
            // Without an index, the declarations may be anywhere.
            Tally tally;
            for (EventBatch batch; source->next(batch);) {
                tally.add(batch);
            }
            trace.summary = summary_of(*source, tally);
            trace.damage = source->damage();
        }
        for (const Table& table : all_tables()) {
            if (table.id >= TableId::events) {
                create_virtual_table(database_, scanned_.emplace_back(trace, table));
            } else {
                database_.execute(table.definition());
            }
        }
        database_.execute(std::string(view_definitions()));
        // Connecting these built-in tables counts as a write, so it must come before any query.
        database_.execute("SELECT 1 FROM json_each('[]'), json_tree('[]'), pragma_table_info('')");
        sqlite3_limit(database_.handle(), SQLITE_LIMIT_SQL_LENGTH, max_query_bytes);
        sqlite3_limit(database_.handle(), SQLITE_LIMIT_ATTACHED, 0);
        sqlite3_set_authorizer(database_.handle(), authorize, this);
    }

    /// Without `bindings`, any parameter is null. Without `on_row`, the query is not run.
    void query(const std::string& sql, const Bindings* bindings, const OnColumns& on_columns,
               const OnRow* on_row) {
        trusted_ = false;
        refused_ = false;
        // SQLite takes a misspelt "column" for a string. Queries with no bindings may rely on that.
        sqlite3_db_config(database_.handle(), SQLITE_DBCONFIG_DQS_DML, bindings == nullptr ? 1 : 0,
                          nullptr);
        // Where the text that SQLite is reading starts.
        std::size_t start = 0;
        try {
            sqlite::Statement statement(database_, sql);
            if (statement.empty()) {
                throw sqlite::Failure("the query is empty");
            }
            start = statement.length();
            if (!sqlite::Statement(database_, std::string_view(sql).substr(start)).empty()) {
                throw sqlite::Failure("give one statement at a time");
            }
            start = 0;
            refused_ = sqlite3_stmt_readonly(statement.handle()) == 0;
            if (refused_) {
                throw sqlite::Failure("it writes");
            }
            const Row values =
                bindings != nullptr ? bound_values(statement, sql, *bindings) : Row();
            if (on_row == nullptr) {
                return on_columns(column_names(statement));
            }
            fill_tables_read();
            statement.start(values);
            run(statement, on_columns, *on_row);
        } catch (const sqlite::Failure& failure) {
            throw explain(failure.what(), start);
        }
    }

    void bound(std::function<bool()> give_up) {
        constexpr int steps_between_asking = 1000;
        constexpr int largest_bounded_value = 256 << 20;
        trace.give_up = std::move(give_up);
        sqlite3_limit(database_.handle(), SQLITE_LIMIT_LENGTH, largest_bounded_value);
        sqlite3_progress_handler(
            database_.handle(), steps_between_asking,
            [](void* scanned) { return static_cast<ScannedTrace*>(scanned)->give_up() ? 1 : 0; },
            &trace);
    }

    ScannedTrace trace;
    std::unique_ptr<Source> source;

private:
    static int authorize(void* given, int action, const char* first, const char* second,
                         const char* /*database*/, const char* /*view*/) {
        auto& self = *static_cast<Implementation*>(given);
        if (action == SQLITE_READ && first != nullptr) {
            self.note_read(first);
        }
        const bool allowed =
            self.trusted_ || action == SQLITE_SELECT || action == SQLITE_READ ||
            action == SQLITE_RECURSIVE ||
            (action == SQLITE_FUNCTION && sqlite3_stricmp(second, "load_extension") != 0) ||
            (action == SQLITE_PRAGMA && only_describes(first));
        self.refused_ |= !allowed;
        return allowed ? SQLITE_OK : SQLITE_DENY;
    }

    /// SQLite may give the name as the query spells it.
    void note_read(const char* name) {
        for (const Table& table : all_tables()) {
            if (table.id < TableId::events &&
                sqlite3_stricmp(name, std::string(table.name).c_str()) == 0) {
                read_.insert(table.id);
            }
        }
    }

    /// A large model has millions of declarations, so a table is filled when it is first read.
    void fill_tables_read() {
        trusted_ = true;
        database_.execute("BEGIN");
        for (const TableId id : read_) {
            if (!filled_.insert(id).second) {
                continue;
            }
            sqlite::Statement insertion(database_, table(id).insertion());
            if (id == TableId::header || id == TableId::summary) {
                insertion.run(id == TableId::header ? to_row(source->header())
                                                    : to_row(trace.summary));
                continue;
            }
            const auto list = static_cast<List>(id);
            for (std::size_t i = 0; i < size_of(source->catalog(), list); ++i) {
                insertion.run(to_row(source->catalog(), list, i));
            }
        }
        database_.execute("COMMIT");
        trusted_ = false;
    }

    static void run(sqlite::Statement& statement, const OnColumns& on_columns,
                    const OnRow& on_row) {
        // Most faults show at the first step, before anything has been passed on.
        bool more = statement.step();
        on_columns(column_names(statement));
        for (Row row; more; more = statement.step()) {
            statement.read(row);
            on_row(row);
        }
    }

    [[nodiscard]] QueryError explain(std::string cause, std::size_t start) const {
        if (refused_ || cause.find("may not be") != std::string::npos ||
            cause.starts_with("cannot modify")) {
            return {"only reading is allowed, with SELECT or PRAGMA table_info", std::nullopt};
        }
        const int offset = sqlite3_error_offset(database_.handle());
        if (cause.find("\u00a0") != std::string::npos) {
            cause += ". That has a no-break space, which SQL does not take for a space.";
        } else if (cause.starts_with("no such")) {
            cause += ". `cptrace sql --help` lists the tables and columns.";
        }
        return {std::move(cause), offset >= 0 ? std::optional(start + offset) : std::nullopt};
    }

    std::list<ScannedTable> scanned_;
    sqlite::Database database_{":memory:", sqlite::Database::Access::write};
    bool trusted_ = false;
    bool refused_ = false;
    std::set<TableId> read_;
    std::set<TableId> filled_;
};

Tables::Tables(const TraceFile& trace) : implementation_(std::make_unique<Implementation>(trace)) {}

Tables::~Tables() = default;

void Tables::query(const std::string& sql, const OnColumns& on_columns, const OnRow& on_row) {
    implementation_->query(sql, nullptr, on_columns, &on_row);
}

void Tables::query(const std::string& sql, const Bindings& bindings, const OnColumns& on_columns,
                   const OnRow& on_row) {
    implementation_->query(sql, &bindings, on_columns, &on_row);
}

std::vector<std::string> columns_of(const std::string& sql, const Tables::Bindings& bindings) {
    const Tables tables(TraceFile::opened_by([] { return std::make_unique<EmptyTrace>(); }));
    std::vector<std::string> columns;
    tables.implementation_->query(
        sql, &bindings, [&](const auto& names) { columns = names; }, nullptr);
    return columns;
}

void Tables::bound(std::function<bool()> give_up) {
    implementation_->bound(std::move(give_up));
}

const std::string& Tables::name() const {
    return implementation_->source->name();
}

const std::string& Tables::damage() const {
    return implementation_->trace.damage;
}

std::uint64_t Tables::events_read() const {
    return implementation_->trace.events_read;
}

} // namespace cptrace::sql
