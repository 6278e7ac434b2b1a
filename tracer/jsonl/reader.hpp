// The source that reads a trace from JSON Lines.
#pragma once

#include <cptrace/schema/tally.hpp>
#include <cptrace/tracer/jsonl/declarations.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/reading/line_reader.hpp>
#include <cptrace/tracer/records/event_record.hpp>
#include <cptrace/tracer/source.hpp>

#include <memory>

namespace cptrace::jsonl {

/// A bad line is an Error that gives its number. A last line that is cut short is damage.
class Reader final : public Source {
public:
    /// If the header does not list the ports, the text is read once to find them.
    Reader(std::unique_ptr<std::istream> stream, std::string name);
    ~Reader() override;

    [[nodiscard]] const std::string& name() const override { return name_; }
    [[nodiscard]] const Header& header() const override { return header_; }
    [[nodiscard]] const Catalog& catalog() const override { return declarations_.catalog(); }
    [[nodiscard]] const std::optional<Summary>& summary() const override { return summary_; }
    [[nodiscard]] const std::string& damage() const override { return damage_; }
    bool next(EventBatch& batch) override;

private:
    void keep_copy();
    void rewind();
    void read_opening();
    void find_ports();
    /// Leaves the next line that is not blank in `line_`, or null at the end.
    void advance();
    /// Returns false, and leaves the line, if it must start another batch.
    bool take_line();
    void take_entry(const records::Fields& fields);
    void take_event(const records::Fields& fields);
    void take_node(const records::Fields& fields, records::EventRecord& record);
    void imply(Port port, NodeId node);
    void take_sample(const records::Fields& fields);
    [[nodiscard]] ConstraintId constraint_of(const records::Fields& fields);
    [[nodiscard]] std::optional<Extra> extra_of(const records::Fields& fields, Port port);
    void finish();

    std::string name_;
    std::optional<TemporaryFolder> folder_;
    std::unique_ptr<std::istream> stream_;
    std::optional<LineReader> lines_;
    std::unique_ptr<records::Json> line_;

    Header header_;
    bool summary_promised_ = false;
    Declarations declarations_;
    Catalog new_declarations_;
    records::BatchBuilder builder_;
    EventNumber next_event_ = 0;
    std::uint32_t worker_ = 0;
    /// The choice point whose state is the current one, if no leaf has followed it.
    NodeId open_node_ = NodeId::none;
    NodeId first_root_ = NodeId::none;
    /// Since the latest node.
    bool propagated_ = false;
    bool restarted_ = false;
    std::uint64_t next_node_ = 0;
    Tally tally_;
    std::optional<Summary> stated_;
    std::optional<Summary> summary_;
    std::string damage_;
};

} // namespace cptrace::jsonl
