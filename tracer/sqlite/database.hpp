// The little of SQLite's interface that cptrace uses, with errors as exceptions.
#pragma once

#include <cptrace/tracer/records/tables.hpp>

#include <memory>

struct sqlite3;
struct sqlite3_stmt;
struct sqlite3_value;

namespace cptrace::sqlite {

/// The message gives the cause alone.
class Failure : public Error {
public:
    using Error::Error;
};

/// A blob comes back as a string of its bytes.
[[nodiscard]] records::Cell cell_of(sqlite3_value* value);

/// One thread at a time may use it. All functions throw Failure.
class Database {
public:
    enum class Access : std::uint8_t { read, write };

    /// An empty path is a temporary database. Another must be absolute, so that it is no URI.
    Database(const std::string& path, Access access);

    [[nodiscard]] sqlite3* handle() const { return handle_.get(); }
    void execute(const std::string& sql);
    /// The first cell of a statement's result.
    [[nodiscard]] std::int64_t integer(const std::string& sql);
    [[noreturn]] void fail() const;

private:
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

/// The database must outlive it. All functions throw Failure.
class Statement {
public:
    /// Prepares the first statement of `sql`.
    Statement(Database& database, std::string_view sql);

    /// Whether there was no statement, but only space and comments.
    [[nodiscard]] bool empty() const { return handle_ == nullptr; }
    /// How much of the text it took.
    [[nodiscard]] std::size_t length() const { return length_; }
    [[nodiscard]] sqlite3_stmt* handle() const { return handle_.get(); }

    /// Starts it afresh. The parameters must last until it has been stepped to its end.
    void start(std::span<const records::Cell> parameters);
    /// Returns whether there is a row.
    bool step();
    void run(std::span<const records::Cell> parameters);
    [[nodiscard]] records::Cell cell(std::size_t column) const;
    void read(records::Row& row) const;

private:
    Database& database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
    std::size_t length_ = 0;
};

} // namespace cptrace::sqlite
