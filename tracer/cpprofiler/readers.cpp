#include <cptrace/tracer/cpprofiler/readers.hpp>

#include <cptrace/tracer/cpprofiler/assembler.hpp>
#include <cptrace/tracer/sqlite/database.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace::cpprofiler {
namespace {

/// `read` gives the messages, and throws Error at a fault.
class MessageSource final : public Translation {
public:
    using Read = std::function<std::optional<Message>()>;

    MessageSource(const std::string& name, Names names, Read read) try
        : Translation(name), names_(std::move(names)), read_(std::move(read)), first_(read_()) {
        header_ = header_for(first_.value_or(Message{}));
    } catch (const Error& fault) {
        throw Error(fmt::format("{}: {}", name, fault.what()));
    }

private:
    bool translate_more() override {
        try {
            if (assembler_.add_held(!read_)) {
                return true;
            }
            if (!read_) {
                damage_ = damage_.empty() ? assembler_.damage() : damage_;
                return false;
            }
            if (auto message = first_ ? std::exchange(first_, std::nullopt) : read_()) {
                assembler_.add(std::move(*message));
                ++count_;
                return true;
            }
        } catch (const Error& fault) {
            damage_ = fmt::format("{}, after {} messages", fault.what(), count_);
        }
        read_ = nullptr;
        return true;
    }

    Names names_;
    Read read_;
    std::optional<Message> first_;
    std::uint64_t count_ = 0;
    Assembler assembler_{buffer_, names_};
};

class SavedNodes {
public:
    SavedNodes(const std::filesystem::path& path, std::shared_ptr<const TemporaryFolder> owner)
        : owner_(std::move(owner)),
          database_(std::filesystem::absolute(path), sqlite::Database::Access::read) {}

    /// It must be a table, since a view could compute for ever.
    bool has(const char* table, const char* column) {
        return database_.integer(fmt::format(
                   "SELECT count(*) FROM sqlite_master AS m, pragma_table_info(m.name) AS c WHERE "
                   "m.type = 'table' AND m.name = '{}' COLLATE NOCASE AND c.name = '{}'",
                   table, column)) > 0;
    }

    std::optional<Message> next() {
        if (!rows_) {
            rows_.emplace(database_, query());
        }
        if (!rows_->step()) {
            return std::nullopt;
        }
        const auto integer = [this](std::size_t column) {
            return static_cast<std::int32_t>(std::get<std::int64_t>(rows_->cell(column)));
        };
        const auto text = [this](std::size_t column) {
            return std::get<std::string>(rows_->cell(column));
        };
        return Message{.node = {integer(0)},
                       .parent = {integer(1)},
                       .children = integer(2),
                       .status = static_cast<NodeStatus>(integer(3)),
                       .label = text(4),
                       .nogood = text(5),
                       .info = text(6)};
    }

private:
    /// The other status is that of a node that was never explored.
    std::string query() {
        std::string columns;
        std::string joins;
        for (const auto& [table, column] :
             {std::pair("Nogoods", "Nogood"), std::pair("Info", "Info")}) {
            const bool there = has(table, column);
            columns +=
                there ? fmt::format(", CAST(ifnull({}.{}, '') AS TEXT)", table, column) : ", ''";
            joins += there ? fmt::format(" LEFT JOIN {} USING (NodeID)", table) : "";
        }
        return fmt::format(
            "SELECT CAST(ifnull(NodeID, 0) AS INTEGER), CAST(ifnull(ParentID, -1) AS INTEGER), "
            "CAST(ifnull(NKids, 0) AS INTEGER), CAST(Status AS INTEGER), "
            "CAST(ifnull(Label, '') AS TEXT){} FROM Nodes{} "
            "WHERE CAST(Status AS INTEGER) BETWEEN 0 AND 3 ORDER BY NodeID",
            columns, joins);
    }

    std::shared_ptr<const TemporaryFolder> owner_;
    sqlite::Database database_;
    std::optional<sqlite::Statement> rows_;
};

} // namespace

std::unique_ptr<Source> open_stream(std::unique_ptr<std::istream> stream, const std::string& name,
                                    Names names) {
    return std::make_unique<MessageSource>(
        name, std::move(names),
        [shared = std::shared_ptr(std::move(stream))] { return read_message(*shared); });
}

std::unique_ptr<Source> open_database(const std::filesystem::path& path, const std::string& name,
                                      const std::function<Names()>& names,
                                      std::shared_ptr<const TemporaryFolder> owner) {
    std::shared_ptr<SavedNodes> saved;
    try {
        saved = std::make_shared<SavedNodes>(path, std::move(owner));
        if (!saved->has("Nodes", "NKids")) {
            return nullptr;
        }
    } catch (const sqlite::Failure&) {
        return nullptr;
    }
    return std::make_unique<MessageSource>(name, names(), [saved] { return saved->next(); });
}

} // namespace cptrace::cpprofiler
