// Lets a request to stop end the reading of a large model.
#pragma once

#include <cptrace/schema/error.hpp>

#include <atomic>

namespace cptrace::flatzinc {

class Interrupted : public Error {
public:
    Interrupted() : Error("interrupted") {}
};

/// `stop` may be null.
inline void throw_if_stopped(const std::atomic<bool>* stop) {
    if (stop != nullptr && stop->load(std::memory_order_relaxed)) [[unlikely]] {
        throw Interrupted();
    }
}

} // namespace cptrace::flatzinc
