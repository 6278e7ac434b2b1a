#include <cptrace/solvers/minizinc/values/shapes.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/compiler.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::flatzinc {
namespace {

using Base = DeclaredVariable::Base;

constexpr std::string_view shape_functions =
    "function set of $$E: cptrace_members(set of $$E: s) = s; "
    "function set of int: cptrace_members(set of float: s) = {}; "
    "function string: cptrace_ends(set of int: s) = if s = {} then \"\" elseif min(s) = -infinity "
    "\\/ max(s) = infinity "
    "then \"\" else join(\"\\t\", [show(e) | e in set_to_ranges(s)]) endif; "
    "function string: cptrace_ends(set of float: s) = \"float\"; ";

/// `show` names an enum's member only where its type is known, so this cannot be a function.
std::string members_text(const std::string& set) {
    return fmt::format(R"(join("\t", [show(cptrace_e) | cptrace_e in {}]))", set);
}

std::string questions_for(const ModelSource& source, const DeclaredVariable& variable) {
    std::vector<std::string> answers;
    for (const std::string& set :
         variable.is_defined ? std::vector<std::string>() : variable.index_sets) {
        answers.push_back(tracing(members_text(set == "int" || set == "_" ? "1..0" : set)));
    }
    if (variable.base == Base::ranged) {
        const std::string domain = source.text(variable.item->file).whole_text(variable.domain);
        const std::string members = "cptrace_members(" + domain + ")";
        answers.push_back(tracing("show(" + domain + ")"));
        answers.push_back(tracing("cptrace_ends(" + domain + ")"));
        answers.push_back(tracing(fmt::format(
            R"(if {0} = {{}} then "" elseif min({0}) = -infinity then "" elseif show(min({0})) = show(min({0}) + 0) then "" else {1} endif)",
            members, members_text(members))));
    }
    answers.emplace_back();
    return fmt::format("{}", fmt::join(answers, ", "));
}

std::vector<std::string> atoms_in(const std::string& line) {
    std::vector<std::string> atoms =
        line.empty() ? std::vector<std::string>() : split_at(line, '\t');
    for (std::string& atom : atoms) {
        // MiniZinc may show a member without the quotes that its name needs.
        if (atom.find_first_of("'(") == std::string::npos && !number_in<std::int64_t>(atom) &&
            (source_tokens(atom).size() != 1 || number_in<int>(atom.substr(0, 1)))) {
            atom.insert(0, "'").push_back('\'');
        }
        bool is_quoted = false;
        std::erase_if(atom, [&](char c) {
            is_quoted = is_quoted != (c == '\'');
            return c == ' ' && !is_quoted;
        });
    }
    return atoms;
}

void read_domain(VariableShape& shape, std::span<const std::string> lines) {
    shape.domain_text = lines[0];
    shape.is_real = lines[1] == "float";
    const std::size_t dots = lines[0].find("..");
    const auto low = number_in<double>(lines[0].substr(0, dots));
    const auto high =
        dots == std::string::npos ? low : number_in<double>(lines[0].substr(dots + 2));
    if (shape.is_real && low && high) {
        shape.domain = {{encode_real(*low), encode_real(*high)}};
    }
    if (shape.is_real || (lines[1].empty() && lines[0].find("infinity") != std::string::npos)) {
        return;
    }
    const std::vector<std::string> ends = atoms_in(lines[1]);
    std::vector<Range> ranges;
    for (std::size_t at = 0; at + 1 < ends.size(); at += 2) {
        ranges.push_back({std::stoll(ends[at]), std::stoll(ends[at + 1])});
    }
    shape.domain = RangeSet(ranges);
    const std::vector<std::string> names = atoms_in(lines[2]);
    auto next = names.begin();
    for (const auto& [first, last] : ranges) {
        for (std::int64_t value = first; value <= last && next != names.end(); ++value, ++next) {
            shape.names[value] = *next;
            shape.values[*next] = value;
        }
    }
}

} // namespace

std::size_t VariableShape::size() const {
    std::size_t size = 1;
    for (const Datum::Axis& axis : axes) {
        size *= axis.size;
    }
    return size;
}

std::string VariableShape::element_name(std::size_t position) const {
    std::vector<std::string_view> labels(axes.size());
    for (std::size_t at = axes.size(); at-- > 0; position /= axes[at].size) {
        labels[at] = axes[at].labels[position % axes[at].size];
    }
    return axes.empty() ? declared->name
                        : fmt::format("{}[{}]", declared->name, fmt::join(labels, ","));
}

bool VariableShape::is_discrete() const {
    return declared->base != Base::other && !is_real && !declared->is_set && !declared->is_optional;
}

std::string VariableShape::value_text(std::int64_t value) const {
    const auto found = names.find(value);
    return declared->base == Base::boolean ? (value != 0 ? "true" : "false")
           : found != names.end()          ? found->second
                                           : std::to_string(value);
}

std::optional<std::int64_t> VariableShape::value_of(std::string_view text) const {
    if (declared->base == Base::boolean && (text == "true" || text == "false")) {
        return text == "true" ? 1 : 0;
    }
    const auto found = values.find(text);
    return found != values.end() ? found->second : number_in<std::int64_t>(text);
}

std::vector<VariableShape> variable_shapes(const ModelSource& source, const Toolchain& toolchain,
                                           const std::atomic<bool>* stop) {
    if (source.variables().empty()) {
        return {};
    }
    Draft draft(source);
    std::string questions;
    for (const DeclaredVariable& variable : source.variables()) {
        questions += questions_for(source, variable);
    }
    // As the first declaration, it is computed before the variables are made.
    draft.put_before(source.items()[0],
                     fmt::format("{}array[int] of bool: cptrace_shapes = [{}{}, abort(\"\")]; ",
                                 shape_functions, questions, tracing("\"end\"")));
    draft.drop_goal(true);
    const MiniZinc::Result said = compile_for_traces(draft.request(), toolchain, stop);
    const std::vector<std::string> lines = traced_lines(said.errors);
    if (lines.empty() || lines.back() != "end") {
        // A plain compilation has the better message.
        TemporaryFolder folder;
        ModelFiles files(source.request(), folder);
        (void)compile(MiniZinc(toolchain, folder, stop), files);
        throw Error(source.name() + ": cannot tell the variables' index sets and domains\n" +
                    said.errors);
    }
    std::vector<VariableShape> shapes;
    auto next = lines.begin();
    for (const DeclaredVariable& variable : source.variables()) {
        VariableShape& shape =
            shapes.emplace_back(VariableShape{&variable, {}, variable.base == Base::real});
        for (std::size_t at = 0; at < variable.index_sets.size() && !variable.is_defined; ++at) {
            std::vector<std::string> labels = atoms_in(*next++);
            shape.axes.push_back({labels.size(), std::move(labels)});
        }
        if (variable.base == Base::ranged) {
            read_domain(shape, {next, 3});
            next += 3;
        } else if (variable.base == Base::boolean) {
            shape.domain = {{0, 1}};
        }
    }
    return shapes;
}

} // namespace cptrace::flatzinc
