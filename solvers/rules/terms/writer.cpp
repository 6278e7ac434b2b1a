#include <cptrace/solvers/rules/terms/writer.hpp>

#include <cptrace/solvers/rules/terms/numbers.hpp>

#include <fmt/format.h>

namespace cptrace::rules {
namespace {

constexpr std::size_t most_text_bytes = std::size_t{256} << 20U;

std::string in_quotes(std::string_view text, char quote) {
    std::string result{quote};
    for (const char c : text) {
        result += c == quote || c == '\\'              ? std::string{'\\', c}
                  : c == '\n'                          ? "\\n"
                  : c == '\t'                          ? "\\t"
                  : static_cast<unsigned char>(c) < 32 ? fmt::format("\\x{:X}\\", int{c})
                                                       : std::string{c};
    }
    return result + quote;
}

std::string quoted_atom(const std::string& text) {
    const bool word =
        !text.empty() && is_small_letter(text[0]) && std::ranges::all_of(text, is_name_character);
    const bool symbols = !text.empty() && text != "." && !text.starts_with("/*") &&
                         std::ranges::all_of(text, is_symbol_character);
    return word || symbols || text == "[]" || text == "{}" || text == "!" || text == ";"
               ? text
               : in_quotes(text, '\'');
}

class TermWriter {
public:
    TermWriter(const Atoms& atoms, const WriteOptions& options)
        : atoms_(atoms), options_(options) {}

    std::string write(Term root) {
        pending_.push_back({Item::term, root, options_.priority});
        while (!pending_.empty() && text_.size() <= options_.most_length) {
            if (text_.size() + pending_.size() * sizeof(Item) > most_text_bytes) {
                throw Fault("a term is cyclic, or takes more than 256 MiB to write");
            }
            const Item item = pending_.back();
            pending_.pop_back();
            write(item);
        }
        if (text_.size() > options_.most_length) {
            std::size_t end = options_.most_length;
            while (end > 0 && (text_[end] & 0xC0) == 0x80) {
                --end;
            }
            text_.replace(end, std::string::npos, "…");
        }
        return std::move(text_);
    }

private:
    struct Item {
        /// An operand is a term beside an operator.
        enum Role : std::uint8_t { term, operand, list_rest, infix, mark };

        Role role = term;
        Term subject;
        int priority = argument_priority;
        char character = 0;
    };

    /// With a space where it would run into the token before.
    void add(std::string_view token) {
        const char last = text_.empty() ? ' ' : text_.back();
        const char first = token.empty() ? ' ' : token.front();
        if ((is_name_character(last) && is_name_character(first)) ||
            (is_symbol_character(last) && is_symbol_character(first)) ||
            (after_prefix_ &&
             (first == '(' || (is_digit(first) && (last == '-' || last == '+'))))) {
            text_ += ' ';
        }
        after_prefix_ = false;
        text_ += token;
    }

    void add(Atom name) {
        add(options_.quoted ? quoted_atom(atoms_.text(name)) : atoms_.text(name));
    }

    void open(char opening, char closing) {
        add({&opening, 1});
        pending_.push_back({.role = Item::mark, .character = closing});
    }

    void write(const Item& item) {
        if (item.role == Item::mark) {
            text_ += item.character;
            return;
        }
        const Term term = resolved(item.subject);
        if (item.role == Item::infix) {
            write_infix(atoms_.text(term.name()));
        } else if (item.role == Item::list_rest) {
            if (term != empty_list) {
                text_ += term.has(list_functor) ? ',' : '|';
                term.has(list_functor) ? push_items(term) : pending_.push_back({Item::term, term});
            }
        } else if (term.is_compound()) {
            write_compound(term, item.priority);
        } else {
            if (item.role == Item::operand && term.is_atom() &&
                atoms_.operators(term.name()).any()) {
                open('(', ')');
            }
            write_simple(term);
        }
    }

    void write_infix(const std::string& name) {
        if (!name.empty() && is_name_character(name[0])) {
            text_ += " " + (options_.quoted ? quoted_atom(name) : name) + " ";
        } else {
            add(options_.quoted && name != "," && name != "|" ? quoted_atom(name) : name);
        }
    }

    void write_simple(Term term) {
        if (term.is_variable()) {
            add(options_.name_variable ? options_.name_variable(term)
                                       : fmt::format("_G{}", term[Variable::serial].value()));
        } else if (term.is_number()) {
            add(options_.decimals && !term.is_integer() ? decimal_text(term, *options_.decimals)
                                                        : number_text(term));
        } else if (term.is_string() && options_.quoted) {
            add(in_quotes(atoms_.text(term.name()), '"'));
        } else {
            add(term.name());
        }
    }

    void push_items(Term list) {
        pending_.push_back({Item::list_rest, list[1]});
        pending_.push_back({Item::term, list[0]});
    }

    void write_compound(Term term, int most) {
        const Operators& all = atoms_.operators(term.name());
        const bool prefix = term.size() == 1 && all.prefix.priority > 0;
        const Operator own = prefix ? all.prefix : term.size() == 2 ? all.infix : Operator();
        if (term.has(list_functor)) {
            open('[', ']');
            push_items(term);
        } else if (term.has(Term::functor(Atom::braces, 1))) {
            open('{', '}');
            pending_.push_back({Item::term, term[0], top_priority});
        } else if (own.priority > 0) {
            if (own.priority > most) {
                open('(', ')');
            }
            pending_.push_back({Item::operand, term[term.size() - 1], own.right});
            if (prefix) {
                add(term.name());
                after_prefix_ = true;
            } else {
                pending_.push_back({Item::infix, term});
                pending_.push_back({Item::operand, term[0], own.left});
            }
        } else {
            add(term.name());
            open('(', ')');
            for (std::size_t i = term.size(); i-- > 0;) {
                pending_.push_back({Item::term, term[i]});
                if (i > 0) {
                    pending_.push_back({.role = Item::mark, .character = ','});
                }
            }
        }
    }

    const Atoms& atoms_;
    const WriteOptions& options_;
    std::vector<Item> pending_;
    std::string text_;
    bool after_prefix_ = false;
};

} // namespace

std::string term_text(const Atoms& atoms, Term term, const WriteOptions& options) {
    return TermWriter(atoms, options).write(term);
}

std::string indicator_text(const Atoms& atoms, Atom name, std::size_t arity) {
    return fmt::format("{}/{}", quoted_atom(atoms.text(name)), arity);
}

} // namespace cptrace::rules
