// Copies spaces for a search, and keeps track of what the copies hold.
#pragma once

#include <cptrace/solvers/gecode/model_space.hpp>
#include <cptrace/solvers/gecode/recorder.hpp>

namespace cptrace::gecode {

class Copier {
public:
    explicit Copier(Recorder& recorder) : recorder_(recorder) {}

    /// Its time is sampled as copying, for the constraints that recent copies held.
    [[nodiscard]] std::unique_ptr<ModelSpace> copy(const ModelSpace& space);

    /// The rough size of a recent copy. It comes from counts, so it is the same at every level.
    [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
    Recorder& recorder_;
    std::uint64_t copies_ = 0;
    std::uint64_t next_census_ = 0;
    double offset_ = 0;
    std::size_t bytes_ = 1;
};

} // namespace cptrace::gecode
