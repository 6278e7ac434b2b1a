// Read-only SQL on a trace in any carrier.
#pragma once

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/records/tables.hpp>

#include <functional>
#include <map>

namespace cptrace::sql {

/// A fault in a query, as opposed to one in the trace.
class QueryError : public Error {
public:
    QueryError(std::string why, std::optional<std::size_t> where);

    std::string cause;
    /// In bytes from the start of the query, if it is known.
    std::optional<std::size_t> offset;
};

/// The trace as the tables of records::all_tables. Those that grow with the run are read from the
/// trace as a query goes, through its index where that helps. The functions throw Error.
class Tables {
public:
    using OnColumns = std::function<void(const std::vector<std::string>&)>;
    using OnRow = std::function<void(const records::Row&)>;

    /// The value of each `:name` in a query, by its name without the colon.
    using Bindings = std::map<std::string, records::Cell>;

    explicit Tables(const TraceFile& trace);
    Tables(const Tables&) = delete;
    Tables& operator=(const Tables&) = delete;
    ~Tables();

    /// Runs one statement, which may only read. Gives the names of its columns, and then each row.
    void query(const std::string& sql, const OnColumns& on_columns, const OnRow& on_row);
    /// The same. A parameter that has no binding is an error, and so is a string in double quotes.
    void query(const std::string& sql, const Bindings& bindings, const OnColumns& on_columns,
               const OnRow& on_row);

    /// From now on a query fails once `give_up` says so, or if it makes a value of over 256 MiB.
    void bound(std::function<bool()> give_up);

    [[nodiscard]] const std::string& name() const;
    /// What the queries so far have found wrong with the trace, or empty.
    [[nodiscard]] const std::string& damage() const;
    /// How many events they have decoded.
    [[nodiscard]] std::uint64_t events_read() const;

private:
    friend std::vector<std::string> columns_of(const std::string& sql, const Bindings& bindings);

    class Implementation;
    std::unique_ptr<Implementation> implementation_;
};

/// The names of a query's columns, which takes no trace and runs nothing. Throws QueryError.
[[nodiscard]] std::vector<std::string> columns_of(const std::string& sql,
                                                  const Tables::Bindings& bindings);

} // namespace cptrace::sql
