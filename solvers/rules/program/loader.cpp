#include <cptrace/solvers/rules/program/loader.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/engine/builtins.hpp>
#include <cptrace/solvers/rules/program/directives.hpp>
#include <cptrace/solvers/rules/program/rule_compiler.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace cptrace::rules {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_files = 200;

std::optional<std::string> read_from_disk(const fs::path& path) {
    std::error_code unknown;
    if (path != "-" && (!fs::exists(path, unknown) || fs::is_directory(path, unknown))) {
        return std::nullopt;
    }
    return decode_text(read_file(path, most_program_bytes), path);
}

/// All the sentences are read, and their predicates declared, before any is compiled.
class Loader {
public:
    Loader(Program& program, const LoadRequest& request)
        : program_(program), request_(request), workshop_(program) {}

    void load() {
        for (const BuiltinEntry& entry : builtins()) {
            declare_built_in(entry.name, entry.arity, Predicate::Sort::builtin).builtin = entry;
        }
        for (std::size_t extra = 0; extra <= most_extra_arguments; ++extra) {
            declare_built_in("call", extra + 1, Predicate::Sort::meta_call);
        }
        read_sentences(built_in_clauses(), std::nullopt);
        for (const fs::path& path : request_.programs) {
            const bool bare = !path.has_parent_path() && !path.has_extension();
            if (!read_file(path) && !(bare && read_file(request_.library / path))) {
                throw Error(path.string() + ": there is no such file");
            }
        }
        for (const Item& item : items_) {
            at(item, [&] { compile(item); });
        }
        finish_rules(program_);
        compile_query();
        require_defined();
    }

private:
    struct Item {
        Sentence sentence;
        /// None for the built-in clauses.
        std::optional<std::uint32_t> file;
    };

    Predicate& declare_built_in(std::string_view name, std::size_t arity, Predicate::Sort sort) {
        Predicate& predicate =
            workshop_.declare(Term::functor(program_.atoms.intern(name), arity), true);
        predicate.sort = sort;
        return predicate;
    }

    template <class Action>
    void at(const Item& item, const Action& action) {
        try {
            action();
        } catch (const Fault& fault) {
            throw Error(fmt::format("{}: {}",
                                    program_.describe({item.file.value(), item.sentence.line}),
                                    fault.what()));
        }
    }

    /// Whether there is such a file, with or without its extension. It is read only once.
    bool read_file(const fs::path& wanted) {
        for (const char* const extension : {"", ".pl", ".chr"}) {
            const fs::path path = wanted.string() + extension;
            std::error_code unknown;
            const fs::path identity =
                request_.read ? path.lexically_normal() : fs::weakly_canonical(path, unknown);
            if (loaded_.contains(identity)) {
                return true;
            }
            if (const auto text = request_.read ? request_.read(path) : read_from_disk(path)) {
                if ((bytes_ += text->size()) > most_program_bytes || loaded_.size() == most_files) {
                    throw Error(
                        fmt::format("{}: the program has more than 64 MiB or {} files, the limit",
                                    path.string(), most_files));
                }
                loaded_.insert(identity);
                program_.files.push_back({path, *text});
                read_sentences(*text, program_.files.size() - 1);
                return true;
            }
        }
        return false;
    }

    void read_sentences(std::string_view text, std::optional<std::uint32_t> file) {
        Reader reader(text, file ? program_.files[*file].name : "", program_.atoms, workshop_.heap);
        while (std::optional<Sentence> sentence = reader.next()) {
            Item item{std::move(*sentence), file};
            const Term term = item.sentence.term;
            if (workshop_.is(term, ":-", 1) || workshop_.is(term, "?-", 1)) {
                at(item, [&] {
                    obey(term[0], {file.value(), item.sentence.line, item.sentence.last_line});
                });
            } else {
                at(item, [&] { declare_clause(item); });
                items_.push_back(std::move(item));
            }
        }
    }

    void obey(Term directive, const Place& place) {
        for (const WantedFile& wanted : obey_directive(workshop_, directive, place)) {
            const fs::path folder = wanted.in_library
                                        ? request_.library
                                        : fs::path(program_.files[place.file].name).parent_path();
            if (read_file(folder / wanted.name)) {
                continue;
            }
            if (!wanted.in_library) {
                throw Fault("there is no file " + (folder / wanted.name).string());
            }
            program_.warnings.push_back(
                fmt::format("{}: library({}) is not supported, and is left out",
                            program_.describe(place), wanted.name));
        }
    }

    static Term head_of(Term clause) {
        return clause.has(Term::functor(Atom::neck, 2)) ? clause[0] : clause;
    }

    [[nodiscard]] bool is_dynamic(Term functor) const {
        return std::ranges::count(program_.dynamic_functors, functor) > 0;
    }

    void declare_clause(const Item& item) {
        const Term head = head_of(item.sentence.term);
        if (is_rule(workshop_, item.sentence.term)) {
            return;
        }
        if (!head.is_callable()) {
            throw Fault(workshop_.shown(head) + " cannot be the head of a clause");
        }
        if (workshop_.is(head, "-->", 2) || workshop_.is(head, "=>", 2)) {
            throw Fault(
                fmt::format("clauses with {} are not supported", program_.atoms.text(head.name())));
        }
        Predicate& predicate = workshop_.declare(head.functor(), !item.file);
        if (item.file && is_reserved(program_.atoms, head.functor())) {
            throw Fault(
                fmt::format("{} cannot be defined again. Is a full stop or an arrow misplaced?",
                            program_.indicator(predicate)));
        }
        if (predicate.sort == Predicate::Sort::constraint) {
            throw Fault(program_.indicator(predicate) +
                        " is a constraint, and so cannot have clauses");
        }
        if (predicate.sort == Predicate::Sort::clauses &&
            predicate.place.file != item.file.value_or(0)) {
            throw Fault(
                fmt::format("{} is defined at {} too, and modules do not keep names apart here",
                            program_.indicator(predicate), program_.describe(predicate.place)));
        }
        if (predicate.sort == Predicate::Sort::undefined && !is_dynamic(head.functor())) {
            predicate.sort = Predicate::Sort::clauses;
            predicate.place = item.file ? Place{*item.file, item.sentence.line} : Place();
        }
    }

    void compile(const Item& item) {
        const Term term = item.sentence.term;
        if (is_rule(workshop_, term)) {
            return compile_rule(workshop_, item.sentence, item.file.value());
        }
        const Term head = head_of(term);
        const Term body = head == term ? Term::atom(Atom::truth) : term[1];
        Predicate& predicate = workshop_.declare(head.functor(), !item.file);
        if (predicate.sort == Predicate::Sort::undefined) {
            return program_.dynamic_clauses.push_back(
                workshop_.walker.store(workshop_.heap.compound(Atom::neck, head, body)));
        }
        Compiler compiler(workshop_, item.sentence, item.file);
        Clause clause{head.is_compound() ? key_of(head[0]) : Term(), compiler.arguments(head)};
        clause.body = compiler.body(body, compiler.add({Goal::Action::proceed}));
        clause.slots = compiler.slots();
        predicate.clauses.push_back(clause);
    }

    void compile_query() {
        program_.files.push_back({"query", decode_text(request_.query, "query")});
        Item item{.file = program_.files.size() - 1};
        Reader reader(program_.files.back().text, "query", program_.atoms, workshop_.heap);
        if (std::optional<Sentence> sentence = reader.only()) {
            item.sentence = std::move(*sentence);
        } else {
            throw Error("the query is empty");
        }
        Term& goal = item.sentence.term;
        goal = workshop_.is(goal, "?-", 1) ? goal[0] : goal;
        std::vector<Term> variables;
        for (const auto& [name, variable] : item.sentence.variables) {
            program_.query.names.push_back(name);
            variables.push_back(variable);
        }
        if (program_.find(Term::functor(program_.atoms.intern("project_attributes"), 2)) !=
            nullptr) {
            Heap& heap = workshop_.heap;
            std::vector<Term> shown;
            for (const auto& [name, variable] : item.sentence.variables) {
                if (!name.starts_with('_')) {
                    shown.push_back(variable);
                }
            }
            goal =
                heap.compound(Atom::comma, goal,
                              heap.compound(program_.atoms.intern("$project"), heap.list(shown)));
        }
        at(item, [&] {
            Compiler compiler(workshop_, item.sentence, item.file);
            for (const Term variable : variables) {
                compiler.slot_of(variable);
            }
            program_.query.place = compiler.place();
            program_.query.body = compiler.body(goal, compiler.add({Goal::Action::answer}));
            program_.query.slots = compiler.slots();
        });
    }

    /// Names the first undefined predicate that a rule or the query can reach.
    void require_defined() const {
        std::vector<const Goal*> pending{program_.query.body};
        for (const Rule& rule : program_.rules) {
            pending.push_back(rule.body);
        }
        std::unordered_set<const void*> seen{nullptr};
        for (std::size_t at = 0; at < pending.size(); ++at) {
            const Goal* const goal = pending[at];
            if (!seen.insert(goal).second) {
                continue;
            }
            pending.push_back(goal->next);
            pending.push_back(goal->other);
            if (!seen.insert(goal->predicate).second) {
                continue;
            }
            const Predicate& called = *goal->predicate;
            const Term functor = Term::functor(called.name, called.arity);
            if (called.sort == Predicate::Sort::undefined && goal->place.line != 0 &&
                !is_dynamic(functor) && !workshop_.asserted.contains(functor.bits())) {
                throw Error(program_.describe(goal->place) + ": " +
                            undefined_text(program_, functor));
            }
            for (const Clause& clause : called.clauses) {
                pending.push_back(clause.body);
            }
        }
    }

    Program& program_;
    const LoadRequest& request_;
    Workshop workshop_;
    std::vector<Item> items_;
    std::set<fs::path> loaded_;
    std::uint64_t bytes_ = 0;
};

} // namespace

std::unique_ptr<Program> load_program(const LoadRequest& request) try {
    auto program = std::make_unique<Program>();
    Loader(*program, request).load();
    return program;
} catch (const Stopped&) {
    throw Error("the program's terms take more memory than they may");
}

} // namespace cptrace::rules
