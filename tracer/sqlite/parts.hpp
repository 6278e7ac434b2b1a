// The store's list of parts, which gives the order of its rows and their checksums.
#pragma once

#include <cptrace/tracer/records/tables.hpp>

namespace cptrace::sqlite {

/// "CPTR", and the store's format version.
inline constexpr std::int64_t application_id = 0x43505452;
inline constexpr std::int64_t user_version = 1;
inline constexpr std::int64_t max_part_rows = 8192;
inline constexpr int max_cell_bytes = 256 << 20;

inline constexpr const char* parts_definition = R"(CREATE TABLE parts (
  id INTEGER PRIMARY KEY,
  table_name TEXT,
  first_row INTEGER,
  row_count INTEGER,
  lowest_node INTEGER,
  highest_node INTEGER,
  position TEXT,
  checksum INTEGER,
  seal INTEGER
))";

/// SQLite has no checksums of its own, so a flipped bit would read as another value.
class Checksum {
public:
    Checksum() = default;
    explicit Checksum(std::int64_t seed) : value_(static_cast<std::uint64_t>(seed)) {}

    void add(std::span<const records::Cell> row);
    [[nodiscard]] std::int64_t value() const { return static_cast<std::int64_t>(value_); }

private:
    std::uint64_t value_ = 0;
    std::vector<char> bytes_;
};

/// As a JSON list of numbers. Null if the path is past the limit.
[[nodiscard]] records::Cell position_cell(const TreePosition& position);
/// Throws BadRecord.
[[nodiscard]] TreePosition read_position(const records::Cell& cell);

} // namespace cptrace::sqlite
