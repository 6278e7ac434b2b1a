// A dataflow machine for coordinating solvers, after Castro, Monfroy and Ringeissen: guarded rules
// take messages from ports, and send on what functions make of them.
#pragma once

#include <any>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cptrace::coordination {

enum class PortId : std::uint32_t {};

/// A queue of messages, first in, first out.
template <class Message>
struct Port {
    PortId id{};
};

enum class Firing : std::uint8_t { repeated, once };

/// `rules.hpp` builds these with the messages' types checked.
struct Rule {
    struct Guard {
        PortId port{};
        /// If it is empty, any message will do.
        std::function<bool(const std::any&)> matches;
    };

    struct Output {
        PortId port{};
        /// Is given the message that each guard took.
        std::function<std::any(std::span<const std::any>)> message;
    };

    std::string name;
    std::vector<Guard> guards;
    std::vector<Output> outputs;
    Firing firing = Firing::repeated;
};

struct Report {
    enum class Ending : std::uint8_t {
        /// No rule can fire, and the awaited port has a message.
        finished,
        /// No rule can fire, and that port has none.
        deadlocked,
        /// Rules can still fire, but the limit is reached. Another `run` goes on from there.
        unfinished,
    };

    struct Waiting {
        std::string rule;
        /// Those that are empty, or whose first message does not match.
        std::vector<std::string> ports;
    };

    Ending ending = Ending::finished;
    std::uint64_t firings = 0;
    /// Unless it finished: the rules that wait with a message at some port, and those that could
    /// write to the awaited port.
    std::vector<Waiting> waiting;
    /// The same: the ports with messages that no rule reads.
    std::vector<std::string> unread;
    /// If it is unfinished: the rules that fired in the second half of the run, the busiest first.
    std::vector<std::string> busy;

    /// All of that, in sentences.
    [[nodiscard]] std::string text() const;
};

/// A rule fires when the first message at each of its guards matches. It then takes those messages
/// and sends its outputs, as one step. One thread runs it, and the rule that has had a message for
/// longest is tried first, so a run can be repeated exactly.
class Network {
public:
    /// Reports call it by this name and its number.
    template <class Message>
    [[nodiscard]] Port<Message> port(std::string name) {
        queues_.push_back({std::move(name) + "#" + std::to_string(queues_.size())});
        return {static_cast<PortId>(queues_.size() - 1)};
    }

    /// Throws Error if two guards or two outputs share a port, or a port is not of this network.
    void add(Rule rule);
    [[nodiscard]] std::size_t rules() const { return entries_.size(); }

    template <class Message>
    void send(Port<Message> port, std::type_identity_t<Message> message) {
        push(port.id, std::move(message));
    }

    template <class Message>
    [[nodiscard]] std::optional<Message> receive(Port<Message> port) {
        std::any message = pop(port.id);
        return message.has_value() ? std::optional(std::any_cast<Message>(std::move(message)))
                                   : std::nullopt;
    }

    /// Fires rules until none can, or so many have.
    template <class Message>
    [[nodiscard]] Report run(Port<Message> awaited, std::uint64_t most_firings = 1'000'000) {
        return run(awaited.id, most_firings);
    }

private:
    struct Queue {
        std::string name;
        std::deque<std::any> messages;
        std::vector<std::size_t> readers;
    };

    struct Entry {
        Rule rule;
        bool listed = false;
        std::uint64_t firings = 0;
    };

    [[nodiscard]] Queue& queue(PortId port);
    void push(PortId port, std::any message);
    [[nodiscard]] std::any pop(PortId port);
    void list(std::size_t rule);
    [[nodiscard]] bool passes(const Rule::Guard& guard);
    [[nodiscard]] bool can_fire(const Entry& entry);
    void fire(std::size_t rule);
    [[nodiscard]] Report run(PortId awaited, std::uint64_t most_firings);
    void explain(Report& report, PortId awaited, const std::vector<std::uint64_t>& halfway);

    std::deque<Queue> queues_;
    std::vector<Entry> entries_;
    /// The rules that may be able to fire.
    std::deque<std::size_t> candidates_;
    std::vector<std::any> taken_;
};

} // namespace cptrace::coordination
