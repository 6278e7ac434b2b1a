// The source that reads a binary trace.
#pragma once

#include <cptrace/tracer/source.hpp>

#include <iosfwd>
#include <memory>

namespace cptrace::binary {

struct Index;

/// Reads a file, a pipe or memory. Seeking needs a stream that can seek.
class Reader final : public Source {
public:
    /// Throws Error unless the stream opens with a whole header of a version that this code reads.
    Reader(std::unique_ptr<std::istream> stream, std::string name);
    ~Reader() override;

    [[nodiscard]] const std::string& name() const override { return name_; }
    [[nodiscard]] const Header& header() const override { return header_; }
    [[nodiscard]] const Catalog& catalog() const override { return catalog_; }
    [[nodiscard]] const std::optional<Summary>& summary() const override { return summary_; }
    [[nodiscard]] const std::string& damage() const override { return damage_; }

    bool next(EventBatch& batch) override;
    bool skip_to_end() override;
    void skip_values() override;
    void decode_ahead() override;
    [[nodiscard]] const TraceIndex* index() override;
    TreePosition seek(const IndexEntry& entry) override;

    /// These four are for a trace that is still being written. The first comes before any reading,
    /// and the second gives an index with no summary.
    void index_while_reading();
    [[nodiscard]] const Index& index_so_far() const;
    /// After a damaged end: tries that frame again.
    void read_on();
    /// Takes this for the trace's own index.
    void assume_index(Index index);

private:
    struct Parts;

    bool advance(EventBatch& batch);
    void open_chunk();
    void read_ending();
    std::string_view message();
    void end_damaged(const char* cause);

    std::string name_;
    std::unique_ptr<Parts> parts_;
    Header header_;
    Catalog catalog_;
    Catalog declarations_;
    std::optional<Summary> summary_;
    std::string damage_;
    EventNumber next_event_ = 0;
    /// The frames of declarations before this offset are in the catalog.
    std::uint64_t declared_to_ = 0;
    bool ended_ = false;
};

} // namespace cptrace::binary
