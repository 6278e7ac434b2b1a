// Divides the data files into those that choose a change and those that only confirm it.
#pragma once

#include <cptrace/workflows/tune/race.hpp>

namespace cptrace::tuning {

class DataSplit {
public:
    static constexpr std::size_t most_files = 6;
    /// Of one confirmation.
    static constexpr std::uint32_t most_seeds = 7;

    /// At most that many, evenly spaced.
    [[nodiscard]] static std::vector<std::string> sample(const std::vector<std::string>& files);

    /// Takes one run of the original on each file, with this limit. There must be some.
    DataSplit(std::vector<BenchRun> survey, std::uint64_t limit);

    /// The original's run on the file of the heats, which has the most room for a gain.
    [[nodiscard]] const BenchRun& main() const { return survey_[0]; }
    [[nodiscard]] std::optional<std::string> proved_on() const;
    [[nodiscard]] bool is_held_out(const std::string& file) const;

    /// Its `reserve` is not set.
    [[nodiscard]] RacePlan race_plan() const;
    /// Each attempt has seeds of its own.
    [[nodiscard]] Round confirmation(std::uint32_t attempt) const;

private:
    /// No more than it takes to tell a gain, if the original solves them all.
    [[nodiscard]] std::uint64_t limit_for(const std::vector<std::string>& files) const;

    /// The files at odd positions are held out.
    std::vector<BenchRun> survey_;
    std::uint64_t limit_;
};

} // namespace cptrace::tuning
