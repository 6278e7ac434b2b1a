#include <cptrace/workflows/tune/data_split.hpp>

#include <algorithm>

namespace cptrace::tuning {

std::vector<std::string> DataSplit::sample(const std::vector<std::string>& files) {
    std::vector<std::string> some;
    for (std::size_t at = 0; at < std::min(files.size(), most_files); ++at) {
        some.push_back(
            files[files.size() <= most_files ? at : at * (files.size() - 1) / (most_files - 1)]);
    }
    return some;
}

DataSplit::DataSplit(std::vector<BenchRun> survey, std::uint64_t limit)
    : survey_(std::move(survey)), limit_(limit) {
    // A file that takes a good part of the limit tells more than one with no solution in sight.
    // Among those, the quickest to compile is the likeliest to get one.
    std::ranges::stable_sort(survey_, {}, [limit](const BenchRun& run) {
        const bool is_long = run.cpu_seconds * 1000 > static_cast<double>(limit) / 10;
        return std::pair(!run.is_solved() ? (run.has_solution() ? 0 : 2)
                         : is_long        ? 1
                                          : 3,
                         run.is_solved()      ? -run.cpu_seconds
                         : run.has_solution() ? 0
                                              : run.compile_seconds.value_or(0));
    });
}

std::optional<std::string> DataSplit::proved_on() const {
    const auto found = std::ranges::find_if(survey_, &BenchRun::is_solved);
    return found != survey_.end() ? std::optional(found->data) : std::nullopt;
}

bool DataSplit::is_held_out(const std::string& file) const {
    return (std::ranges::find(survey_, file, &BenchRun::data) - survey_.begin()) % 2 == 1;
}

std::uint64_t DataSplit::limit_for(const std::vector<std::string>& files) const {
    double longest = 0;
    for (const BenchRun& run : survey_) {
        if (std::ranges::count(files, run.data) > 0) {
            longest = std::max(longest, run.is_solved() ? 100 + 2000 * run.cpu_seconds
                                                        : static_cast<double>(limit_));
        }
    }
    return std::min(limit_, static_cast<std::uint64_t>(longest));
}

RacePlan DataSplit::race_plan() const {
    // The heats must be long enough to see a first solution, or the proof that the original has.
    const double first = main().is_solved()      ? main().cpu_seconds
                         : main().has_solution() ? main().improvements.at(0).seconds
                                                 : static_cast<double>(limit_) / 1000;
    const std::uint64_t heat =
        std::max(limit_ / 3,
                 static_cast<std::uint64_t>(1000 * first * (main().has_solution() ? 1.5 : 0.67)));
    RacePlan plan{
        .heats = {{main().data},
                  {3 + 2 * most_seeds},
                  std::min(main().is_solved() ? limit_ : heat, limit_for({main().data}))}};
    for (std::size_t at = 0; at < survey_.size(); at += 2) {
        plan.final.data.push_back(survey_[at].data);
    }
    plan.final.seeds = {2};
    plan.final.limit = limit_for(plan.final.data);
    return plan;
}

Round DataSplit::confirmation(std::uint32_t attempt) const {
    constexpr std::uint32_t seeds = 3;
    Round round{.data = {main().data}, .is_thorough = true};
    for (std::size_t at = 1; at < survey_.size(); at += 2) {
        round.data.push_back(survey_[at].data);
    }
    for (std::uint32_t at = 0; at < (round.data.size() > 2 ? seeds - 1 : seeds); ++at) {
        round.seeds.push_back(3 + attempt * most_seeds + at);
    }
    round.limit = limit_for(round.data);
    return round;
}

} // namespace cptrace::tuning
