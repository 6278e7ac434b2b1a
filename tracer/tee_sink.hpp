// One trace for two sinks.
#pragma once

#include <cptrace/tracer/sink.hpp>

namespace cptrace {

/// Its size is that of the first, and its driver that of the second. Both must outlive it.
class TeeSink final : public Sink {
public:
    TeeSink(Sink& first, Sink& second) : sinks_{&first, &second} {}

    void begin(const Header& header) override { both(&Sink::begin, header); }
    void write(const EventBatch& batch) override { both(&Sink::write, batch); }
    void flush() override { both(&Sink::flush); }
    void end(const Summary& summary) override { both(&Sink::end, summary); }
    [[nodiscard]] std::uint64_t bytes() const override { return sinks_[0]->bytes(); }
    [[nodiscard]] Driver* driver() override { return sinks_[1]->driver(); }

private:
    template <class Function, class... Arguments>
    void both(Function function, const Arguments&... arguments) {
        for (Sink* sink : sinks_) {
            (sink->*function)(arguments...);
        }
    }

    std::array<Sink*, 2> sinks_;
};

} // namespace cptrace
