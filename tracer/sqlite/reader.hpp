// The source that reads a trace from a SQLite store.
#pragma once

#include <cptrace/tracer/records/event_record.hpp>
#include <cptrace/tracer/source.hpp>
#include <cptrace/tracer/sqlite/database.hpp>

#include <filesystem>
#include <functional>

namespace cptrace::sqlite {

/// Reads the store as it was when it was opened. No row is used before its checksum is verified.
class Reader final : public Source {
public:
    /// Throws Error unless the file is a store of a version that this code reads, with a header.
    /// `owner` is kept for as long as the file is needed.
    Reader(const std::filesystem::path& path, std::string name,
           std::shared_ptr<const void> owner = {});

    [[nodiscard]] const std::string& name() const override { return name_; }
    [[nodiscard]] const Header& header() const override { return header_; }
    [[nodiscard]] const Catalog& catalog() const override { return catalog_; }
    [[nodiscard]] const std::optional<Summary>& summary() const override { return summary_; }
    [[nodiscard]] const std::string& damage() const override { return damage_; }
    bool next(EventBatch& batch) override;
    [[nodiscard]] const TraceIndex* index() override;
    TreePosition seek(const IndexEntry& entry) override;

private:
    struct Part {
        const records::Table* table = nullptr;
        std::int64_t first_row = 0;
        std::int64_t rows = 0;
        std::int64_t checksum = 0;
        IndexEntry entry;
        bool has_position = false;
    };

    void open(const std::filesystem::path& path);
    void list_parts();
    [[nodiscard]] std::vector<records::Row>& read_rows(const Part& part);
    [[nodiscard]] records::Json read_object(const Part& part);
    void read_declarations(const Part& part, Catalog& into);
    bool read_part(const Part& part, EventBatch& batch);
    void add_event(const records::Row& row);
    void end_damaged(const char* cause);

    std::string name_;
    std::shared_ptr<const void> owner_;
    std::optional<Database> database_;
    /// Up to the first that is damaged. `unlisted_` says why there are no more.
    std::vector<Part> parts_;
    std::string unlisted_ = "the trace is cut short, or still being written,";
    std::size_t next_part_ = 1;
    /// The parts before this one have their declarations in the catalog.
    std::size_t declared_to_ = 0;
    EventNumber next_event_ = 0;
    bool ended_ = false;

    Header header_;
    Catalog catalog_;
    Catalog declarations_;
    std::vector<records::Row> rows_;
    records::BatchBuilder builder_;
    std::optional<TraceIndex> index_;
    std::optional<Summary> summary_;
    std::string damage_;
};

} // namespace cptrace::sqlite
