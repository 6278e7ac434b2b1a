// The integer codes of the packed columns.
#pragma once

#include <cptrace/schema/ids.hpp>
#include <cptrace/tracer/binary/format.hpp>

#include <array>
#include <tuple>

namespace cptrace::binary {

inline constexpr std::size_t max_varint_size = 10;

/// Maps a two's complement 0, -1, 1, -2, ... to 0, 1, 2, 3, ...
constexpr std::uint64_t zigzag(std::uint64_t value) {
    return (value << 1U) ^ (0 - (value >> 63U));
}

constexpr std::uint64_t unzigzag(std::uint64_t code) {
    return (code >> 1U) ^ (0 - (code & 1U));
}

/// Constraints and decisions are each coded against the previous one of their own kind.
class ConstraintCoder {
public:
    std::uint64_t encode(std::uint64_t id) {
        const std::uint64_t kind = id >> 63U;
        // The difference of two 63-bit numbers, with its sign extended.
        const auto step = static_cast<std::int64_t>((id - previous_[kind]) << 1U) / 2;
        previous_[kind] = id;
        return (zigzag(static_cast<std::uint64_t>(step)) << 1U) | kind;
    }

    std::uint64_t decode(std::uint64_t code) {
        const std::uint64_t kind = code & 1U;
        previous_[kind] = (previous_[kind] + unzigzag(code >> 1U)) & ~decision_bit;
        return previous_[kind] | (kind << 63U);
    }

private:
    std::array<std::uint64_t, 2> previous_{};
};

/// Writes LEB128 through a cursor that has room for it.
inline void put_varint(std::uint8_t*& cursor, std::uint64_t value) {
    for (; value >= 0x80; value >>= 7U) {
        *cursor++ = static_cast<std::uint8_t>(value | 0x80U);
    }
    *cursor++ = static_cast<std::uint8_t>(value);
}

/// Reads a column. Throws Malformed past its end.
class ColumnCursor {
public:
    ColumnCursor() = default;
    explicit ColumnCursor(std::string_view bytes)
        : next_(bytes.data()), end_(bytes.data() + bytes.size()) {}

    [[nodiscard]] bool done() const { return next_ == end_; }

    std::uint8_t byte() {
        if (next_ == end_) [[unlikely]] {
            fail("a column ends before its events do");
        }
        return static_cast<std::uint8_t>(*next_++);
    }

    [[gnu::always_inline]] std::uint64_t varint() {
        std::uint64_t value = byte();
        if (value >= 0x80) [[unlikely]] {
            std::tie(value, next_) = rest_of_varint(*this, value & 0x7FU);
        }
        return value;
    }

private:
    /// It takes a copy, so that the caller's cursor can stay in registers.
    [[gnu::noinline]] static std::pair<std::uint64_t, const char*>
    rest_of_varint(ColumnCursor cursor, std::uint64_t value) {
        for (unsigned shift = 7; shift < 64; shift += 7) {
            const std::uint64_t more = cursor.byte();
            value |= (more & 0x7FU) << shift;
            if (more < 0x80) {
                return {value, cursor.next_};
            }
        }
        fail("a number is longer than 10 bytes");
    }

    [[noreturn, gnu::noinline]] static void fail(const char* cause) { throw Malformed(cause); }

    const char* next_ = nullptr;
    const char* end_ = nullptr;
};

} // namespace cptrace::binary
