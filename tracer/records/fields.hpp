// Reads the members of a JSON object, with errors that name the member.
#pragma once

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/range_set.hpp>

#include <nlohmann/json_fwd.hpp>

#include <algorithm>
#include <string>

namespace cptrace::records {

using Json = nlohmann::ordered_json;

inline constexpr unsigned max_nesting = 16;
/// In one JSON text.
inline constexpr std::size_t max_members = 10'000;
inline constexpr std::size_t max_elements = std::size_t{1} << 22U;

/// A record that is not what the format allows. The message gives the cause alone.
class BadRecord : public Error {
public:
    using Error::Error;
};

/// Text that is JSON as far as it goes.
class UnfinishedJson : public BadRecord {
public:
    using BadRecord::BadRecord;
};

/// Throws BadRecord for text that is not JSON, or is past the limits.
[[nodiscard]] Json parse_json(std::string_view text);
[[nodiscard]] std::string json_text(const Json& value);

// Each of these throws BadRecord, naming `key`, for a value of another kind.
[[nodiscard]] std::int64_t to_integer(const Json& value, std::string_view key);
/// A value of a variable. That of a float comes back coded.
[[nodiscard]] std::int64_t to_value(const Json& value, bool real, std::string_view key);
/// A list of values and `[low, high]` pairs in any order, or one value.
[[nodiscard]] RangeSet to_ranges(const Json& value, bool real, std::string_view key);
[[nodiscard]] const std::string& to_text(const Json& value, std::string_view key);
[[nodiscard]] const Json& to_list(const Json& value, std::string_view key);
/// The position of a word among those allowed.
[[nodiscard]] std::size_t to_choice(std::string_view word, std::span<const std::string_view> words,
                                    std::string_view key);

/// JSON has no infinity, so that is the string "inf" or "-inf".
[[nodiscard]] Json real_json(double real);
/// As JSON: `[[1,3],[7,7]]`.
[[nodiscard]] std::string ranges_text(Ranges ranges, bool real);

/// A member that is absent or null reads as zero, empty, or the first choice.
class Fields {
public:
    /// Throws BadRecord, naming `what`, unless it is an object.
    Fields(const Json& object, std::string_view what);

    [[nodiscard]] const Json* find(std::string_view key) const;
    [[nodiscard]] const Json& require(std::string_view key) const;
    [[nodiscard]] std::string text(std::string_view key) const;
    [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
    [[nodiscard]] const Json& list(std::string_view key) const;
    [[nodiscard]] bool flag(std::string_view key) const;
    [[nodiscard]] std::uint64_t count(std::string_view key, std::uint64_t most = INT64_MAX) const;

    template <class Enum>
    [[nodiscard]] Enum choice(std::string_view key, std::span<const std::string_view> words) const {
        const Json* value = find(key);
        return static_cast<Enum>(value != nullptr ? to_choice(to_text(*value, key), words, key)
                                                  : 0);
    }

private:
    const Json& object_;
};

} // namespace cptrace::records
