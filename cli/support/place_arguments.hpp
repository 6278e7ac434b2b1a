// The options that say where and how many runs are made, which `bench` and `tune` share.
#pragma once

#include <cptrace/cli/support/command_line.hpp>
#include <cptrace/workflows/bench/runners.hpp>

namespace cptrace::cli {

class PlaceArguments {
public:
    void add_to(Command& command);

    /// Each throws Error for options that do not fit.
    [[nodiscard]] std::uint32_t jobs() const;
    [[nodiscard]] std::optional<SlurmOptions> slurm() const;
    [[nodiscard]] std::uint64_t memory_limit() const;

private:
    /// It stands for no limit given.
    static constexpr std::uint64_t unset = UINT64_MAX;

    std::string place_ = "local";
    SlurmOptions slurm_;
    std::optional<std::uint64_t> jobs_;
    std::uint64_t memory_limit_ = unset;
};

} // namespace cptrace::cli
