#include <cptrace/tracer/binary/tree_position.hpp>

#include <cptrace/tracer/binary/varint.hpp>

namespace cptrace::binary {

std::string encode(const TreePosition& position) {
    if (position.path.size() > max_list_entries) {
        return {};
    }
    std::vector<std::uint8_t> bytes((2 * position.path.size() + 3) * max_varint_size);
    std::uint8_t* cursor = bytes.data();
    put_varint(cursor, number(position.parent) + 1);
    put_varint(cursor, position.depth);
    put_varint(cursor, position.since);
    TreePosition::Step last{NodeId{0}};
    for (const TreePosition::Step& step : position.path) {
        put_varint(cursor, zigzag(number(step.node) - number(last.node)));
        put_varint(cursor, zigzag(step.depth - last.depth));
        last = step;
    }
    return {bytes.data(), cursor};
}

TreePosition decode_position(std::string_view bytes) {
    ColumnCursor cursor(bytes);
    TreePosition position{{}, NodeId{cursor.varint() - 1}, cursor.varint(), cursor.varint()};
    for (TreePosition::Step step{NodeId{0}}; !cursor.done();) {
        if (position.path.size() == max_list_entries) {
            throw Malformed("a path is longer than the limit");
        }
        step = {NodeId{number(step.node) + unzigzag(cursor.varint())},
                step.depth + unzigzag(cursor.varint())};
        position.path.push_back(step);
    }
    return position;
}

} // namespace cptrace::binary
