#include <cptrace/solvers/backends.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/external/backend.hpp>
#include <cptrace/solvers/external/configuration.hpp>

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
    return backend_named(name, flatzinc::Toolchain::locate());
}

const Backend& backend_named(std::string_view name, const flatzinc::Toolchain& toolchain) {
    std::vector<std::string> names;
    for (const Backend* backend : all_backends()) {
        if (backend->name == name) {
            return *backend;
        }
        names.push_back(backend->name);
    }
    return external::backend_for(std::string(name), toolchain, names);
}

std::vector<std::string> outside_solvers() {
    std::vector<std::string> names;
    for (const std::string& id : external::installed_solvers(flatzinc::Toolchain::locate())) {
        const std::string name = external::short_name(id);
        const auto is_same = [&](const Backend* backend) {
            return name.starts_with(backend->name);
        };
        if (name != "cptrace" && std::ranges::none_of(all_backends(), is_same)) {
            names.push_back(name);
        }
    }
    return names;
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
    if (!options.flags.empty() && !backend.can.flags) {
        throw Error(fmt::format("--fzn-flags is for a solver that runs as a program of its own, "
                                "and {} is part of cptrace",
                                backend.title));
    }
    const bool counts_nodes =
        !backend.can.flags ||
        (backend.can.ports.contains(Port::choice_point) && options.level != Level::none);
    if (options.node_limit > 0 && !counts_nodes) {
        throw Error(fmt::format("--node-limit needs the search tree, which {} does not report{}. "
                                "Use --time-limit.",
                                backend.title,
                                options.level == Level::none ? " at --level none" : ""));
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
