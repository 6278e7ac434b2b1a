// Where a tool puts its result, as text, as JSON or as a picture.
#pragma once

#include <cptrace/analyzers/sql/query.hpp>
#include <cptrace/viewers/json/object_writer.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::tools {

/// The page links a row to the selection through any columns that are named `file`, `line`, `node`,
/// `event` or `variable`.
struct Table {
    std::vector<std::string> columns;
    std::vector<records::Row> rows;
};

/// What the caller of a tool asks for, and where it goes.
struct Channel {
    /// `text`, `json`, `csv`, or one of the tool's pictures.
    std::string format = "text";
    terminal::Style style;
    /// It may throw Error, to end a long listing.
    std::function<void(const std::string&)> write;
    /// For a remark beside the result. It may be empty.
    std::function<void(const std::string&)> note;
    /// A table ends after this many rows, and its JSON then says that there are `more`.
    std::optional<std::uint64_t> most_rows;
    /// Whether the viewer asks. It shows any `picture` (SVG) and `text` of the JSON in place of a
    /// table.
    bool is_for_page = false;
};

class Reply {
public:
    /// Gives the names of the columns to the first function, and then each row to the second.
    using RowSource = std::function<void(const sql::Tables::OnColumns&, const sql::Tables::OnRow&)>;

    explicit Reply(Channel channel);

    [[nodiscard]] const std::string& format() const { return channel_.format; }
    [[nodiscard]] bool is_json() const { return format() == "json"; }
    [[nodiscard]] bool is_for_page() const { return channel_.is_for_page; }
    [[nodiscard]] const terminal::Style& style() const { return channel_.style; }

    /// Gives a table, in whichever format was asked for.
    void table(const Table& table);
    /// The same, with rows that are written as they come.
    void table(const RowSource& source);

    /// Any other result is written here if `is_json`, and otherwise with `write`.
    [[nodiscard]] json::ObjectWriter& object() { return object_; }
    void write(const std::string& text) const { channel_.write(text); }

    void note(const std::string& text) const;

    /// Set it if the trace breaks a rule. The command then exits with 1.
    bool violation = false;

private:
    void json_table(const RowSource& source);

    Channel channel_;
    json::ObjectWriter object_;
};

} // namespace cptrace::tools
