// Recomputation: a state of the search that is made again when it is needed, and not kept.
#pragma once

#include <cptrace/solvers/gecode/copier.hpp>

namespace cptrace::gecode {

/// An origin, and the steps that a copy of it has taken. A copy of a space may run its propagators
/// in another order than the space itself, and some of Gecode's then reach another fixpoint. So the
/// search too goes on in a copy of the origin, and `make` repeats each of its steps. That gives the
/// very state that the trace describes. Copies of a recipe share their memory.
class Recipe {
public:
    using Change = std::function<void(ModelSpace&)>;

    static constexpr std::size_t longest = 1000;

    struct Made {
        /// It is of no use if the search was told to stop.
        std::unique_ptr<ModelSpace> space;
        /// Whether each propagation took as many runs as it did the first time.
        bool exact = true;
    };

    /// The origin must be stable.
    explicit Recipe(std::unique_ptr<ModelSpace> origin) : origin_(std::move(origin)) {}

    /// A decision. It must create no propagator.
    void add_change(Change change);
    /// A propagation to a fixpoint, which took this many runs. Returns false if that makes it
    /// longer than `longest`, as a long run of choices with one alternative can.
    [[nodiscard]] bool add_propagation(std::uint64_t runs);
    [[nodiscard]] std::size_t propagations() const { return propagations_; }

    /// It emits no events, and its time is sampled as copying.
    [[nodiscard]] Made make(Copier& copier, Recorder& recorder,
                            const std::atomic<bool>& stop) const;

private:
    struct Step {
        std::shared_ptr<const Step> before;
        /// Empty for a propagation.
        Change change;
        std::uint64_t runs = 0;
    };

    std::shared_ptr<const ModelSpace> origin_;
    std::shared_ptr<const Step> last_;
    std::size_t propagations_ = 0;
};

} // namespace cptrace::gecode
