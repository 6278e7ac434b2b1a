#include <cptrace/tracer/sqlite/writer.hpp>

#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/records/event_cells.hpp>

#include <fmt/format.h>

#include <istream>
#include <utility>

namespace cptrace::sqlite {

using namespace records;

Writer::Writer(std::filesystem::path path, bool live)
    : path_(std::move(path)), live_(live && !is_stream(path_)), rows_written_(all_tables().size()) {
}

template <class Action>
void Writer::guarded(const Action& action) {
    try {
        action();
    } catch (const Failure& failure) {
        throw WriteError(fmt::format("{}: cannot write: {}", path_.string(), failure.what()));
    }
}

void Writer::begin(const Header& header) {
    if (is_stream(path_)) {
        replacement_.emplace(folder_.emplace().path() / "trace.sqlite");
    } else {
        replacement_.emplace(path_, std::vector<std::string>{"-wal", "-shm", "-journal"});
    }
    depth_first_ = header.depth_first;
    walker_ = TreeWalker(depth_first_);
    guarded([&] { create(header); });
}

void Writer::create(const Header& header) {
    Database& database = database_.emplace(replacement_->path(), Database::Access::write);
    database.execute(fmt::format("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;"
                                 "PRAGMA application_id = {}; PRAGMA user_version = {};",
                                 application_id, user_version));
    for (const Table& table : all_tables()) {
        database.execute(table.definition());
    }
    database.execute(parts_definition);
    database.execute(std::string(view_definitions()));
    prepare();
    add_row(TableId::header, to_row(header));
    end_part();
    if (live_) {
        // A database cannot be renamed while it is open.
        database.execute("COMMIT; PRAGMA journal_mode = WAL");
        disconnect();
        replacement_->publish();
        database_.emplace(replacement_->path(), Database::Access::write);
        database_->execute("PRAGMA synchronous = OFF; BEGIN");
        prepare();
    }
}

void Writer::prepare() {
    for (const Table& table : all_tables()) {
        insertions_.emplace_back(*database_, table.insertion());
    }
    insertions_.emplace_back(*database_, "INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
}

void Writer::disconnect() {
    insertions_.clear();
    database_.reset();
}

void Writer::write(const EventBatch& batch) {
    guarded([&] {
        if (batch.declarations != nullptr) {
            catalog_.append(*batch.declarations);
            for (const List list : all_lists) {
                for (std::size_t i = rows_written_[number(list)]; i < size_of(catalog_, list);
                     ++i) {
                    add_row(static_cast<TableId>(list), to_row(catalog_, list, i));
                }
            }
        }
        if (std::exchange(worker_, batch.worker) != batch.worker) {
            end_part();
        }
        for (const Event& event : batch.events) {
            add_event(batch, event);
        }
        waiting_samples_.insert(waiting_samples_.end(), batch.samples.begin(), batch.samples.end());
        if (std::ssize(waiting_samples_) >= max_part_rows / 8) {
            add_samples();
        }
        bytes_ = database_->integer("PRAGMA page_count") * database_->integer("PRAGMA page_size");
    });
}

void Writer::add_event(const EventBatch& batch, const Event& event) {
    start_row(TableId::events);
    if (part_.rows == 0 && depth_first_) {
        part_.position = position_cell(walker_.position());
    }
    const auto event_number = static_cast<EventNumber>(rows_written_[number(TableId::events)]);
    const PlacedEvent placed{catalog_, batch, event, event_number,
                             walker_.step(event, event_number)};
    if (node_ports.contains(event.port)) {
        Row node;
        for (std::size_t column = 0; column < table(TableId::nodes).columns.size(); ++column) {
            node.push_back(cell_of(placed, static_cast<NodeColumn>(column)));
        }
        insertions_[number(TableId::nodes)].run(node);
        part_.nodes.cover(event.subject, event.subject);
    }
    row_.resize(number(EventColumn::worker) + 1);
    for (std::size_t column = 0; column < row_.size(); ++column) {
        row_[column] = cell_of(placed, static_cast<EventColumn>(column));
    }
    add_row(TableId::events, row_);
}

void Writer::start_row(TableId table) {
    if (table != part_.table || part_.rows == max_part_rows) {
        end_part();
        part_.table = table;
    }
}

void Writer::add_row(TableId table, const Row& row) {
    start_row(table);
    insertions_[number(table)].run(row);
    part_.checksum.add(row);
    ++part_.rows;
    ++rows_written_[number(table)];
}

void Writer::end_part() {
    if (part_.rows == 0) {
        return;
    }
    const bool has_nodes = part_.nodes.lowest_node <= part_.nodes.highest_node;
    const auto node = [&](std::uint64_t id) {
        return has_nodes ? static_cast<std::int64_t>(id) : Cell();
    };
    Row row{parts_++,
            std::string(table(part_.table).name),
            rows_written_[number(part_.table)] - part_.rows,
            part_.rows,
            node(part_.nodes.lowest_node),
            node(part_.nodes.highest_node),
            std::move(part_.position),
            part_.checksum.value()};
    Checksum seal(seal_);
    seal.add(row);
    row.emplace_back(seal_ = seal.value());
    insertions_.back().run(row);
    part_ = {};
}

void Writer::add_samples() {
    for (const Sample& sample : std::exchange(waiting_samples_, {})) {
        add_row(TableId::samples, to_row(sample, rows_written_[number(TableId::samples)]));
    }
}

void Writer::flush() {
    guarded([&] {
        add_samples();
        end_part();
        if (live_) {
            database_->execute("COMMIT; BEGIN");
        }
    });
}

void Writer::end(const Summary& summary) {
    guarded([&] {
        add_samples();
        add_row(TableId::summary, to_row(summary));
        end_part();
        database_->execute("COMMIT");
    });
    try {
        database_->execute("PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE");
    } catch (const Failure&) {
        // A reader has it open. The trace is whole, but may keep its log beside it.
    }
    disconnect();
    if (!folder_) {
        return replacement_->commit();
    }
    OutputFile output(path_);
    output.write(*open_for_reading(replacement_->path()));
    output.commit();
}

std::string Writer::keep_unfinished() {
    disconnect();
    return replacement_ ? replacement_->keep_unfinished().string() : "";
}

} // namespace cptrace::sqlite
