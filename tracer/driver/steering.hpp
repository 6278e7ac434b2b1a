// A solver that is recorded and steered from the same program.
#pragma once

#include <cptrace/tracer/driver/driver.hpp>
#include <cptrace/tracer/driver/solver_control.hpp>

#include <memory>

namespace cptrace {

struct Steering {
    /// Setting `stop` ends a pause.
    explicit Steering(const std::atomic<bool>& stop)
        : driver([this](const std::string& line) { control->hear(line); }, &stop) {}
    Steering(const Steering&) = delete;
    Steering& operator=(const Steering&) = delete;
    ~Steering() { control->end(); }

    Driver driver;
    std::shared_ptr<SolverControl> control =
        std::make_shared<SolverControl>([this](const std::string& line) { driver.obey(line); });
};

} // namespace cptrace
