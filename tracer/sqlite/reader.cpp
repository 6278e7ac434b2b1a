#include <cptrace/tracer/sqlite/reader.hpp>

#include <cptrace/tracer/records/event_cells.hpp>
#include <cptrace/tracer/records/words.hpp>
#include <cptrace/tracer/sqlite/parts.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sqlite3.h>

#include <utility>

namespace cptrace::sqlite {

using namespace records;

namespace {

/// All ones, which is every id's `none`, for a null.
std::uint64_t number_in(const Cell& cell) {
    const auto* whole = std::get_if<std::int64_t>(&cell);
    return whole != nullptr ? static_cast<std::uint64_t>(*whole) : UINT64_MAX;
}

std::string_view text_in(const Cell& cell) {
    const auto* text = std::get_if<std::string>(&cell);
    return text != nullptr ? *text : std::string_view();
}

ConstraintId constraint_in(const Cell& constraint, const Cell& decision) {
    return decision.index() != 0 ? decision_id(number_in(decision))
                                 : ConstraintId{number_in(constraint)};
}

} // namespace

Reader::Reader(const std::filesystem::path& path, std::string name,
               std::shared_ptr<const void> owner)
    : name_(std::move(name)), owner_(std::move(owner)) {
    try {
        open(path);
        list_parts();
        if (parts_.empty() || parts_[0].table->id != TableId::header) {
            throw BadRecord("cannot read the header");
        }
        header_ = read_header(Fields(read_object(parts_[0]), "the header"));
        rows_.clear();
    } catch (const Error& fault) {
        throw Error(fmt::format("{}: {}", name_, fault.what()));
    }
}

void Reader::open(const std::filesystem::path& path) {
    sqlite3* const handle = database_.emplace(absolute(path), Database::Access::read).handle();
    // The file may be anyone's, so nothing in it is run.
    for (const int feature : {SQLITE_DBCONFIG_TRUSTED_SCHEMA, SQLITE_DBCONFIG_ENABLE_VIEW}) {
        sqlite3_db_config(handle, feature, 0, nullptr);
    }
    sqlite3_drop_modules(handle, nullptr);
    sqlite3_limit(handle, SQLITE_LIMIT_LENGTH, max_cell_bytes);
    // This is what lets SQLite open a file that is shorter than it claims.
    sqlite3_db_config(handle, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, nullptr);
    database_->execute("PRAGMA cell_size_check = ON; BEGIN");
    if (database_->integer("PRAGMA application_id") != application_id) {
        throw BadRecord("a SQLite database, but not a cptrace trace");
    }
    if (const auto version = database_->integer("PRAGMA user_version"); version != user_version) {
        throw BadRecord(fmt::format("the store has format version {}, and this cptrace reads "
                                    "version {}. Use a newer cptrace.",
                                    version, user_version));
    }
}

void Reader::list_parts() {
    Statement listing(*database_,
                      "SELECT id, table_name, first_row, row_count, lowest_node, "
                      "highest_node, position, checksum, seal FROM parts ORDER BY rowid");
    std::vector<std::uint64_t> rows_so_far(all_tables().size());
    std::int64_t seal = 0;
    try {
        for (Row row; listing.step();) {
            listing.read(row);
            Checksum checksum(seal);
            checksum.add(std::span(row).first(row.size() - 1));
            seal = checksum.value();
            const Table* table = table_named(text_in(row[1]));
            const std::uint64_t rows = number_in(row[3]);
            if (row.back() != Cell(seal) || table == nullptr ||
                number_in(row[0]) != parts_.size() || rows == 0 || rows > max_part_rows ||
                number_in(row[2]) != rows_so_far[number(table->id)]) {
                throw BadRecord("the list of parts is damaged, or past the limits,");
            }
            const std::uint64_t first =
                std::exchange(rows_so_far[number(table->id)], number_in(row[2]) + rows);
            parts_.push_back({table,
                              static_cast<std::int64_t>(first),
                              static_cast<std::int64_t>(rows),
                              static_cast<std::int64_t>(number_in(row[7])),
                              {parts_.size(), first, number_in(row[4]),
                               row[5].index() != 0 ? number_in(row[5]) : 0},
                              row[6].index() != 0});
        }
    } catch (const Error& fault) {
        unlisted_ = fault.what();
    }
}

std::vector<Row>& Reader::read_rows(const Part& part) {
    Statement selection(*database_,
                        fmt::format("SELECT {} FROM {} WHERE rowid >= {} ORDER BY rowid",
                                    part.table->column_list(), part.table->name, part.first_row));
    Checksum checksum;
    rows_.resize(static_cast<std::size_t>(part.rows));
    for (Row& row : rows_) {
        if (!selection.step()) {
            throw BadRecord(fmt::format("rows of the table {} are missing", part.table->name));
        }
        selection.read(row);
        checksum.add(row);
    }
    if (checksum.value() != part.checksum) {
        throw BadRecord(fmt::format("a checksum of the table {} does not match", part.table->name));
    }
    return rows_;
}

Json Reader::read_object(const Part& part) {
    return to_object(*part.table, read_rows(part)[0]);
}

void Reader::read_declarations(const Part& part, Catalog& into) {
    for (const Row& row : read_rows(part)) {
        read_entry(Fields(to_object(*part.table, row), "a row"), static_cast<List>(part.table->id),
                   into);
    }
}

bool Reader::next(EventBatch& batch) {
    try {
        while (!ended_) {
            if (next_part_ == parts_.size()) {
                throw BadRecord(unlisted_);
            }
            if (read_part(parts_[next_part_++], batch)) {
                return true;
            }
        }
    } catch (const Error& fault) {
        end_damaged(fault.what());
    }
    return false;
}

void Reader::end_damaged(const char* cause) {
    ended_ = true;
    summary_.reset();
    damage_ = fmt::format("{} after {} events", cause, next_event_);
}

/// Returns whether it made a batch.
bool Reader::read_part(const Part& part, EventBatch& batch) {
    const TableId table = part.table->id;
    builder_.clear();
    batch = {next_event_};
    if (table <= TableId::constraints && next_part_ > declared_to_) {
        declarations_ = {};
        read_declarations(part, declarations_);
        catalog_.append(declarations_);
        declared_to_ = next_part_;
        batch.declarations = &declarations_;
    } else if (table == TableId::events) {
        for (const Row& row : read_rows(part)) {
            add_event(row);
        }
        batch = builder_.batch(next_event_, static_cast<std::uint32_t>(number_in(rows_[0].back())));
        next_event_ += batch.events.size();
    } else if (table == TableId::samples) {
        for (const Row& row : read_rows(part)) {
            builder_.add(
                {number_in(row[1]),
                 static_cast<Activity>(to_choice(text_in(row[2]), words::activities, "activity")),
                 constraint_in(row[3], row[4]), number_in(row[5])});
        }
        batch = builder_.batch(next_event_, 0);
    } else if (table == TableId::summary) {
        summary_ = records::read_summary(Fields(read_object(part), "the summary"));
        if (summary_->events() != next_event_) {
            throw BadRecord("the summary counts other events than the store holds,");
        }
        ended_ = true;
    }
    return batch.declarations != nullptr || builder_.size() > 0;
}

void Reader::add_event(const Row& row) {
    using enum EventColumn;
    const auto at = [&](EventColumn column) -> const Cell& { return row[number(column)]; };
    const Json values = to_json(at(ranges), Column::Type::json);
    const Json given = to_json(at(value), Column::Type::any);
    EventRecord record{to_port(text_in(at(port))),
                       NodeId{number_in(at(node))},
                       constraint_in(at(constraint), at(decision)),
                       static_cast<VariableId>(number_in(at(variable))),
                       values.is_null() ? nullptr : &values,
                       text_in(at(solver_events)),
                       text_in(at(kind)),
                       text_in(at(relation)),
                       given.is_null() ? nullptr : &given};
    if (at(text).index() != 0 || at(explanation).index() != 0) {
        record.extra = Extra{std::string(text_in(at(text)))};
        for (const Json& id : to_json(at(explanation), Column::Type::json)) {
            record.extra->constraints.push_back(to_constraint(id, "explanation"));
        }
    }
    builder_.add(std::move(record), catalog_);
}

const TraceIndex* Reader::index() {
    if (index_ || parts_.back().table->id != TableId::summary) {
        return index_ ? &*index_ : nullptr;
    }
    try {
        TraceIndex index{{},
                         records::read_summary(Fields(read_object(parts_.back()), "the summary"))};
        Catalog rest;
        for (const Part& part : parts_) {
            if (part.table->id <= TableId::constraints && part.entry.offset >= declared_to_) {
                read_declarations(part, rest);
            } else if (part.table->id != TableId::events) {
                continue;
            } else if (part.has_position || !header_.depth_first || index.entries.empty()) {
                index.entries.push_back(part.entry);
            } else {
                index.entries.back().cover(part.entry.lowest_node, part.entry.highest_node);
            }
        }
        catalog_.append(std::move(rest));
        declared_to_ = parts_.size();
        return &index_.emplace(std::move(index));
    } catch (const Error&) {
        return nullptr;
    }
}

TreePosition Reader::seek(const IndexEntry& entry) {
    next_part_ = entry.offset;
    next_event_ = entry.first_event;
    ended_ = false;
    try {
        Statement selection(
            *database_, fmt::format("SELECT position FROM parts WHERE rowid = {}", entry.offset));
        return header_.depth_first ? read_position(selection.step() ? selection.cell(0) : Cell())
                                   : TreePosition();
    } catch (const Error& fault) {
        end_damaged(fault.what());
        return {};
    }
}

} // namespace cptrace::sqlite
