// Slurm's own commands, for the job arrays of one name.
#pragma once

#include <cptrace/tracer/platform/temporary_folder.hpp>

#include <optional>
#include <string>
#include <vector>

namespace cptrace {

/// The functions throw Error, with Slurm's own words.
class Slurm {
public:
    /// Cancels any jobs that have this name already.
    explicit Slurm(std::string job_name);
    Slurm(const Slurm&) = delete;
    Slurm& operator=(const Slurm&) = delete;
    /// Cancels the jobs.
    ~Slurm();

    /// The most jobs that one array may have.
    [[nodiscard]] std::uint64_t array_limit();
    /// Takes `sbatch`'s arguments, and returns the array's id. Nothing if the user may not have so
    /// many jobs in the queue.
    [[nodiscard]] std::optional<std::string> submit(std::vector<std::string> arguments);
    /// Whether any of the jobs is waiting or running. Nothing if Slurm did not answer.
    [[nodiscard]] std::optional<bool> has_jobs();

    /// What the latest command wrote to standard error.
    std::string complaint;

private:
    /// Nothing if it fails.
    [[nodiscard]] std::optional<std::string> output_of(std::vector<std::string> command);
    void cancel();

    std::string job_name_;
    TemporaryFolder folder_;
};

} // namespace cptrace
