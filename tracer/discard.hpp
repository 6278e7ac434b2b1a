// A sink for a solve whose trace nobody wants.
#pragma once

#include <cptrace/tracer/sink.hpp>

namespace cptrace {

class Discard final : public Sink {
public:
    void begin(const Header& /*header*/) override {}
    void write(const EventBatch& /*batch*/) override {}
    void end(const Summary& /*summary*/) override {}
};

} // namespace cptrace
