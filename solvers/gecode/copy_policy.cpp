#include <cptrace/solvers/gecode/copy_policy.hpp>

#include <cptrace/schema/numbers.hpp>

#include <algorithm>

namespace cptrace::gecode {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;
/// Gecode's own.
constexpr std::size_t usual_distance = 8;
constexpr std::size_t longest_distance = 64;

constexpr std::size_t most_unused_bytes = 16 * mebibyte;
constexpr std::size_t least_unused_copies = 8;
constexpr std::size_t deep_path_bytes = 24 * mebibyte;
/// The distance grows by its usual length each time that the origins take this much.
constexpr std::size_t origin_bytes = 128 * mebibyte;
/// Copying this many bytes takes about twice as long as a run of a simple propagator.
constexpr double bytes_per_run = 256;

} // namespace

CopyPolicy::CopyPolicy(const flatzinc::Model& model, const flatzinc::SolveOptions& options) {
    if (const auto given = options.settings.find(copy_distance_setting);
        given != options.settings.end()) {
        fixed_ = count_in(given->second);
    }
    // A bound on a float is a propagator, which a recipe cannot repeat.
    if (model.goal != Goal::satisfy &&
        model.variables[model.objective].type == VariableType::real) {
        fixed_ = 1;
    }
}

std::size_t CopyPolicy::distance(std::size_t bytes, std::size_t depth, std::uint64_t runs) {
    if (fixed_ != 0) {
        return fixed_;
    }
    bytes_so_far_ += static_cast<double>(bytes);
    if (unused_ < least_unused_copies || unused_ * bytes < most_unused_bytes) {
        ++unused_;
        return 1;
    }
    const bool dominates = bytes_so_far_ > bytes_per_run * static_cast<double>(runs);
    if (!dominates && depth * bytes < deep_path_bytes) {
        return 1;
    }
    return std::min(usual_distance + depth * bytes / origin_bytes, longest_distance);
}

} // namespace cptrace::gecode
