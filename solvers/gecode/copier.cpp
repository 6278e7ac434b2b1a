#include <cptrace/solvers/gecode/copier.hpp>

#include <cptrace/solvers/gecode/census.hpp>

#include <cmath>
#include <numbers>

namespace cptrace::gecode {

std::unique_ptr<ModelSpace> Copier::copy(const ModelSpace& space) {
    constexpr std::uint64_t most_copies_per_census = 251;
    constexpr std::size_t propagator_bytes = 64;
    constexpr std::size_t subscription_bytes = 24;
    constexpr std::size_t variable_bytes = 32;
    std::unique_ptr<ModelSpace> result = timed_copy(space, recorder_.sampler());
    if (copies_++ == next_census_) {
        const Sampler::Aside aside(recorder_.sampler());
        next_census_ += std::min(1 + copies_ / 4, most_copies_per_census);
        // These steps spread the offsets evenly.
        offset_ = std::fmod(offset_ + std::numbers::phi, 1);
        const std::size_t variables = space.iv.size() + space.bv.size() + space.sv.size() +
                                      space.fv.size() + space.iv_aux.size() + space.bv_aux.size();
        bytes_ = sizeof(ModelSpace) + propagator_bytes * take_census(*result, recorder_, offset_) +
                 subscription_bytes * subscriptions_in(*result) + variable_bytes * variables;
    }
    return result;
}

} // namespace cptrace::gecode
