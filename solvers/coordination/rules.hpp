// Writes guarded rules, with the types of their messages checked:
//
//     rule(network, "add", when(chk(a), chk(b)), put(sum, [](int x, int y) { return x + y; }));
#pragma once

#include <cptrace/solvers/coordination/network.hpp>

#include <utility>

namespace cptrace::coordination {

template <class Message>
struct Check {
    Rule::Guard guard;
};

/// Takes any message.
template <class Message>
[[nodiscard]] Check<Message> chk(Port<Message> port) {
    return {{port.id}};
}

/// Takes only this one.
template <class Message>
[[nodiscard]] Check<Message> chk(Port<Message> port, std::type_identity_t<Message> constant) {
    return {{port.id, [constant = std::move(constant)](const std::any& message) {
                 return std::any_cast<const Message&>(message) == constant;
             }}};
}

template <class... Messages>
struct Guards {
    std::vector<Rule::Guard> list;
    Firing firing = Firing::repeated;
};

template <class... Messages>
[[nodiscard]] Guards<Messages...> when(Check<Messages>... checks) {
    return {{std::move(checks.guard)...}};
}

/// The same, for a rule that fires at most once.
template <class... Messages>
[[nodiscard]] Guards<Messages...> once(Check<Messages>... checks) {
    return {{std::move(checks.guard)...}, Firing::once};
}

template <class Message, class Function>
struct Put {
    Port<Message> port;
    Function function;

    template <class... Taken, std::size_t... Position>
    [[nodiscard]] Rule::Output output(std::index_sequence<Position...> /*positions*/) && {
        return {port.id, [make = std::move(function)](
                             [[maybe_unused]] std::span<const std::any> taken) mutable {
                    return std::make_any<Message>(
                        make(std::any_cast<const Taken&>(taken[Position])...));
                }};
    }
};

/// The function is given the message of each guard, in order.
template <class Message, class Function>
[[nodiscard]] Put<Message, Function> put(Port<Message> port, Function function) {
    return {port, std::move(function)};
}

template <class... Taken, class... Puts>
void rule(Network& network, std::string name, Guards<Taken...> guards, Puts... puts) {
    network.add(
        {std::move(name),
         std::move(guards.list),
         {std::move(puts).template output<Taken...>(std::index_sequence_for<Taken...>())...},
         guards.firing});
}

/// For `put`: the message of the first guard.
inline constexpr auto same = [](const auto& message, const auto&... /*others*/) { return message; };

/// For `put`.
template <class Message>
[[nodiscard]] auto constant(Message message) {
    return [message = std::move(message)](const auto&... /*taken*/) { return message; };
}

} // namespace cptrace::coordination
