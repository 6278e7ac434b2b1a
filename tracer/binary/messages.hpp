// Converts between the schema's structs and their Cap'n Proto messages.
#pragma once

#include <cptrace/schema/event.hpp>
#include <cptrace/tracer/binary/format.hpp>
#include <cptrace/tracer/index.hpp>

namespace cptrace::binary {

struct Index : TraceIndex {
    std::vector<std::uint64_t> declarations;
};

/// A chunk with its columns still compressed. An empty string is an empty column.
struct Chunk {
    EventNumber first_event = 0;
    std::uint32_t events = 0;
    std::uint32_t worker = 0;
    std::array<std::string, column_count> columns;
};

[[nodiscard]] std::string encode(const Header& header);
[[nodiscard]] std::string encode(const Catalog& declarations);
[[nodiscard]] std::string encode(const Chunk& chunk);
[[nodiscard]] std::string encode(const std::vector<Extra>& extras);
[[nodiscard]] std::string encode(const Index& index);

/// Each throws Malformed. An enumerator from a later minor version reads as the first one.
[[nodiscard]] Header decode_header(std::string_view message);
[[nodiscard]] Catalog decode_declarations(std::string_view message);
[[nodiscard]] Chunk decode_chunk(std::string_view message);
[[nodiscard]] std::vector<Extra> decode_extras(std::string_view message);
[[nodiscard]] Index decode_index(std::string_view message);

} // namespace cptrace::binary
