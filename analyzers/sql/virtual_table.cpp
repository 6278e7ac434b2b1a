#include <cptrace/analyzers/sql/virtual_table.hpp>

#include <fmt/format.h>
#include <sqlite3.h>

#include <cmath>
#include <cstring>

namespace cptrace::sql {

using namespace records;

namespace {

struct VirtualTable : sqlite3_vtab {
    ScannedTable* table = nullptr;
};

struct VirtualCursor : sqlite3_vtab_cursor {
    explicit VirtualCursor(ScannedTable& table) : sqlite3_vtab_cursor{}, rows(table) {}

    ScannedTable::Cursor rows;
};

ScannedTable& table_of(sqlite3_vtab* table) {
    return *static_cast<VirtualTable*>(table)->table;
}

ScannedTable::Cursor& rows_of(sqlite3_vtab_cursor* cursor) {
    return static_cast<VirtualCursor*>(cursor)->rows;
}

/// Exceptions must not pass through SQLite.
template <class Action>
int guarded(sqlite3_vtab* table, const Action& action) {
    try {
        action();
        return SQLITE_OK;
    } catch (const std::exception& error) {
        sqlite3_free(table->zErrMsg);
        table->zErrMsg = sqlite3_mprintf("%s", error.what());
        return SQLITE_ERROR;
    }
}

bool uses_tree(const Table& table, std::uint64_t columns) {
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        const std::string_view name = table.columns[i].name;
        if (((columns >> i) & 1U) != 0 &&
            (name == "depth" || name == "parent" || name == "first_event")) {
            return true;
        }
    }
    return false;
}

/// The plan has two characters for each argument of the filter: its column, and its operator.
int choose_plan(sqlite3_vtab* virtual_table, sqlite3_index_info* info) {
    const Table& table = table_of(virtual_table).table();
    double rows = table_of(virtual_table).rows();
    double cost = rows;
    std::string plan;
    bool bounds_others = false;
    for (int i = 0; i < info->nConstraint; ++i) {
        const auto& constraint = info->aConstraint[i];
        const unsigned char op = constraint.op;
        const bool equal = op == SQLITE_INDEX_CONSTRAINT_EQ;
        const bool ordered = op == SQLITE_INDEX_CONSTRAINT_GT || op == SQLITE_INDEX_CONSTRAINT_GE ||
                             op == SQLITE_INDEX_CONSTRAINT_LT || op == SQLITE_INDEX_CONSTRAINT_LE;
        if (constraint.usable == 0 || constraint.iColumn < 0 || !(equal || ordered)) {
            continue;
        }
        const Column& column = table.columns[constraint.iColumn];
        const bool key =
            constraint.iColumn == 0 || (column.name == "event" && table.id == TableId::nodes);
        const bool port = equal && column.name == "port" &&
                          std::strcmp(sqlite3_vtab_collation(info, i), "BINARY") == 0;
        // Each value of an IN list is a scan of its own.
        if ((column.type != Column::Type::integer && !port) ||
            (!key && sqlite3_vtab_in(info, i, -1) != 0)) {
            continue;
        }
        plan += {static_cast<char>('a' + constraint.iColumn), static_cast<char>(op)};
        info->aConstraintUsage[i].argvIndex = static_cast<int>(plan.size() / 2);
        bounds_others |= constraint.iColumn != 0 && !port;
        rows = key && equal ? 1 : rows / (key ? 100 : 4);
        cost = key ? std::min(cost, rows) : 0.9 * cost;
    }
    info->idxNum = uses_tree(table, info->colUsed) ? 1 : 0;
    info->idxStr = sqlite3_mprintf("%s", plan.c_str());
    info->needToFreeIdxStr = 1;
    info->estimatedCost = cost + 1;
    info->estimatedRows = static_cast<sqlite3_int64>(std::min(rows, 1e18)) + 1;
    info->orderByConsumed =
        static_cast<int>(table.id == TableId::events && !bounds_others && info->nOrderBy == 1 &&
                         info->aOrderBy[0].iColumn == 0 && info->aOrderBy[0].desc == 0);
    return info->idxStr != nullptr ? SQLITE_OK : SQLITE_NOMEM;
}

/// SQLite tests each row again, so the bounds only need to let through all that match.
void narrow(Wanted::Bounds& bounds, int op, const Cell& value) {
    constexpr double exact = 0x1p53;
    const auto* whole = std::get_if<std::int64_t>(&value);
    const auto* real = std::get_if<double>(&value);
    if (value.index() == 0) {
        bounds = {bounds.column, INT64_MAX, INT64_MIN};
    } else if (whole != nullptr || (real != nullptr && std::abs(*real) < exact)) {
        const auto limit = whole != nullptr ? *whole : static_cast<std::int64_t>(std::floor(*real));
        if (op != SQLITE_INDEX_CONSTRAINT_LT && op != SQLITE_INDEX_CONSTRAINT_LE) {
            bounds.low = std::max(bounds.low, limit);
        }
        if (op != SQLITE_INDEX_CONSTRAINT_GT && op != SQLITE_INDEX_CONSTRAINT_GE) {
            bounds.high = std::min(bounds.high, limit);
        }
    }
}

Wanted read_plan(const Table& table, std::string_view plan, sqlite3_value** arguments) {
    Wanted wanted;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        Wanted::Bounds bounds{column};
        for (std::size_t i = 0; i < plan.size(); i += 2) {
            if (static_cast<std::size_t>(plan[i] - 'a') != column) {
                continue;
            }
            const Cell value = sqlite::cell_of(arguments[i / 2]);
            if (table.columns[column].type == Column::Type::integer) {
                narrow(bounds, plan[i + 1], value);
            } else if (const auto* word = std::get_if<std::string>(&value)) {
                const std::optional<Port> port = port_named(*word);
                wanted.ports = port ? PortSet{*port} : PortSet{};
            }
        }
        if (bounds.low != INT64_MIN || bounds.high != INT64_MAX) {
            wanted.bounds.push_back(bounds);
        }
    }
    return wanted;
}

void give(sqlite3_context* context, const Cell& cell) {
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        sqlite3_result_int64(context, *whole);
    } else if (const auto* real = std::get_if<double>(&cell)) {
        sqlite3_result_double(context, *real);
    } else if (const auto* text = std::get_if<std::string>(&cell)) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite's own constant
        sqlite3_result_text64(context, text->data(), text->size(), SQLITE_TRANSIENT, SQLITE_UTF8);
    }
}

sqlite3_module make_module() {
    sqlite3_module module{};
    module.xConnect = [](sqlite3* database, void* given, int, const char* const*,
                         sqlite3_vtab** result, char**) {
        auto* table = static_cast<ScannedTable*>(given);
        const int declared = sqlite3_declare_vtab(database, table->table().definition().c_str());
        *result = declared == SQLITE_OK ? new VirtualTable{{}, table} : nullptr;
        return declared;
    };
    module.xCreate = module.xConnect;
    module.xDisconnect = [](sqlite3_vtab* table) {
        delete static_cast<VirtualTable*>(table);
        return SQLITE_OK;
    };
    module.xDestroy = module.xDisconnect;
    module.xBestIndex = choose_plan;
    module.xOpen = [](sqlite3_vtab* table, sqlite3_vtab_cursor** result) {
        return guarded(table, [&] { *result = new VirtualCursor(table_of(table)); });
    };
    module.xClose = [](sqlite3_vtab_cursor* cursor) {
        delete static_cast<VirtualCursor*>(cursor);
        return SQLITE_OK;
    };
    module.xFilter = [](sqlite3_vtab_cursor* cursor, int tree, const char* plan, int,
                        sqlite3_value** arguments) {
        return guarded(cursor->pVtab, [&] {
            Wanted wanted = read_plan(table_of(cursor->pVtab).table(), plan, arguments);
            wanted.tree = tree != 0;
            rows_of(cursor).start(wanted);
        });
    };
    module.xNext = [](sqlite3_vtab_cursor* cursor) {
        return guarded(cursor->pVtab, [&] { rows_of(cursor).next(); });
    };
    module.xEof = [](sqlite3_vtab_cursor* cursor) { return rows_of(cursor).at_row() ? 0 : 1; };
    module.xColumn = [](sqlite3_vtab_cursor* cursor, sqlite3_context* context, int column) {
        return guarded(cursor->pVtab, [&] { give(context, rows_of(cursor).cell(column)); });
    };
    module.xRowid = [](sqlite3_vtab_cursor* cursor, sqlite3_int64* id) {
        return guarded(cursor->pVtab,
                       [&] { *id = std::get<std::int64_t>(rows_of(cursor).cell(0)); });
    };
    return module;
}

} // namespace

void create_virtual_table(sqlite::Database& database, ScannedTable& table) {
    static const sqlite3_module module = make_module();
    const std::string name = fmt::format("trace_{}", table.table().name);
    if (sqlite3_create_module(database.handle(), name.c_str(), &module, &table) != SQLITE_OK) {
        database.fail();
    }
    database.execute(fmt::format("CREATE VIRTUAL TABLE {} USING {}", table.table().name, name));
}

} // namespace cptrace::sql
