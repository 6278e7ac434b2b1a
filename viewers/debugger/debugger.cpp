#include <cptrace/viewers/debugger/debugger.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/viewers/terminal/event_view.hpp>
#include <cptrace/viewers/terminal/state_view.hpp>
#include <cptrace/viewers/terminal/why_view.hpp>
#include <cptrace/viewers/tools/framework/moments.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <iostream>
#include <sstream>

namespace cptrace::terminal {
namespace {

constexpr const char* debugger_help =
    R"(break WHAT      Stop at: 6 or rules.mzn:6 (it fails), fixed x, x != 3, depth 4, solution
delete [N]      Remove a breakpoint, or all
info            List the breakpoints
step            One event
finish          To the end of this propagation
next            To the next node
continue        To a breakpoint, or the end. Ctrl-C pauses.
back [N]        N events back. The steps then go through what has already happened.
print [NAME]    The domains, or one variable's with its history
where           The decisions on the way here, and what changed since the parent
why [NAME [V]]  Why this failed, or why a variable lost its values or the value V
quit
)";

/// As in gdb, the start of a command will do, and `b` is `break`.
std::string_view debugger_command(const std::string& word) {
    for (const std::string_view command :
         {"break", "step", "next", "continue", "print", "finish", "delete", "info", "quit", "help",
          "back", "why", "where"}) {
        if (command.starts_with(word)) {
            return command;
        }
    }
    if (word != "bt" && word != "run" && word != "r") {
        throw Error(fmt::format("'{}' is no command. `help` lists them.", word));
    }
    return word == "bt" ? "where" : "continue";
}

} // namespace

Debugger::Debugger(const std::string& trace, SolverControl& control, SessionOptions options,
                   Console& console)
    : trace_(trace), control_(control), options_(std::move(options)), console_(console) {
    // The debugger shows what the solver has reported so far, and replays nothing.
    options_.make_replayer = {};
    catch_up();
}

void Debugger::converse() {
    const bool prompts = ::isatty(STDIN_FILENO) != 0;
    console_.print(
        prompts ? "The solver waits before its first constraint. `help` lists the commands.\n"
                : "");
    for (std::string line;;) {
        console_.print(prompts ? "(cptrace) " : "");
        console_.flush();
        try {
            if (!std::getline(std::cin, line) || !obey(decode_text(line, "standard input"))) {
                return;
            }
        } catch (const Error& error) {
            console_.print(printable(error.what(), true) + "\n");
        }
    }
}

bool Debugger::obey(const std::string& line) {
    std::istringstream words(line.find_first_not_of(" \t\r") == std::string::npos ? last_move_
                                                                                  : line);
    std::string word;
    std::string rest;
    if (!(words >> word)) {
        return true;
    }
    std::getline(words >> std::ws, rest);
    rest.erase(rest.find_last_not_of(" \t\r") + 1);
    const std::string_view command = debugger_command(word);
    if (command == "step" || command == "next" || command == "finish" || command == "continue" ||
        command == "back") {
        last_move_ = words.str();
        command == "back" ? back(rest)
                          : move(command == "step"     ? "event"
                                 : command == "next"   ? "node"
                                 : command == "finish" ? "fixpoint"
                                                       : "");
    } else if (command == "break") {
        const std::uint64_t added = control_.add_breakpoint(rest, trace_.source().catalog(),
                                                            trace_.source().header().ports);
        console_.print(fmt::format("Breakpoint {}: {}\n", added,
                                   printable(control_.status().breakpoints.at(added))));
    } else if (command == "delete" && !rest.empty()) {
        control_.remove_breakpoint(count_in(rest));
    } else if (command == "delete") {
        for (const auto& [each, text] : control_.status().breakpoints) {
            control_.remove_breakpoint(each);
        }
    } else if (command == "info") {
        list_breakpoints();
    } else if (command == "print" || command == "where") {
        print(rest, command == "where");
    } else if (command == "why") {
        why(rest);
    } else if (command == "help") {
        console_.print(debugger_help);
    }
    return command != "quit";
}

void Debugger::list_breakpoints() const {
    const auto all = control_.status().breakpoints;
    console_.print(all.empty() ? "There are no breakpoints.\n" : "");
    for (const auto& [each, text] : all) {
        console_.print(fmt::format("{}: {}\n", each, printable(text)));
    }
}

void Debugger::catch_up() {
    for (EventBatch batch; trace_.next(batch);) {
        known_ = batch.first_event + batch.events.size();
    }
    at_ = std::max<EventNumber>(known_, 1) - 1;
}

void Debugger::move(std::string_view how) {
    if (how.empty() || !move_in_trace(how)) {
        run_solver(how);
    }
    show_event();
}

bool Debugger::move_in_trace(std::string_view how) {
    const auto source = trace_.snapshot().open();
    const EventFilter first_after{.first = at_ + 1,
                                  .last = std::max<EventNumber>(known_, 1) - 1,
                                  .ports = how == "event"  ? PortSet::all()
                                           : how == "node" ? node_ports
                                                           : node_ports | PortSet{Port::reject},
                                  .limit = 1};
    EventLister lister(*source, first_after,
                       [this](const ListedEvent& found) { at_ = found.number; });
    analyze(*source, lister);
    return at_ >= first_after.first;
}

void Debugger::run_solver(std::string_view how) {
    std::atomic<bool> interrupted = false;
    const Interrupts interrupts(interrupted);
    console_.flush();
    how.empty() ? control_.resume() : control_.step(how, trace_.source().header().ports);
    while (!control_.stops_within(std::chrono::milliseconds(50))) {
        if (interrupted.exchange(false)) {
            control_.pause();
        }
    }
    catch_up();
    constexpr std::string_view prefix = "breakpoint ";
    if (const SolverControl::Status status = control_.status(); status.ended) {
        console_.print("The search has ended. `back`, `print` and `why` still work.\n");
    } else if (status.reason.starts_with(prefix)) {
        const std::uint64_t hit = count_in(status.reason.substr(prefix.size()));
        console_.print(fmt::format("Stopped at breakpoint {}: {}\n", hit,
                                   printable(status.breakpoints.at(hit))));
    }
}

void Debugger::back(const std::string& count) {
    at_ -= std::min(at_, count.empty() ? 1 : count_in(count));
    show_event();
}

void Debugger::show_event() const {
    const auto source = trace_.snapshot().open();
    EventLister lister(*source, {.first = at_, .last = at_}, [&](const ListedEvent& found) {
        console_.print(render_event(source->catalog(), found, console_.style()));
    });
    analyze(*source, lister);
}

void Debugger::print(const std::string& name, bool only_path) const {
    Session session(trace_.snapshot(), options_);
    DetailedPath& detail = session.path_to({.event = at_});
    const StateOptions options{tools::variables_asked(session, name)};
    console_.print(render_state(read_state(detail.reader(), detail.path(), options),
                                session.catalog(), {false, only_path, !name.empty()},
                                console_.style()));
}

void Debugger::why(const std::string& question) const {
    Session session(trace_.snapshot(), options_);
    DetailedPath& detail = session.path_to({.event = at_});
    // A name may have spaces in it, so the last word is a value only if the whole is no name.
    const std::size_t space = variables_named(session.catalog(), question).empty()
                                  ? question.rfind(' ')
                                  : std::string::npos;
    const std::string name = question.substr(0, space);
    const Question asked = tools::question_about(
        session, name, space == std::string::npos ? "" : question.substr(space + 1));
    const Why found =
        with_folded(explain(detail.reader(), detail.path(), asked, session.arguments()),
                    detail.reader().source(), options_.find_folded);
    console_.print(render_why(found, session.catalog(), console_.style()));
}

} // namespace cptrace::terminal
