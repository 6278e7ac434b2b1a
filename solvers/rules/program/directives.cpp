#include <cptrace/solvers/rules/program/directives.hpp>

#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

namespace cptrace::rules {
namespace {

/// Those of SWI-Prolog whose usual predicates are built in.
constexpr std::array<std::string_view, 10> known_libraries{
    "chr",   "lists",   "apply", "aggregate", "between",
    "pairs", "ordsets", "error", "debug",     "apply_macros"};
/// They change how SWI-Prolog compiles or checks a program, and not what it does.
constexpr std::array<std::string_view, 9> idle_directives{
    "chr_type",    "chr_declaration", "discontiguous", "multifile", "meta_predicate",
    "style_check", "encoding",        "handler",       "rules"};

class Directives {
public:
    Directives(Workshop& workshop, const Place& place)
        : workshop_(workshop), program_(workshop.program), place_(place) {}

    void obey(Term goal) {
        const std::string name = goal.is_callable() ? program_.atoms.text(goal.name()) : "";
        const auto is = [&](std::string_view wanted, std::size_t arity) {
            return name == wanted && goal.arity() == arity;
        };
        if (is("chr_constraint", 1) || is("constraints", 1)) {
            for_each_in(goal[0], [this](Term each) { declare_constraint(each); });
        } else if (is("dynamic", 1)) {
            for_each_in(goal[0], [this](Term each) { declare_dynamic(each); });
        } else if (is("op", 3)) {
            declare_operators(goal);
        } else if (is("module", 2)) {
            for_each_in(goal[1], [this](Term each) { declare_operators(each); });
        } else if (is("use_module", 1) || is("use_module", 2) || is("ensure_loaded", 1) ||
                   is("include", 1) || is("consult", 1) || is("reexport", 1) || is("[|]", 2)) {
            for_each_in(is("[|]", 2) ? goal : goal[0], [this](Term each) { want(each); });
        } else if (is("chr_option", 2) || is("set_prolog_flag", 2)) {
            set_option(workshop_.shown(goal[0]), workshop_.shown(goal[1]));
        } else if (is("table", 1) || is("if", 1)) {
            throw Fault(fmt::format("the directive {} is not supported", name));
        } else if (std::ranges::count(idle_directives, name) == 0) {
            program_.warnings.push_back(fmt::format("{}: {} is not run. A goal belongs in --query.",
                                                    program_.describe(place_),
                                                    workshop_.shown(goal)));
        }
    }

    std::vector<WantedFile> files;

private:
    /// The members of a list, or of a chain of commas.
    template <class Visit>
    void for_each_in(Term term, const Visit& visit) {
        Term tail;
        const std::vector<Term> items = workshop_.walker.items(term, tail);
        for (const Term each : tail == empty_list ? items : workshop_.chain(term, ",")) {
            visit(each);
        }
    }

    /// Of `name/2`, or else null.
    [[nodiscard]] Term indicated(Term term) const {
        const bool fits = workshop_.is(term, "/", 2) && term[0].is_atom() && term[1].is_small() &&
                          term[1].value() >= 0;
        return fits ? Term::functor(term[0].name(),
                                    std::min<std::size_t>(term[1].value(), most_arguments + 1))
                    : Term();
    }

    Predicate& declare(Term functor) {
        Predicate& predicate = workshop_.declare(functor, false);
        if (is_reserved(program_.atoms, functor)) {
            throw Fault(program_.indicator(predicate) + " is built in, and cannot be declared");
        }
        if (predicate.sort != Predicate::Sort::undefined) {
            throw Fault(fmt::format("{} is defined at {} already", program_.indicator(predicate),
                                    program_.describe(predicate.place)));
        }
        return predicate;
    }

    /// As `leq/2`, or with modes and types, as `edge(+int, ?any)`.
    void declare_constraint(Term term) {
        term = workshop_.is(term, "#", 2) ? term[0] : term;
        const Term functor = indicated(term);
        if (!functor && (!term.is_callable() || workshop_.is(term, "/", 2))) {
            throw Fault(workshop_.shown(term) +
                        " is not a constraint's name and arity, such as leq/2");
        }
        Predicate& constraint = declare(functor ? functor : term.functor());
        constraint.sort = Predicate::Sort::constraint;
        constraint.place = place_;
        for (std::uint32_t i = 0; !functor && i < constraint.arity; ++i) {
            if (term[i].is_callable() && program_.atoms.text(term[i].name()) == "+") {
                constraint.ground_arguments.push_back(i);
            }
        }
    }

    void declare_dynamic(Term term) {
        const Term functor = indicated(term);
        if (!functor) {
            throw Fault(workshop_.shown(term) +
                        " is not a predicate's name and arity, such as seen/1");
        }
        declare(functor);
        program_.dynamic_functors.push_back(functor);
    }

    void declare_operators(Term term) {
        if (!workshop_.is(term, "op", 3)) {
            return;
        }
        for_each_in(term[2], [&](Term name) {
            if (!term[0].is_small() || !term[1].is_atom() || !name.is_atom() ||
                name.name() == Atom::comma) {
                throw Fault(workshop_.shown(term) + " needs a priority, a type and names");
            }
            program_.atoms.declare_operator(term[0].value(), program_.atoms.text(term[1].name()),
                                            name.name());
        });
    }

    void want(Term file) {
        const bool in_library = workshop_.is(file, "library", 1);
        std::string name = term_text(program_.atoms, in_library ? file[0] : file,
                                     {.quoted = false, .most_length = 4096});
        if (!in_library || std::ranges::count(known_libraries, name) == 0) {
            files.push_back({std::move(name), in_library});
        }
    }

    void set_option(const std::string& name, const std::string& value) {
        if (name == "prefer_rationals") {
            program_.prefer_rationals = value == "true";
        } else if (name == "check_guard_bindings") {
            program_.checks_guards = value != "off";
        } else if ((name == "double_quotes" && value != "string") ||
                   (name == "occurs_check" && value != "false")) {
            throw Fault(fmt::format("the flag {} cannot be set to {}", name, value));
        }
    }

    Workshop& workshop_;
    Program& program_;
    const Place& place_;
};

} // namespace

std::vector<WantedFile> obey_directive(Workshop& workshop, Term directive, const Place& place) {
    Directives directives(workshop, place);
    for (const Term goal : workshop.chain(directive, ",")) {
        directives.obey(goal);
    }
    return std::move(directives.files);
}

} // namespace cptrace::rules
