#include <cptrace/schema/header.hpp>

#include <cptrace/schema/ids.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <numeric>

namespace cptrace {

std::string_view name(Level level) {
    constexpr std::array names{"none", "search", "full"};
    return names.at(number(level));
}

std::string_view name(Goal goal) {
    constexpr std::array names{"satisfy", "minimize", "maximize"};
    return names.at(number(goal));
}

std::string_view name(Status status) {
    constexpr std::array names{"unknown", "satisfiable", "optimal", "unsatisfiable"};
    return names.at(number(status));
}

std::string_view name(Checked checked) {
    constexpr std::array names{"unchecked", "confirmed", "refuted"};
    return names.at(number(checked));
}

PortSet whole_ports(const Header& header) {
    const bool filtered =
        std::any_of(header.options.begin(), header.options.end(),
                    [](const Property& option) { return option.name == "filter"; });
    return filtered ? header.ports - propagation_ports : header.ports;
}

std::string objective_text(const Objective& objective) {
    if (const auto* integer = std::get_if<std::int64_t>(&objective)) {
        return std::to_string(*integer);
    }
    if (const auto* real = std::get_if<double>(&objective)) {
        return fmt::format("{}", *real);
    }
    return {};
}

std::uint64_t Summary::events() const {
    return std::accumulate(ports.begin(), ports.end(), std::uint64_t{0});
}

Checked Summary::checked() const {
    for (const Checked each : {Checked::confirmed, Checked::refuted}) {
        if (std::ranges::count(statistics, Property{"checked", std::string(name(each))}) > 0) {
            return each;
        }
    }
    return Checked::unchecked;
}

bool Summary::depends_on_range() const {
    return std::ranges::count(statistics, Property{"depends_on_range", "true"}) > 0;
}

} // namespace cptrace
