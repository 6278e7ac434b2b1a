#include <cptrace/cli/support/place_arguments.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::cli {

void PlaceArguments::add_to(Command& command) {
    command.size("--memory-limit", memory_limit_,
                 "The memory of one run (default 4GiB; 0 is no limit)");
    command.count("-j,--jobs", jobs_, "N", "Make N runs at once (default: one for each core)");
    command.choice("--on", place_, {"local", "slurm"}, "Where the runs are made (default local)");
    command.text("--partition", slurm_.partition, "NAME", "With --on slurm: the partition");
    command.text("--account", slurm_.account, "NAME", "With --on slurm: the account");
}

std::uint32_t PlaceArguments::jobs() const {
    constexpr std::uint64_t most = 4096;
    if (jobs_ > most) {
        throw Error("--jobs takes at most 4,096");
    }
    return static_cast<std::uint32_t>(jobs_.value_or(0));
}

std::optional<SlurmOptions> PlaceArguments::slurm() const {
    if (place_ != "slurm" && !(slurm_.partition + slurm_.account).empty()) {
        throw Error("--partition and --account need --on slurm");
    }
    SlurmOptions options = slurm_;
    options.reserves_memory = memory_limit_ != unset;
    return place_ == "slurm" ? std::optional(options) : std::nullopt;
}

std::uint64_t PlaceArguments::memory_limit() const {
    return memory_limit_ != unset ? memory_limit_ : TrialLimits().memory;
}

} // namespace cptrace::cli
