#include <cptrace/tracer/driver/solver_control.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/file_names.hpp>
#include <cptrace/schema/naming.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace cptrace {
namespace {

struct BreakpointText {
    /// For the driver, and for people.
    std::string command;
    std::string meaning;
    /// Of the events at which it stops.
    Port port = Port::reduce;
};

std::string stripped(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\r");
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

bool is_count(const std::string& text) {
    constexpr std::size_t most_digits = 9;
    return !text.empty() && text.size() <= most_digits &&
           text.find_first_not_of("0123456789") == std::string::npos;
}

std::vector<VariableId> known_variables(const Catalog& catalog, const std::string& name) {
    std::vector<VariableId> found = variables_named(catalog, name);
    if (found.empty()) {
        throw Error(fmt::format("The solver has declared no variable '{}'.", name));
    }
    return found;
}

std::string ids_text(const std::vector<VariableId>& variables) {
    std::string text;
    for (const VariableId id : variables) {
        text += fmt::format(" {}", number(id));
    }
    return text;
}

BreakpointText on_line(const Catalog& catalog, const std::string& file, const std::string& digits) {
    const unsigned long line = std::stoul(digits);
    std::string ids;
    FileId found = FileId::none;
    for (std::size_t id = 0; id < catalog.constraints.size(); ++id) {
        const auto span = item_span(catalog, catalog.constraints[id].path);
        if (span && span->line <= line && line <= std::max(span->line, span->end_line) &&
            (file.empty() || ("/" + catalog.find(span->file)->name).ends_with("/" + file))) {
            ids += fmt::format(" {}", id);
            found = std::min(found, span->file);
        }
    }
    if (ids.empty()) {
        throw Error(fmt::format("No constraint that the solver has declared is on line {}.", line));
    }
    return {"reject 0" + ids, line_label(catalog, found, line) + " fails", Port::reject};
}

BreakpointText read_breakpoint(const std::string& text, const Catalog& catalog) {
    const std::string word = text.substr(0, text.find(' '));
    const std::string rest = stripped(text.substr(word.size()));
    if (const std::size_t sign = text.find("!="); sign != std::string::npos) {
        const std::string name = stripped(text.substr(0, sign));
        const std::string given = stripped(text.substr(sign + 2));
        const std::vector<VariableId> variables = known_variables(catalog, name);
        const auto value = value_named(catalog, variables[0], given);
        if (value && std::ranges::any_of(variables, [&](VariableId id) {
                return catalog.find(id)->domain.values.contains(*value);
            })) {
            return {fmt::format("remove {}{}", *value, ids_text(variables)),
                    fmt::format("{} loses {}", name, given)};
        }
        throw Error(fmt::format("'{}' is no value for {}.", given, name));
    }
    if (word == "fixed") {
        return {"fixed 0" + ids_text(known_variables(catalog, rest)), rest + " is fixed"};
    }
    if (word == "depth" && is_count(rest)) {
        return {"depth " + rest, "a node at depth " + rest, Port::choice_point};
    }
    if (text == "solution") {
        return {"solution 0", "a solution", Port::solution};
    }
    const std::string place = word == "line" ? rest : text;
    const std::size_t colon = place.rfind(':');
    if (const std::string digits = place.substr(colon + 1); is_count(digits)) {
        return on_line(catalog, colon == std::string::npos ? "" : place.substr(0, colon), digits);
    }
    throw Error(fmt::format("'{}' is no breakpoint. Give one such as line 6, fixed x, x != 3, "
                            "depth 4 or solution.",
                            text));
}

} // namespace

void SolverControl::hear(const std::string& line) {
    std::istringstream words(line);
    const std::lock_guard lock(mutex_);
    if (std::string word; words >> word >> status_.events && word == "paused") {
        std::getline(words.ignore(), status_.reason);
        status_.paused = true;
        ++status_.pauses;
    }
    changed_.notify_all();
}

void SolverControl::end() {
    const std::lock_guard lock(mutex_);
    status_.ended = true;
    status_.paused = false;
    changed_.notify_all();
}

void SolverControl::command(const std::string& line, bool goes_on) {
    const std::lock_guard lock(mutex_);
    status_.paused &= !goes_on;
    if (!status_.ended) {
        send_(line);
    }
}

void SolverControl::step(std::string_view how, PortSet reported) {
    if (how == "fixpoint" && reported - propagation_ports == reported) {
        throw Error("This run records no propagation, so it has no fixpoint to stop at. Step to "
                    "the next node, or run it with --level full.");
    }
    step(how);
}

std::uint64_t SolverControl::add_breakpoint(const std::string& text, const Catalog& catalog) {
    return add_breakpoint(text, catalog, PortSet::all());
}

std::uint64_t SolverControl::add_breakpoint(const std::string& text, const Catalog& catalog,
                                            PortSet reported) {
    const BreakpointText read = read_breakpoint(stripped(text), catalog);
    if (!reported.contains(read.port)) {
        throw Error(fmt::format("This run records no {} events, so it would never stop when {}. "
                                "That needs --level {}, and a solver that reports them.",
                                name(read.port), read.meaning,
                                node_ports.contains(read.port) ? "search" : "full"));
    }
    std::unique_lock lock(mutex_);
    const std::uint64_t added = ++last_breakpoint_;
    status_.breakpoints[added] = read.meaning;
    lock.unlock();
    command(fmt::format("break {} {}", added, read.command), false);
    return added;
}

void SolverControl::remove_breakpoint(std::uint64_t number) {
    if (const std::lock_guard lock(mutex_); status_.breakpoints.erase(number) == 0) {
        throw Error(fmt::format("There is no breakpoint {}.", number));
    }
    command(fmt::format("delete {}", number), false);
}

SolverControl::Status SolverControl::status() const {
    const std::lock_guard lock(mutex_);
    return status_;
}

bool SolverControl::stops_within(std::chrono::milliseconds time) const {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, time, [this] { return status_.paused || status_.ended; });
}

} // namespace cptrace
