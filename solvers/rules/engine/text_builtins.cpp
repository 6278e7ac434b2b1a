// Printing, and the built-ins that take atoms apart.
#include <cptrace/solvers/rules/engine/builtins.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/engine/machine.hpp>
#include <cptrace/solvers/rules/terms/numbers.hpp>
#include <cptrace/solvers/rules/terms/reader.hpp>
#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace::rules {
namespace {

constexpr std::int64_t widest_field = 100'000;

std::size_t characters_in(std::string_view text) {
    return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

bool put_text(Machine& machine, std::string_view text) {
    const std::size_t line_end = text.rfind('\n');
    machine.column = characters_in(text.substr(line_end + 1)) +
                     (line_end == std::string_view::npos ? machine.column : 0);
    machine.budget.spend(std::ssize(text));
    machine.output(text);
    return true;
}

template <bool Quoted>
bool write_term(Machine& machine, Arguments terms) {
    return put_text(machine, term_text(machine.program.atoms, terms[0], {Quoted}));
}

std::string atomic_text(Machine& machine, Term term) {
    if (term.is_variable() || term.is_compound()) {
        refuse_argument(machine, "an atom or a number", term);
    }
    std::string text = term_text(machine.program.atoms, term, {false});
    machine.budget.spend(std::ssize(text));
    return text;
}

/// Of an atom, a string, or a list of codes or characters.
std::string any_text(Machine& machine, Term term) {
    if (term != empty_list && !term.has(list_functor)) {
        return atomic_text(machine, term);
    }
    std::string text;
    for (const Term item : list_argument(machine, term)) {
        text += item.is_small() ? character_text(item.value()) : atomic_text(machine, item);
    }
    return text;
}

template <bool Codes>
bool atom_parts(Machine& machine, Arguments terms) {
    if (terms[0].is_variable()) {
        return machine.unifier.unify(terms[0],
                                     machine.program.atoms.atom(any_text(machine, terms[1])));
    }
    const std::string text = atomic_text(machine, terms[0]);
    std::vector<Term> parts;
    for (std::string_view rest = text; !rest.empty();) {
        const std::int64_t code = take_character(rest);
        parts.push_back(Codes ? Term::small(code)
                              : machine.program.atoms.atom(character_text(code)));
    }
    return machine.unifier.unify(terms[1], machine.heap.list(parts));
}

bool atom_number(Machine& machine, Arguments terms) {
    if (terms[0].is_variable()) {
        return machine.unifier.unify(terms[0],
                                     machine.program.atoms.atom(atomic_text(machine, terms[1])));
    }
    const std::string text = atomic_text(machine, terms[0]);
    std::optional<Sentence> read;
    try {
        read = Reader(text, "", machine.program.atoms, machine.heap).only();
    } catch (const Error&) {
        return false;
    }
    return read && read->term.is_number() && machine.unifier.unify(terms[1], read->term);
}

/// `atomic_list_concat(Parts, Separator, Whole)`, which splits if a part is unbound.
bool join_or_split(Machine& machine, Arguments terms) {
    constexpr std::size_t longest_atom = std::size_t{64} << 20U;
    const std::string separator = atomic_text(machine, terms[1]);
    if (separator.empty() || machine.walker.is_ground(terms[0])) {
        std::string whole;
        for (bool first = true; const Term part : list_argument(machine, terms[0])) {
            whole += (std::exchange(first, false) ? "" : separator) + atomic_text(machine, part);
            if (whole.size() > longest_atom) {
                throw Fault("an atom is longer than 64 MiB, the limit");
            }
        }
        return machine.unifier.unify(terms[2], machine.program.atoms.atom(whole));
    }
    const std::string whole = atomic_text(machine, terms[2]);
    std::vector<Term> parts;
    for (std::size_t start = 0; start <= whole.size();) {
        const std::size_t end = std::min(whole.find(separator, start), whole.size());
        parts.push_back(machine.program.atoms.atom(whole.substr(start, end - start)));
        start = end + separator.size();
    }
    return machine.unifier.unify(terms[0], machine.heap.list(parts));
}

/// format/2.
class Formatter {
public:
    Formatter(Machine& machine, Term arguments) : machine_(machine), stop_column_(machine.column) {
        Term tail;
        arguments_ = machine.walker.items(arguments, tail);
        if (tail != empty_list) {
            arguments_ = {arguments};
        }
    }

    std::string text(std::string_view rest) {
        while (!rest.empty()) {
            const std::int64_t code = take_character(rest);
            code == '~' ? directive(rest) : add(character_text(code));
        }
        if (used_ < arguments_.size()) {
            throw Fault("format has more arguments than directives");
        }
        return std::move(text_);
    }

private:
    Term next() {
        if (used_ == arguments_.size()) {
            throw Fault("format has more directives than arguments");
        }
        return arguments_[used_++];
    }

    void add(std::string_view more) {
        text_ += more;
        if (const std::size_t line_end = more.rfind('\n'); line_end != std::string_view::npos) {
            stop_ = text_.size() - (more.size() - line_end - 1);
            stop_column_ = 0;
            fill_at_.reset();
        }
    }

    std::optional<std::int64_t> count(std::string_view& rest) {
        std::optional<std::int64_t> found;
        if (rest.starts_with('*') || (rest.starts_with('`') && rest.size() > 1)) {
            found = take_character(rest) == '*' ? integer_argument(machine_, next())
                                                : take_character(rest);
        }
        while (!rest.empty() && is_digit(rest[0]) && found.value_or(0) <= widest_field) {
            found = 10 * found.value_or(0) + (take_character(rest) - '0');
        }
        if (found && (*found < 0 || *found > widest_field)) {
            throw Fault("a count in a format is out of range");
        }
        return found;
    }

    void directive(std::string_view& rest) {
        const std::optional<std::int64_t> given = count(rest);
        const std::int64_t letter = rest.empty() ? ' ' : take_character(rest);
        if (letter == 'w' || letter == 'p' || letter == 'q') {
            add(term_text(machine_.program.atoms, next(), {letter != 'w'}));
        } else if (letter == 'a' || letter == 's') {
            add(letter == 'a' ? atomic_text(machine_, next()) : any_text(machine_, next()));
        } else if (letter == 'd' || letter == 'D') {
            add_integer(letter == 'D', given.value_or(0));
        } else if (letter == 'f') {
            add(decimal_text(machine_.arithmetic.evaluate(next()), given.value_or(6)));
        } else if (letter == 'e' || letter == 'g') {
            add(fmt::format(fmt::runtime(letter == 'e' ? "{:.{}e}" : "{:#.{}g}"),
                            to_real(machine_.arithmetic.evaluate(next())), given.value_or(6)));
        } else if (letter == 'n' || letter == '~' || letter == 'c') {
            const std::string one =
                character_text(letter == 'c'   ? integer_argument(machine_, next())
                               : letter == 'n' ? '\n'
                                               : '~');
            for (std::int64_t left = given.value_or(1); left > 0; --left) {
                add(one);
            }
        } else if (letter == 'i') {
            next();
        } else if (letter == 't') {
            fill_at_ = text_.size();
            fill_ = character_text(given.value_or(' '));
        } else if (letter == '|' || letter == '+') {
            column_stop(letter == '+' ? stop_column_ + given.value_or(8) : given.value_or(0));
        } else {
            throw Fault(fmt::format("the directive ~{} of format is not supported",
                                    character_text(letter)));
        }
    }

    void add_integer(bool in_groups, std::size_t decimals) {
        const Term number = next();
        if (!number.is_integer()) {
            refuse_argument(machine_, "an integer", number);
        }
        std::string digits = number_text(number);
        const std::size_t first = digits.starts_with('-') ? 1 : 0;
        digits.insert(first, std::max(digits.size(), first + decimals + 1) - digits.size(), '0');
        std::size_t at = digits.size() - decimals;
        digits.insert(at, decimals > 0 ? "." : "");
        while (in_groups && at > first + 3) {
            digits.insert(at -= 3, ",");
        }
        add(digits);
    }

    /// Pads the text since the last stop, at its `~t` or else at its end.
    void column_stop(std::size_t wanted) {
        const std::size_t column =
            stop_column_ + characters_in(std::string_view(text_).substr(stop_));
        std::string padding;
        for (std::size_t at = column; at < wanted; ++at) {
            padding += fill_at_ ? fill_ : " ";
        }
        text_.insert(fill_at_.value_or(text_.size()), padding);
        stop_ = text_.size();
        stop_column_ = std::max(column, wanted);
        fill_at_.reset();
    }

    Machine& machine_;
    std::vector<Term> arguments_;
    std::size_t used_ = 0;
    std::string text_;
    std::size_t stop_ = 0;
    std::size_t stop_column_;
    std::optional<std::size_t> fill_at_;
    std::string fill_;
};

std::string formatted(Machine& machine, Arguments terms) {
    return Formatter(machine, terms[1]).text(any_text(machine, terms[0]));
}

} // namespace

std::vector<BuiltinEntry> text_builtins() {
    return {
        {"write", 1, write_term<false>},
        {"print", 1, write_term<true>},
        {"writeq", 1, write_term<true>},
        {"nl", 0, [](Machine& m, Arguments) { return put_text(m, "\n"); }},
        {"format", 2, [](Machine& m, Arguments a) { return put_text(m, formatted(m, a)); }},
        {"$format", 3,
         [](Machine& m, Arguments a) {
             return m.unifier.unify(a[2], m.program.atoms.atom(formatted(m, a)));
         }},
        {"atom_codes", 2, atom_parts<true>},
        {"atom_chars", 2, atom_parts<false>},
        {"atom_number", 2, atom_number},
        {"atomic_list_concat", 3, join_or_split},
    };
}

} // namespace cptrace::rules
