// The reference solver as a back end.
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/backend.hpp>
#include <cptrace/solvers/reference/kernel/schedule.hpp>
#include <cptrace/solvers/reference/kernel/values.hpp>
#include <cptrace/solvers/reference/search/strategies.hpp>
#include <cptrace/solvers/reference/solve.hpp>

namespace cptrace::reference {
namespace {

std::vector<BackendSetting> own_settings() {
    return {{"profile",
             "The family that the reference solver plays (default event)",
             {"indexical", "event", "explaining"}},
            {"schedule",
             "The order of the reference solver's queue (default fifo)",
             {schedule_names.begin(), schedule_names.end()}},
            {"strategy",
             "Have a network of rules run the reference solver's propagators",
             {strategy_names.begin(), strategy_names.end()}},
            {"shave", "Have the reference solver shave before every K-th decision", {}, "K"}};
}

Options own_options(const flatzinc::SolveOptions& options) {
    Options own;
    for (const auto& [name, value] : options.settings) {
        if (name == "profile") {
            own.profile = parse_profile(value);
        } else if (name == "schedule") {
            own.schedule = value;
        } else if (name == "strategy") {
            own.strategy = value;
        } else if (name == "shave") {
            own.shave_every = std::stoull(value);
        }
    }
    if (!own.strategy.empty() &&
        (own.profile != Family::event || options.settings.contains("schedule"))) {
        throw Error("--strategy takes the place of the queue, so it does not go with --schedule or "
                    "--profile");
    }
    return own;
}

class ReferenceBackend final : public Backend {
public:
    ReferenceBackend()
        : Backend({.name = "reference",
                   .title = "the reference solver",
                   .library = std::string(minizinc_library),
                   .can = {.ports = make_header(Options().profile).ports,
                           .integers = any_value,
                           .second_opinions = true},
                   .settings = own_settings()}) {}

    [[nodiscard]] Header header(const flatzinc::Instance& instance,
                                const flatzinc::SolveOptions& options) const override {
        return make_header(instance, options, own_options(options));
    }

    [[nodiscard]] flatzinc::SolveResult solve(const flatzinc::Instance& instance,
                                              const flatzinc::SolveOptions& options,
                                              Emitter& emitter,
                                              flatzinc::SolveMonitor& monitor) const override {
        return reference::solve(instance, options, emitter, monitor, own_options(options));
    }
};

} // namespace

const Backend& backend() {
    static const ReferenceBackend one;
    return one;
}

} // namespace cptrace::reference
