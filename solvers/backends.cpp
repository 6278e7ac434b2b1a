#include <cptrace/solvers/backends.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace {
namespace {

/// The names of the back ends that pass a test, with `or` between them.
std::string backends_that(const std::function<bool(const Backend&)>& test) {
    std::vector<std::string> names;
    for (const Backend* backend : all_backends()) {
        if (test(*backend)) {
            names.push_back(backend->name);
        }
    }
    return fmt::format("{}", fmt::join(names, " or "));
}

} // namespace

const Backend& backend_named(std::string_view name) {
    for (const Backend* backend : all_backends()) {
        if (backend->name == name) {
            return *backend;
        }
    }
    throw Error(fmt::format("there is no solver '{}'. Use {}.", name,
                            backends_that([](const Backend& /*each*/) { return true; })));
}

const Backend* checker_of(const Backend& backend) {
    for (const Backend* other : all_backends()) {
        if (other != &backend && other->can.second_opinions) {
            return other;
        }
    }
    return nullptr;
}

void require_supported(const Backend& backend, const flatzinc::SolveOptions& options) {
    if (options.threads > 1 && !backend.can.threads) {
        throw Error(
            fmt::format("{} runs on one thread, so -p needs --solver {}", backend.title,
                        backends_that([](const Backend& each) { return each.can.threads; })));
    }
    for (const auto& setting : options.settings) {
        const auto has_it = [&](const Backend& each) {
            return std::ranges::count(each.settings, setting.first, &BackendSetting::name) > 0;
        };
        if (!has_it(backend)) {
            const std::string others = backends_that(has_it);
            throw Error(others.empty()
                            ? fmt::format("no solver has the option --{}", setting.first)
                            : fmt::format("--{} needs --solver {}", setting.first, others));
        }
    }
}

} // namespace cptrace
