#include <cptrace/tracer/records/fields.hpp>

#include <fmt/compile.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace cptrace::records {
namespace {

constexpr std::size_t longest_quotation = 40;

std::string excerpt(std::string_view text) {
    return fmt::format("{:.{}}{}", text, longest_quotation,
                       text.size() > longest_quotation ? "…" : "");
}

[[noreturn]] void fail(std::string_view key, std::string_view wanted, const Json& value) {
    throw BadRecord(
        fmt::format("\"{}\" must be {}, and not {}", key, wanted, excerpt(json_text(value))));
}

/// This comes before parsing, which takes memory and time by these measures.
void require_within_limits(std::string_view text) {
    std::int64_t depth = 0;
    std::size_t members = 0;
    std::size_t elements = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '"') {
            for (++at; at < text.size() && text[at] != '"'; ++at) {
                at += text[at] == '\\' ? 1 : 0;
            }
        } else if ((c == '[' || c == '{') && ++depth > max_nesting) {
            throw BadRecord(
                fmt::format("nested more than {} deep, which is the limit", max_nesting));
        } else if ((c == ':' && ++members > max_members) ||
                   (c == ',' && ++elements > max_elements)) {
            throw BadRecord(fmt::format("past the limit of {} keys and {} elements", max_members,
                                        max_elements));
        } else if (c == ']' || c == '}') {
            --depth;
        }
    }
}

} // namespace

Json parse_json(std::string_view text) {
    require_within_limits(text);
    try {
        return Json::parse(text);
    } catch (const Json::parse_error& error) {
        if (error.byte > text.size()) {
            throw UnfinishedJson("the JSON does not end on its line");
        }
        const std::string_view said = error.what();
        const std::string_view cause = said.substr(std::min(said.find(" - ") + 3, said.size()));
        throw BadRecord(fmt::format("not JSON at column {}: {}", error.byte,
                                    cause.substr(0, cause.find("; last read"))));
    } catch (const Json::out_of_range&) {
        throw BadRecord("a number is too large");
    }
}

std::string json_text(const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::int64_t to_integer(const Json& value, std::string_view key) {
    constexpr double largest_exact = 0x1p53;
    const bool whole = value.is_number_float()
                           ? std::abs(value.get<double>()) <= largest_exact &&
                                 std::trunc(value.get<double>()) == value.get<double>()
                       : value.is_number_unsigned() ? value.get<std::uint64_t>() <= INT64_MAX
                                                    : value.is_number();
    if (!whole) {
        fail(key, "a whole number that fits in 64 bits", value);
    }
    return value.get<std::int64_t>();
}

std::int64_t to_value(const Json& value, bool real, std::string_view key) {
    if (!real) {
        return value.is_boolean() ? std::int64_t{value.get<bool>()} : to_integer(value, key);
    }
    if (value.is_number()) {
        return encode_real(value.get<double>());
    }
    if (value != "inf" && value != "-inf") {
        fail(key, "a number", value);
    }
    return encode_real(value == "inf" ? HUGE_VAL : -HUGE_VAL);
}

RangeSet to_ranges(const Json& value, bool real, std::string_view key) {
    std::vector<Range> ranges;
    const auto add = [&](const Json& item) {
        const bool pair = item.is_array() && item.size() == 2;
        ranges.push_back({to_value(pair ? item[0] : item, real, key),
                          to_value(pair ? item[1] : item, real, key)});
        if (ranges.back().low > ranges.back().high) {
            fail(key, "made of [low, high] pairs", item);
        }
    };
    if (value.is_array()) {
        std::for_each(value.begin(), value.end(), add);
    } else {
        add(value);
    }
    return RangeSet(std::move(ranges));
}

const std::string& to_text(const Json& value, std::string_view key) {
    if (!value.is_string()) {
        fail(key, "a string", value);
    }
    return value.get_ref<const std::string&>();
}

const Json& to_list(const Json& value, std::string_view key) {
    if (!value.is_array()) {
        fail(key, "a list", value);
    }
    return value;
}

std::size_t to_choice(std::string_view word, std::span<const std::string_view> words,
                      std::string_view key) {
    const auto found = std::find(words.begin(), words.end(), word);
    if (found == words.end()) {
        fail(key, fmt::format("one of {}", fmt::join(words, ", ")), word);
    }
    return static_cast<std::size_t>(found - words.begin());
}

Json real_json(double real) {
    return std::isfinite(real) ? Json(real) : Json(std::signbit(real) ? "-inf" : "inf");
}

std::string ranges_text(Ranges ranges, bool real) {
    fmt::memory_buffer text;
    text.push_back('[');
    for (const Range& range : ranges) {
        const char* const comma = text.size() > 1 ? "," : "";
        if (real) {
            fmt::format_to(fmt::appender(text), "{}[{},{}]", comma,
                           json_text(real_json(decode_real(range.low))),
                           json_text(real_json(decode_real(range.high))));
        } else {
            fmt::format_to(fmt::appender(text), FMT_COMPILE("{}[{},{}]"), comma, range.low,
                           range.high);
        }
    }
    text.push_back(']');
    return fmt::to_string(text);
}

Fields::Fields(const Json& object, std::string_view what) : object_(object) {
    if (!object.is_object()) {
        throw BadRecord(
            fmt::format("{} must be a JSON object, and not {}", what, excerpt(json_text(object))));
    }
}

const Json* Fields::find(std::string_view key) const {
    for (const auto& [name, value] : object_.get_ref<const Json::object_t&>()) {
        if (name == key) {
            return value.is_null() ? nullptr : &value;
        }
    }
    return nullptr;
}

const Json& Fields::require(std::string_view key) const {
    const Json* value = find(key);
    if (value == nullptr) {
        throw BadRecord(fmt::format("\"{}\" is missing", key));
    }
    return *value;
}

std::string Fields::text(std::string_view key) const {
    const Json* value = find(key);
    return value != nullptr ? to_text(*value, key) : std::string();
}

std::vector<std::string> Fields::texts(std::string_view key) const {
    std::vector<std::string> result;
    for (const Json& item : list(key)) {
        result.push_back(to_text(item, key));
    }
    return result;
}

const Json& Fields::list(std::string_view key) const {
    static const Json none = Json::array();
    const Json* value = find(key);
    return value != nullptr ? to_list(*value, key) : none;
}

bool Fields::flag(std::string_view key) const {
    const Json* value = find(key);
    if (value != nullptr && !value->is_boolean() && *value != 0 && *value != 1) {
        fail(key, "true or false", *value);
    }
    return value != nullptr && (value->is_boolean() ? value->get<bool>() : *value == 1);
}

std::uint64_t Fields::count(std::string_view key, std::uint64_t most) const {
    const Json* value = find(key);
    const auto count = static_cast<std::uint64_t>(value != nullptr ? to_integer(*value, key) : 0);
    if (count > most) {
        fail(key, fmt::format("from 0 to {}", most), *value);
    }
    return count;
}

} // namespace cptrace::records
