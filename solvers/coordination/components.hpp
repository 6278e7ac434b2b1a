// The basic components. Each function adds its rules to a network.
#pragma once

#include <cptrace/solvers/coordination/rules.hpp>

namespace cptrace::coordination {

/// Sends one message, once.
template <class T>
void init(Network& network, Port<T> out, std::type_identity_t<T> message) {
    rule(network, "init", once(), put(out, constant(std::move(message))));
}

template <class T>
void connect(Network& network, Port<T> in, Port<T> out) {
    rule(network, "connect", when(chk(in)), put(out, same));
}

template <class T>
void y_junction(Network& network, Port<T> one, Port<T> other, Port<T> out) {
    rule(network, "y_junction", when(chk(one)), put(out, same));
    rule(network, "y_junction", when(chk(other)), put(out, same));
}

template <class T>
void dup(Network& network, Port<T> in, Port<T> one, Port<T> other) {
    rule(network, "dup", when(chk(in)), put(one, same), put(other, same));
}

/// Sends what the function makes of each message.
template <class In, class Out, class Function>
void trans(Network& network, Port<In> in, Port<Out> out, Function function,
           std::string name = "trans") {
    rule(network, std::move(name), when(chk(in)), put(out, std::move(function)));
}

/// The same for one message from each of two ports.
template <class A, class B, class Out, class Function>
void sync(Network& network, Port<A> one, Port<B> other, Port<Out> out, Function function,
          std::string name = "sync") {
    rule(network, std::move(name), when(chk(one), chk(other)), put(out, std::move(function)));
}

/// Passes a message if its answer is true, and otherwise drops it.
template <class T>
void sieve(Network& network, Port<T> in, Port<bool> answer, Port<T> out) {
    rule(network, "sieve: pass", when(chk(in), chk(answer, true)), put(out, same));
    rule(network, "sieve: drop", when(chk(in), chk(answer, false)));
}

/// Of the n-th messages at two ports, passes the earlier and drops the later.
template <class T>
void first(Network& network, Port<T> one, Port<T> other, Port<T> out) {
    // The side whose message is still to be dropped, or 0.
    const Port<int> late = network.port<int>("first: late");
    network.send(late, 0);
    for (const auto& [in, side] : {std::pair(one, 1), std::pair(other, -1)}) {
        rule(network, "first: pass", when(chk(in), chk(late, 0)), put(out, same),
             put(late, constant(-side)));
        rule(network, "first: drop", when(chk(in), chk(late, side)), put(late, constant(0)));
    }
}

} // namespace cptrace::coordination
