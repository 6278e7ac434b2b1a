#include <cptrace/solvers/rules/program/program.hpp>

#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

namespace cptrace::rules {

const Predicate* Program::find(Term functor) const {
    for (const auto* table : {&defined, &built_in}) {
        if (const auto found = table->find(functor.bits()); found != table->end()) {
            return found->second;
        }
    }
    return nullptr;
}

std::string Program::describe(const Place& place) const {
    return fmt::format("{}:{}", files.at(place.file).name, place.line);
}

std::string Program::indicator(const Predicate& predicate) const {
    return indicator_text(atoms, predicate.name, predicate.arity);
}

std::string undefined_text(const Program& program, Term functor) {
    std::string text = indicator_text(program.atoms, functor.header_name(), functor.header_size()) +
                       " is not defined, and is no built-in that cptrace supports";
    for (const Predicate& other : program.predicates) {
        if (other.name == functor.header_name() && other.sort != Predicate::Sort::undefined) {
            return text + ". There is " + program.indicator(other) + ".";
        }
    }
    return text;
}

} // namespace cptrace::rules
