#include <cptrace/solvers/coordination/network.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/ids.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

namespace cptrace::coordination {
namespace {

constexpr std::size_t most_named = 12;

std::string some_of(std::vector<std::string> items, std::string_view between) {
    if (const std::size_t all = items.size(); all > most_named) {
        items.resize(most_named);
        items.push_back(fmt::format("and {} more", all - most_named));
    }
    return fmt::format("{}", fmt::join(items, between));
}

} // namespace

std::string Report::text() const {
    std::string said =
        ending == Ending::finished ? fmt::format("The network finished after {} firings.", firings)
        : ending == Ending::deadlocked
            ? fmt::format("The network is deadlocked after {} firings.", firings)
            : fmt::format("The network has not ended after {} firings, and may never end.",
                          firings);
    std::vector<std::string> lines;
    lines.reserve(waiting.size());
    for (const Waiting& each : waiting) {
        lines.push_back(fmt::format("{} waits for {}", each.rule, fmt::join(each.ports, " and ")));
    }
    said += busy.empty() ? "" : "\n  still firing: " + some_of(busy, ", ");
    said += lines.empty() ? "" : "\n  " + some_of(lines, "\n  ");
    return said + (unread.empty() ? "" : "\n  no rule reads " + some_of(unread, ", "));
}

void Network::add(Rule rule) {
    const auto require_distinct = [&](const auto& parts) {
        std::set<PortId> seen;
        for (const auto& part : parts) {
            const std::string& name = queue(part.port).name;
            if (!seen.insert(part.port).second) {
                throw Error(fmt::format("the rule {} has the port {} twice", rule.name, name));
            }
        }
    };
    require_distinct(rule.guards);
    require_distinct(rule.outputs);
    for (const Rule::Guard& guard : rule.guards) {
        queue(guard.port).readers.push_back(entries_.size());
    }
    entries_.push_back({std::move(rule)});
    if (can_fire(entries_.back())) {
        list(entries_.size() - 1);
    }
}

Network::Queue& Network::queue(PortId port) {
    if (number(port) >= queues_.size()) {
        throw Error("a port belongs to another network");
    }
    return queues_[number(port)];
}

void Network::push(PortId port, std::any message) {
    Queue& target = queue(port);
    target.messages.push_back(std::move(message));
    for (const std::size_t reader : target.readers) {
        list(reader);
    }
}

std::any Network::pop(PortId port) {
    Queue& source = queue(port);
    if (source.messages.empty()) {
        return {};
    }
    std::any message = std::move(source.messages.front());
    source.messages.pop_front();
    if (!source.messages.empty()) {
        for (const std::size_t reader : source.readers) {
            list(reader);
        }
    }
    return message;
}

void Network::list(std::size_t rule) {
    if (!std::exchange(entries_[rule].listed, true)) {
        candidates_.push_back(rule);
    }
}

bool Network::passes(const Rule::Guard& guard) {
    const std::deque<std::any>& messages = queue(guard.port).messages;
    return !messages.empty() && (!guard.matches || guard.matches(messages.front()));
}

bool Network::can_fire(const Entry& entry) {
    return (entry.rule.firing == Firing::repeated || entry.firings == 0) &&
           std::ranges::all_of(entry.rule.guards, [&](const auto& guard) { return passes(guard); });
}

void Network::fire(std::size_t rule) {
    Entry& entry = entries_[rule];
    ++entry.firings;
    taken_.clear();
    for (const Rule::Guard& guard : entry.rule.guards) {
        taken_.push_back(pop(guard.port));
    }
    for (const Rule::Output& output : entry.rule.outputs) {
        push(output.port, output.message(taken_));
    }
    if (entry.rule.guards.empty()) {
        list(rule);
    }
}

Report Network::run(PortId awaited, std::uint64_t most_firings) {
    Report report;
    std::vector<std::uint64_t> halfway;
    while (!candidates_.empty()) {
        const std::size_t rule = candidates_.front();
        const bool ready = can_fire(entries_[rule]);
        if (ready && report.firings == most_firings) {
            report.ending = Report::Ending::unfinished;
            break;
        }
        candidates_.pop_front();
        entries_[rule].listed = false;
        if (!ready) {
            continue;
        }
        if (report.firings++ == most_firings / 2) {
            std::ranges::transform(entries_, std::back_inserter(halfway), &Entry::firings);
        }
        fire(rule);
    }
    if (candidates_.empty() && queue(awaited).messages.empty()) {
        report.ending = Report::Ending::deadlocked;
        halfway.clear();
    }
    if (report.ending != Report::Ending::finished) {
        explain(report, awaited, halfway);
    }
    return report;
}

void Network::explain(Report& report, PortId awaited, const std::vector<std::uint64_t>& halfway) {
    std::vector<std::pair<std::uint64_t, std::string>> fired;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const Rule& rule = entries_[i].rule;
        if (i < halfway.size() && entries_[i].firings > halfway[i]) {
            fired.emplace_back(entries_[i].firings - halfway[i], rule.name);
            continue;
        }
        Report::Waiting waiting{rule.name};
        bool matters = std::ranges::count(rule.outputs, awaited, &Rule::Output::port) > 0;
        for (const Rule::Guard& guard : rule.guards) {
            matters = matters || !queue(guard.port).messages.empty();
            if (!passes(guard)) {
                waiting.ports.push_back(queue(guard.port).name);
            }
        }
        const bool spent = rule.firing == Firing::once && entries_[i].firings > 0;
        if (matters && !spent && !waiting.ports.empty()) {
            report.waiting.push_back(std::move(waiting));
        }
    }
    std::ranges::stable_sort(fired, std::greater(), [](const auto& each) { return each.first; });
    for (auto& each : fired) {
        report.busy.push_back(std::move(each.second));
    }
    for (const Queue& each : queues_) {
        if (each.readers.empty() && !each.messages.empty() && &each != &queue(awaited)) {
            report.unread.push_back(each.name);
        }
    }
}

} // namespace cptrace::coordination
