// The sink that writes a trace as JSON Lines.
#pragma once

#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/records/event_cells.hpp>
#include <cptrace/tracer/sink.hpp>

namespace cptrace::jsonl {

class Writer final : public Sink {
public:
    /// See OutputFile for `live`.
    Writer(std::filesystem::path path, bool live) : path_(std::move(path)), live_(live) {}

    void begin(const Header& header) override;
    void write(const EventBatch& batch) override;
    void flush() override;
    void end(const Summary& summary) override;
    std::string keep_unfinished() override;
    [[nodiscard]] std::uint64_t bytes() const override { return flushed_ + text_.size(); }

private:
    void put(std::string_view key, const records::Json& object);
    void put_event(const EventBatch& batch, const Event& event);
    void put_sample(const Sample& sample);
    void put_member(std::string_view key, const records::Cell& cell, bool is_json = false);
    void declare_up_to(records::List list, std::uint64_t count);
    void declare_scope(std::size_t constraint);
    void declare(ConstraintId id);
    /// If the entry is the next of its list: its members, to go on the line of its event.
    [[nodiscard]] std::string take_members(records::List list, std::uint64_t position);

    std::filesystem::path path_;
    bool live_;
    std::optional<OutputFile> file_;
    std::string text_;
    std::uint64_t flushed_ = 0;
    Catalog catalog_;
    /// How much of each list is written. Variables and constraints wait for their events.
    std::array<std::size_t, records::all_lists.size()> declared_{};
};

} // namespace cptrace::jsonl
