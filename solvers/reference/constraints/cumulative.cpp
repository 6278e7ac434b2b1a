// Jobs that share a resource of some capacity.
#include <cptrace/solvers/reference/constraints/constraints.hpp>

namespace cptrace::reference {
namespace {

/// A job must run from its latest start to its earliest end. These cores add up to a profile, and
/// no job can be where the profile leaves it no room.
class Timetable final : public Propagator {
public:
    Timetable(std::vector<Job> jobs, Var capacity) : jobs_(std::move(jobs)), capacity_(capacity) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        for (const Job& job : jobs_) {
            watches.push_back({job.start, on::bounds});
            watch_each(watches, std::array{job.duration, job.usage}, on::min);
        }
        watches.push_back({capacity_, on::max});
    }

    Outcome propagate(Store& store) override {
        bool all_fixed = true;
        for (const Job& job : jobs_) {
            if (!store.set_min(job.duration, 0) || !store.set_min(job.usage, 0)) {
                return Outcome::failed;
            }
            all_fixed &=
                store.fixed(job.start) && store.fixed(job.duration) && store.fixed(job.usage);
        }
        if (!store.set_min(capacity_, saturated(build_profile(store)))) {
            return Outcome::failed;
        }
        for (std::size_t i = 0; i < jobs_.size(); ++i) {
            if (!narrow(store, jobs_[i], cores_[i])) {
                return Outcome::failed;
            }
        }
        return all_fixed ? Outcome::entailed : Outcome::progress;
    }

    [[nodiscard]] bool costly() const override { return true; }

private:
    /// A load from `from` until just before `to`.
    struct Stretch {
        Wide from;
        Wide to;
        Wide load;
    };

    /// Returns the highest load.
    Wide build_profile(const Store& store) {
        cores_.clear();
        steps_.clear();
        for (const Job& job : jobs_) {
            const Stretch& core = cores_.emplace_back(
                Stretch{store.max(job.start), Wide{store.min(job.start)} + store.min(job.duration),
                        store.min(job.usage)});
            if (core.from < core.to && core.load > 0) {
                steps_.emplace_back(core.from, core.load);
                steps_.emplace_back(core.to, -core.load);
            }
        }
        std::ranges::sort(steps_, {}, &std::pair<Wide, Wide>::first);
        profile_.clear();
        peak_ = 0;
        Stretch last{0, 0, 0};
        for (const auto& [time, change] : steps_) {
            if (last.load > 0 && last.from < time) {
                profile_.push_back({last.from, time, last.load});
                peak_ = std::max(peak_, last.load);
            }
            last = {time, time, last.load + change};
        }
        return peak_;
    }

    bool narrow(Store& store, const Job& job, const Stretch& core) const {
        const Value capacity = store.max(capacity_);
        const Value duration = store.min(job.duration);
        if (core.load > capacity || duration == 0) {
            return core.load <= capacity || store.set_max(job.duration, 0);
        }
        if (!store.set_min(capacity_, static_cast<Value>(core.load)) ||
            !store.set_max(job.usage, capacity)) {
            return false;
        }
        if (peak_ + store.max(job.usage) <= capacity ||
            (store.fixed(job.start) && store.fixed(job.usage) && core.from < core.to)) {
            return true;
        }
        const auto in_core = [&](const Stretch& stretch) {
            return core.from <= stretch.from && stretch.to <= core.to;
        };
        const auto blocks = [&](const Stretch& stretch, Wide start) {
            return stretch.load + core.load > capacity && stretch.from < start + duration &&
                   start < stretch.to && !in_core(stretch);
        };
        for (const Stretch& stretch : profile_) {
            if ((blocks(stretch, store.min(job.start)) &&
                 !store.set_min(job.start, saturated(stretch.to))) ||
                (stretch.from < core.to && core.from < stretch.to && core.from < core.to &&
                 !store.set_max(job.usage, saturated(capacity - stretch.load + core.load)))) {
                return false;
            }
        }
        for (auto stretch = profile_.size(); stretch-- > 0;) {
            if (blocks(profile_[stretch], store.max(job.start)) &&
                !store.set_max(job.start, saturated(profile_[stretch].from - duration))) {
                return false;
            }
        }
        return true;
    }

    std::vector<Job> jobs_;
    Var capacity_;
    std::vector<Stretch> cores_;
    std::vector<std::pair<Wide, Wide>> steps_;
    std::vector<Stretch> profile_;
    Wide peak_ = 0;
};

} // namespace

PropagatorPtr cumulative(std::vector<Job> jobs, Var capacity) {
    return std::make_unique<Timetable>(std::move(jobs), capacity);
}

} // namespace cptrace::reference
