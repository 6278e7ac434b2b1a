#include "chr.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::test {
namespace {

constexpr std::string_view swi_harness = R"(
transcript(Text) :-
    term_string(Goal, Text, [variable_names(Names)]),
    catch(forall(Goal, show_answer(Names)), _, writeln(error)),
    writeln('====').
show_answer(All) :-
    exclude([Name=_]>>sub_atom(Name, 0, _, _, '_'), All, Names),
    term_variables(Names, Free),
    ( current_predicate(user:project_attributes/2) -> once(project_attributes(Free, [])) ; true ),
    findall(Line, answer_line(Names, Line), Lines),
    msort(Lines, Sorted), forall(member(Line, Sorted), writeln(Line)), writeln('--').
answer_line(Names, Line) :-
    ( member(Name=Term, Names), Priority = 699 ; find_chr_constraint(Term), Name = '', Priority = 999 ),
    copy_term_nat(Names-Term, Own-Copy),
    maplist([N=V]>>ignore(V = '$VAR'(N)), Own),
    term_variables(Copy, Others), maplist(=('$VAR'('_')), Others),
    Copy \== '$VAR'(Name),
    format(atom(Text), '~W', [Copy, [quoted(true), numbervars(true), priority(Priority), portray(true)]]),
    atomic_list_concat(Words, ' ', Text),
    ( Name == '' -> atomic_list_concat(Words, Line) ; atomic_list_concat([Name, =|Words], Line) ).
portray('$VAR'(Name)) :- write(Name).
)";

std::string plain_line(std::string line) {
    std::erase(line, ' ');
    for (std::size_t at = 0; (at = line.find("_G", at)) != std::string::npos;) {
        ++at;
        line.erase(at, line.find_first_not_of("0123456789", at + 1) - at);
    }
    return line + "\n";
}

} // namespace

std::unique_ptr<rules::Program> chr_program(const std::string& text, const std::string& query) {
    const auto read = [&](const std::filesystem::path& path) -> std::optional<std::string> {
        return path == "p.pl" ? text
               : exists(path) ? std::optional(read_file(path, UINT32_MAX))
                              : std::nullopt;
    };
    return rules::load_program({{"p.pl"}, query, source("solvers/rules/library"), read});
}

std::string our_transcript(const Arguments& files, const std::string& query,
                           const rules::RunOptions& options) {
    std::string text;
    rules::RunOptions own = options;
    own.on_output = [&](std::string_view more) { text += more; };
    own.on_answer = [&](const rules::Answer& answer) {
        std::vector<std::string> lines;
        std::ranges::transform(answer.store, std::back_inserter(lines), plain_line);
        for (const Property& binding : answer.bindings) {
            lines.push_back(plain_line(binding.name + "=" + binding.value));
        }
        std::ranges::sort(lines);
        text += fmt::format("{}--\n", fmt::join(lines, ""));
    };
    const auto program =
        rules::load_program({{files.begin(), files.end()}, query, source("solvers/rules/library")});
    try {
        (void)run(*program, own);
    } catch (const Error&) {
        text += "error\n";
    }
    return text;
}

std::vector<std::string> their_transcripts(const Arguments& files, const Arguments& queries) {
    std::string script = ":- use_module(library(chr)).\n" + std::string(swi_harness);
    for (const std::string& query : queries) {
        script += "asked(\"";
        for (const char c : query) {
            script += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
        }
        script += "\").\n";
    }
    Workspace folder;
    const Outcome outcome = folder.run(Arguments{"LC_ALL=C.UTF-8", "swipl", "-p",
                                                 "library=" + source("solvers/rules/library"), "-g",
                                                 "forall(asked(Q), transcript(Q))", "-t", "halt",
                                                 folder.write("harness.pl", script)} +
                                       files);
    std::vector<std::string> transcripts;
    for (std::size_t at = 0, end = 0;
         (end = outcome.output.find("====\n", at)) != std::string::npos; at = end + 5) {
        transcripts.push_back(outcome.output.substr(at, end - at));
    }
    if (outcome.exit_code != 0 || !outcome.errors.empty() || transcripts.size() != queries.size()) {
        throw std::runtime_error("SWI-Prolog says: " + outcome.errors);
    }
    return transcripts;
}

} // namespace cptrace::test
