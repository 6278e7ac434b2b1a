#include <cptrace/tracer/sqlite/parts.hpp>

#include <nlohmann/json.hpp>
#include <xxhash.h>

#include <cstring>

namespace cptrace::sqlite {
namespace {

/// Each part repeats the path, so one much longer would outweigh the part's own rows.
constexpr std::size_t longest_path = 4096;

static_assert(std::endian::native == std::endian::little, "checksums are of little-endian numbers");

} // namespace

void Checksum::add(std::span<const records::Cell> row) {
    std::size_t size = 0;
    for (const records::Cell& cell : row) {
        const auto* text = std::get_if<std::string>(&cell);
        const std::size_t length = text != nullptr ? text->size() : 0;
        if (bytes_.size() < size + 9 + length) {
            bytes_.resize(size + 9 + length);
        }
        bytes_[size++] = static_cast<char>(cell.index());
        if (cell.index() != 0) {
            const auto* real = std::get_if<double>(&cell);
            const std::int64_t word = text != nullptr   ? static_cast<std::int64_t>(length)
                                      : real != nullptr ? encode_real(*real)
                                                        : std::get<std::int64_t>(cell);
            std::memcpy(&bytes_[size], &word, sizeof word);
            size += sizeof word;
        }
        if (text != nullptr) {
            size += text->copy(bytes_.data() + size, length);
        }
    }
    value_ = XXH3_64bits_withSeed(bytes_.data(), size, value_);
}

records::Cell position_cell(const TreePosition& position) {
    if (position.path.size() > longest_path) {
        return {};
    }
    std::vector<std::uint64_t> numbers{number(position.parent), position.depth, position.since};
    for (const TreePosition::Step& step : position.path) {
        numbers.insert(numbers.end(), {number(step.node), step.depth});
    }
    return records::json_text(std::vector<std::int64_t>(numbers.begin(), numbers.end()));
}

TreePosition read_position(const records::Cell& cell) {
    const records::Json list = records::to_json(cell, records::Column::Type::json);
    if (!list.is_array() || list.size() < 3) {
        throw records::BadRecord("a part has no position");
    }
    const auto at = [&](std::size_t i) {
        return static_cast<std::uint64_t>(records::to_integer(list[i], "position"));
    };
    TreePosition position{{}, NodeId{at(0)}, at(1), at(2)};
    for (std::size_t i = 3; i + 1 < list.size(); i += 2) {
        position.path.push_back({NodeId{at(i)}, at(i + 1)});
    }
    return position;
}

} // namespace cptrace::sqlite
