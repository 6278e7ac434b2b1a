// The sink that writes a trace as a SQLite database.
#pragma once

#include <cptrace/tracer/index.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/sink.hpp>
#include <cptrace/tracer/sqlite/database.hpp>
#include <cptrace/tracer/sqlite/parts.hpp>

namespace cptrace::sqlite {

/// A live store has a write-ahead log, and commits at each flush, so that it can be read meanwhile
/// and outlasts a kill. A finished store is one file. A stream is written only at the end.
class Writer final : public Sink {
public:
    Writer(std::filesystem::path path, bool live);

    void begin(const Header& header) override;
    void write(const EventBatch& batch) override;
    void flush() override;
    void end(const Summary& summary) override;
    std::string keep_unfinished() override;
    [[nodiscard]] std::uint64_t bytes() const override { return bytes_; }

private:
    template <class Action>
    void guarded(const Action& action);
    void create(const Header& header);
    void prepare();
    void disconnect();
    void add_event(const EventBatch& batch, const Event& event);
    void start_row(records::TableId table);
    void add_row(records::TableId table, const records::Row& row);
    void end_part();
    void add_samples();

    std::filesystem::path path_;
    bool live_;
    std::optional<Replacement> replacement_;
    std::optional<TemporaryFolder> folder_;
    std::optional<Database> database_;
    /// By table, and then that of the parts.
    std::vector<Statement> insertions_;
    std::uint64_t bytes_ = 0;

    Catalog catalog_;
    bool depth_first_ = false;
    TreeWalker walker_{false};
    std::uint32_t worker_ = 0;
    records::Row row_;
    std::vector<Sample> waiting_samples_;
    /// By table.
    std::vector<std::int64_t> rows_written_;

    struct OpenPart {
        records::TableId table = records::TableId::header;
        std::int64_t rows = 0;
        IndexEntry nodes;
        records::Cell position;
        Checksum checksum;
    } part_;
    std::int64_t parts_ = 0;
    std::int64_t seal_ = 0;
};

} // namespace cptrace::sqlite
