// What the readers of other tools' formats share.
#pragma once

#include <cptrace/schema/tally.hpp>
#include <cptrace/tracer/source.hpp>

namespace cptrace {

/// Gathers events and declarations into batches.
class EventBuffer {
public:
    static constexpr std::size_t capacity = 4096;

    void add(Event event, Ranges values = {}, Extra extra = {});
    /// What is added here goes out with the next batch.
    [[nodiscard]] Catalog& declarations() { return open_.declarations; }

    [[nodiscard]] bool empty() const { return open_.events.empty(); }
    [[nodiscard]] bool full() const {
        return open_.events.size() >= capacity || open_.bytes > most_bytes;
    }
    /// The next batch, which is valid until the one after.
    [[nodiscard]] EventBatch take();
    /// Of all that was taken. Its status is what the events alone tell.
    [[nodiscard]] Summary summary(PortSet ports) const { return tally_.summary(ports); }

private:
    static constexpr std::size_t most_bytes = 1U << 20U;

    struct Contents {
        std::vector<Event> events;
        std::vector<Range> ranges;
        std::vector<Extra> extras;
        Catalog declarations;
        std::size_t bytes = 0;
    };

    Contents open_;
    Contents taken_;
    EventNumber next_event_ = 0;
    Tally tally_;
};

/// A source that makes its events from records of another kind.
class Translation : public Source {
public:
    [[nodiscard]] const std::string& name() const final { return name_; }
    [[nodiscard]] const Header& header() const final { return header_; }
    [[nodiscard]] const Catalog& catalog() const final { return catalog_; }
    [[nodiscard]] const std::optional<Summary>& summary() const final { return summary_; }
    [[nodiscard]] const std::string& damage() const final { return damage_; }
    bool next(EventBatch& batch) final;

protected:
    explicit Translation(std::string name) : name_(std::move(name)) {}

    /// Adds some events to `buffer_`, or returns false at the end. It sets `damage_` if that is
    /// early.
    virtual bool translate_more() = 0;

    std::string name_;
    Header header_;
    EventBuffer buffer_;
    std::string damage_;

private:
    Catalog catalog_;
    std::optional<Summary> summary_;
    bool ended_ = false;
};

} // namespace cptrace
