#define CPTRACE_NO_MACROS
#include <cptrace.h>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/emitting/sampler.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/salvage.hpp>
#include <cptrace/tracer/socket/sender.hpp>

#include <algorithm>
#include <map>

using namespace cptrace;

static_assert(CPTRACE_ANNOTATION == 1 << number(Port::annotation));
static_assert(CPTRACE_EXCLUDES == number(Relation::excludes));
static_assert(CPTRACE_REQUIRED == Event::require_bit);

struct cptrace_emitter {
    cptrace_emitter(const char* path, const Header& header)
        : sink(sink_for(path)), emitter(*sink, header) {}

    static std::unique_ptr<Sink> sink_for(const std::string& path) {
        constexpr std::string_view scheme = "tcp://";
        if (!path.starts_with(scheme)) {
            return std::make_unique<binary::Writer>(path);
        }
        return std::make_unique<socket::Sender>(
            path.substr(scheme.size()), [](const std::string& text) {
                (void)std::fprintf(stderr, "cptrace: warning: %s\n", text.c_str());
            });
    }

    std::unique_ptr<Sink> sink;
    Emitter emitter;
    Sampler sampler;
    std::exception_ptr fault;
    std::map<std::string, FileId> files;
    std::vector<Range> ranges;
    Objective objective;
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

namespace {

thread_local std::string latest_error;

/// Exceptions must not reach C. The first is kept for cptrace_close.
template <class Action>
auto guarded(cptrace_emitter* self, const Action& action) noexcept -> decltype(action()) {
    if (self != nullptr && !self->fault) [[likely]] {
        try {
            return action();
        } catch (const std::exception&) {
            self->fault = std::current_exception();
        }
    }
    return decltype(action())();
}

/// Ends an emitter that has failed, and gives the message.
std::string give_up(std::unique_ptr<cptrace_emitter> self) try {
    const std::unique_ptr<Sink> sink = std::move(self->sink);
    const std::exception_ptr fault = self->fault;
    self.reset();
    try {
        std::rethrow_exception(fault);
    } catch (const std::exception&) {
        salvage_and_rethrow(*sink);
    }
} catch (const std::exception& error) {
    return error.what();
}

const char* text_of(const char* text) {
    return text != nullptr ? text : "";
}

template <class Enum>
Enum checked(int value, Enum last, const char* what) {
    if (value < 0 || value > number(last)) {
        throw Error(std::to_string(value) + " is not a " + what);
    }
    return static_cast<Enum>(value);
}

Change change_of(unsigned events) {
    return (events & CPTRACE_REQUIRED) != 0 ? Change::require_elements : Change::remove_values;
}

/// Valid until the next call.
Ranges tidied(cptrace_emitter& self, const cptrace_range* ranges, std::size_t count) {
    self.ranges.clear();
    for (const cptrace_range& range : std::span(ranges, count)) {
        self.ranges.push_back({range.low, range.high});
    }
    if (!well_formed(self.ranges)) {
        const RangeSet set(self.ranges);
        self.ranges.assign(set.ranges().begin(), set.ranges().end());
    }
    return self.ranges;
}

template <class Id, class Number>
std::vector<Id> ids_of(const Number* numbers, std::size_t count) {
    std::vector<Id> ids(count);
    std::transform(numbers, numbers + count, ids.begin(), [](Number each) { return Id{each}; });
    return ids;
}

FileId file_named(cptrace_emitter& self, const char* name, const char* text) {
    const auto [file, added] = self.files.try_emplace(text_of(name));
    if (added) {
        file->second = self.emitter.add_file({file->first, text_of(text)});
    }
    return file->second;
}

Header header_for(const char* solver, const char* model, std::uint32_t ports, std::uint32_t flags) {
    Header header{.solver = text_of(solver),
                  .model = text_of(model),
                  .producer = "libcptrace " CPTRACE_VERSION};
    for (const Port port : PortSet::all().members()) {
        if (((ports >> number(port)) & 1U) != 0) {
            header.ports.insert(port);
        }
    }
    header.depth_first = (flags & CPTRACE_DEPTH_FIRST) != 0;
    header.sampled = (flags & CPTRACE_SAMPLE_TIME) != 0;
    header.goal = (flags & CPTRACE_MINIMIZE) != 0   ? Goal::minimize
                  : (flags & CPTRACE_MAXIMIZE) != 0 ? Goal::maximize
                                                    : Goal::satisfy;
    return header;
}

template <void (Emitter::*Emit)(ConstraintId)>
void end_run(cptrace_emitter* self, cptrace_constraint constraint) {
    guarded(self, [&] {
        self->sampler.enter(Activity::tracing);
        (self->emitter.*Emit)(ConstraintId{constraint});
        self->sampler.enter(Activity::search);
    });
}

cptrace_node add_solution(cptrace_emitter* self, const Objective& objective, const char* label) {
    return guarded(self, [&] {
        self->objective = objective;
        return number(self->emitter.solution(objective, text_of(label)));
    });
}

} // namespace

cptrace_emitter* cptrace_open(const char* path, const char* solver, const char* model,
                              uint32_t ports, uint32_t flags) {
    latest_error.clear();
    if (path == nullptr) {
        return nullptr;
    }
    try {
        if (const std::string extension = extension_of(path);
            extension == ".sqlite" || extension == ".jsonl") {
            throw Error(
                std::string(path) +
                ": this library writes .cptrace files, which `cptrace convert` can convert");
        }
        auto self =
            std::make_unique<cptrace_emitter>(path, header_for(solver, model, ports, flags));
        if ((flags & CPTRACE_SAMPLE_TIME) != 0) {
            self->sampler.start(self->emitter);
        }
        return self.release();
    } catch (const std::exception& error) {
        latest_error = error.what();
        return nullptr;
    }
}

int cptrace_close(cptrace_emitter* emitter, int status) {
    std::unique_ptr<cptrace_emitter> self(emitter);
    guarded(emitter, [&] {
        self->sampler.stop();
        const std::chrono::duration<double> elapsed =
            std::chrono::steady_clock::now() - self->start;
        self->emitter.finish(
            {checked(status, Status::unsatisfiable, "status"), self->objective, elapsed.count()});
    });
    const bool failed = self && self->fault;
    latest_error = failed ? give_up(std::move(self)) : "";
    return failed ? -1 : 0;
}

const char* cptrace_error(void) {
    return latest_error.empty() ? nullptr : latest_error.c_str();
}

int64_t cptrace_float(double value) {
    return encode_real(value);
}

void cptrace_source(cptrace_emitter* emitter, const char* file, const char* text) {
    guarded(emitter, [&] { file_named(*emitter, file, text); });
}

cptrace_variable cptrace_new_variable(cptrace_emitter* emitter, const char* name, int type,
                                      const cptrace_range* domain, size_t ranges) {
    return guarded(emitter, [&] {
        VariableDeclaration variable{text_of(name), checked(type, VariableType::term, "type")};
        variable.domain.values.add(tidied(*emitter, domain, ranges));
        return number(emitter->emitter.new_variable(std::move(variable)));
    });
}

cptrace_constraint cptrace_new_constraint(cptrace_emitter* emitter, const char* kind,
                                          const char* text, const cptrace_variable* scope,
                                          size_t variables, const char* file, uint32_t line) {
    return guarded(emitter, [&] {
        ConstraintDeclaration constraint{text_of(kind), text_of(text), "",
                                         ids_of<VariableId>(scope, variables)};
        if (file != nullptr) {
            constraint.path = emitter->emitter.add_frame(
                {.span = {file_named(*emitter, file, nullptr), line, 1, line, 1}});
        }
        return number(emitter->emitter.new_constraint(std::move(constraint)));
    });
}

cptrace_constraint cptrace_new_decision(cptrace_emitter* emitter, cptrace_variable variable,
                                        int relation, int64_t value, int reason) {
    return guarded(emitter, [&] {
        return number(emitter->emitter.new_decision(
            {VariableId{variable}, checked(relation, Relation::excludes, "relation"), value,
             checked(reason, Reason::neighbourhood, "reason")}));
    });
}

void cptrace_post(cptrace_emitter* emitter, cptrace_constraint constraint) {
    guarded(emitter, [&] {
        emitter->emitter.post(ConstraintId{constraint});
        emitter->sampler.enter(Activity::posting, ConstraintId{constraint});
    });
}

void cptrace_remove(cptrace_emitter* emitter, cptrace_constraint constraint) {
    end_run<&Emitter::remove>(emitter, constraint);
}

void cptrace_suspend(cptrace_emitter* emitter, cptrace_constraint constraint) {
    end_run<&Emitter::suspend>(emitter, constraint);
}

void cptrace_entail(cptrace_emitter* emitter, cptrace_constraint constraint) {
    end_run<&Emitter::entail>(emitter, constraint);
}

void cptrace_reject(cptrace_emitter* emitter, cptrace_constraint constraint) {
    end_run<&Emitter::reject>(emitter, constraint);
}

void cptrace_awake(cptrace_emitter* emitter, cptrace_constraint constraint,
                   cptrace_variable variable, unsigned event) {
    guarded(emitter, [&] {
        emitter->sampler.enter(Activity::tracing);
        emitter->emitter.awake(ConstraintId{constraint}, VariableId{variable},
                               event & solver_event::all);
        emitter->sampler.enter(Activity::propagation, ConstraintId{constraint});
    });
}

void cptrace_schedule(cptrace_emitter* emitter, cptrace_constraint constraint,
                      cptrace_variable variable, unsigned event) {
    guarded(emitter, [&] {
        emitter->emitter.schedule(ConstraintId{constraint}, VariableId{variable},
                                  event & solver_event::all);
    });
}

void cptrace_reduce(cptrace_emitter* emitter, cptrace_constraint constraint,
                    cptrace_variable variable, int64_t low, int64_t high, unsigned events) {
    guarded(emitter, [&] {
        const Sampler::Aside aside(emitter->sampler);
        const Range range{low, high};
        emitter->emitter.reduce(ConstraintId{constraint}, VariableId{variable},
                                {&range, low <= high ? 1U : 0U}, events, change_of(events));
    });
}

void cptrace_reduce_ranges(cptrace_emitter* emitter, cptrace_constraint constraint,
                           cptrace_variable variable, const cptrace_range* removed, size_t ranges,
                           unsigned events, const cptrace_constraint* explanation, size_t members) {
    guarded(emitter, [&] {
        const Sampler::Aside aside(emitter->sampler);
        const Ranges values = tidied(*emitter, removed, ranges);
        if (members == 0) {
            emitter->emitter.reduce(ConstraintId{constraint}, VariableId{variable}, values, events,
                                    change_of(events));
        } else {
            emitter->emitter.reduce(ConstraintId{constraint}, VariableId{variable}, values, events,
                                    ids_of<ConstraintId>(explanation, members), change_of(events));
        }
    });
}

void cptrace_restore(cptrace_emitter* emitter, cptrace_variable variable,
                     const cptrace_range* restored, size_t ranges, unsigned events) {
    guarded(emitter, [&] {
        emitter->emitter.restore(VariableId{variable}, tidied(*emitter, restored, ranges), events,
                                 change_of(events));
    });
}

cptrace_node cptrace_choice_point(cptrace_emitter* emitter, uint32_t children, const char* label) {
    return guarded(emitter,
                   [&] { return number(emitter->emitter.choice_point(children, text_of(label))); });
}

cptrace_node cptrace_solution(cptrace_emitter* emitter, const int64_t* objective,
                              const char* label) {
    return add_solution(emitter, objective != nullptr ? Objective(*objective) : Objective(), label);
}

cptrace_node cptrace_float_solution(cptrace_emitter* emitter, double objective, const char* label) {
    return add_solution(emitter, objective, label);
}

cptrace_node cptrace_failure(cptrace_emitter* emitter, const char* label) {
    return guarded(emitter, [&] { return number(emitter->emitter.failure(text_of(label))); });
}

cptrace_node cptrace_skipped(cptrace_emitter* emitter, const char* label) {
    return guarded(emitter, [&] { return number(emitter->emitter.skipped(text_of(label))); });
}

void cptrace_back_to(cptrace_emitter* emitter, cptrace_node node) {
    guarded(emitter, [&] { emitter->emitter.back_to(NodeId{node}); });
}

void cptrace_restart(cptrace_emitter* emitter, cptrace_node node) {
    guarded(emitter, [&] { emitter->emitter.restart(NodeId{node}); });
}

void cptrace_nogood(cptrace_emitter* emitter, const char* text,
                    const cptrace_constraint* constraints, size_t members) {
    guarded(emitter, [&] {
        emitter->emitter.nogood(text_of(text), ids_of<ConstraintId>(constraints, members));
    });
}

void cptrace_annotation(cptrace_emitter* emitter, const char* name, int stage, int64_t value) {
    guarded(emitter, [&] {
        emitter->emitter.annotation(text_of(name), checked(stage, Stage::end, "stage"), value);
    });
}
