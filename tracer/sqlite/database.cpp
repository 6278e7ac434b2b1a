#include <cptrace/tracer/sqlite/database.hpp>

#include <sqlite3.h>

#include <cstring>

namespace cptrace::sqlite {
namespace {

constexpr int patience_ms = 10'000;

} // namespace

records::Cell cell_of(sqlite3_value* value) {
    switch (sqlite3_value_type(value)) {
    case SQLITE_NULL:
        return {};
    case SQLITE_INTEGER:
        return std::int64_t{sqlite3_value_int64(value)};
    case SQLITE_FLOAT:
        return sqlite3_value_double(value);
    default:
        const auto* bytes = static_cast<const char*>(sqlite3_value_blob(value));
        return bytes != nullptr ? std::string(bytes, sqlite3_value_bytes(value)) : std::string();
    }
}

Database::Database(const std::string& path, Access access) : handle_(nullptr, sqlite3_close_v2) {
    const int flags =
        access == Access::read ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
    sqlite3* handle = nullptr;
    const int result = sqlite3_open_v2(path.c_str(), &handle, flags | SQLITE_OPEN_NOMUTEX, nullptr);
    handle_.reset(handle);
    if (result != SQLITE_OK) {
        fail();
    }
    sqlite3_busy_timeout(handle, patience_ms);
}

void Database::execute(const std::string& sql) {
    if (sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
        fail();
    }
}

std::int64_t Database::integer(const std::string& sql) {
    Statement statement(*this, sql);
    return statement.step() ? sqlite3_column_int64(statement.handle(), 0) : 0;
}

void Database::fail() const {
    const int system_error = errno;
    const int code = sqlite3_errcode(handle());
    const bool from_system = (code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && system_error != 0;
    throw Failure(from_system ? std::strerror(system_error) : sqlite3_errmsg(handle()));
}

Statement::Statement(Database& database, std::string_view sql)
    : database_(database), handle_(nullptr, sqlite3_finalize) {
    sqlite3_stmt* handle = nullptr;
    const char* rest = nullptr;
    if (sqlite3_prepare_v2(database.handle(), sql.data(), static_cast<int>(sql.size()), &handle,
                           &rest) != SQLITE_OK) {
        database.fail();
    }
    handle_.reset(handle);
    length_ = static_cast<std::size_t>(rest - sql.data());
}

void Statement::start(std::span<const records::Cell> parameters) {
    sqlite3_reset(handle());
    sqlite3_clear_bindings(handle());
    int place = 0;
    for (const records::Cell& cell : parameters) {
        ++place;
        int result = SQLITE_OK;
        if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
            result = sqlite3_bind_int64(handle(), place, *whole);
        } else if (const auto* text = std::get_if<std::string>(&cell)) {
            result = sqlite3_bind_text64(handle(), place, text->data(), text->size(), SQLITE_STATIC,
                                         SQLITE_UTF8);
        } else if (const auto* real = std::get_if<double>(&cell)) {
            result = sqlite3_bind_double(handle(), place, *real);
        }
        if (result != SQLITE_OK) {
            database_.fail();
        }
    }
}

bool Statement::step() {
    const int result = sqlite3_step(handle());
    if (result != SQLITE_ROW && result != SQLITE_DONE) {
        database_.fail();
    }
    return result == SQLITE_ROW;
}

void Statement::run(std::span<const records::Cell> parameters) {
    start(parameters);
    while (step()) {
    }
}

records::Cell Statement::cell(std::size_t column) const {
    return cell_of(sqlite3_column_value(handle(), static_cast<int>(column)));
}

void Statement::read(records::Row& row) const {
    row.resize(static_cast<std::size_t>(sqlite3_column_count(handle())));
    for (std::size_t column = 0; column < row.size(); ++column) {
        row[column] = cell(column);
    }
}

} // namespace cptrace::sqlite
