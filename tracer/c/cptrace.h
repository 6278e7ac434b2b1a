/* Emits a binary trace from a solver in C, or in any language that can call C.
 *
 * The ABI is stable: functions and constants are only ever added, and the emitter is opaque.
 *
 * A null emitter means that tracing is off, and every function then does nothing. Those that a
 * solver calls for each event are also macros, which then cost one branch and evaluate no other
 * argument. They evaluate the emitter twice.
 *
 * One thread at a time may use an emitter. Text is UTF-8, is copied, and may be null. If writing
 * fails, later calls do nothing, and cptrace_close reports it. docs/events.md explains the ports.
 */
#ifndef CPTRACE_H
#define CPTRACE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cptrace_emitter cptrace_emitter;
/* Ids are handed out in order, from 0. Decisions are numbered apart from other constraints. */
typedef uint32_t cptrace_variable;
typedef uint64_t cptrace_constraint;
typedef uint64_t cptrace_node;

#define CPTRACE_NO_VARIABLE UINT32_MAX
#define CPTRACE_NO_CONSTRAINT UINT64_MAX

/* The values from low to high, both included. */
typedef struct cptrace_range {
    int64_t low;
    int64_t high;
} cptrace_range;

enum cptrace_port {
    CPTRACE_NEW_VARIABLE = 1 << 0,
    CPTRACE_NEW_CONSTRAINT = 1 << 1,
    CPTRACE_POST = 1 << 2,
    CPTRACE_CHOICE_POINT = 1 << 3,
    CPTRACE_BACK_TO = 1 << 4,
    CPTRACE_SOLUTION = 1 << 5,
    CPTRACE_FAILURE = 1 << 6,
    CPTRACE_REMOVE = 1 << 7,
    CPTRACE_RESTORE = 1 << 8,
    CPTRACE_REDUCE = 1 << 9,
    CPTRACE_SUSPEND = 1 << 10,
    CPTRACE_ENTAIL = 1 << 11,
    CPTRACE_REJECT = 1 << 12,
    CPTRACE_AWAKE = 1 << 13,
    CPTRACE_SCHEDULE = 1 << 14,
    CPTRACE_RESTART = 1 << 15,
    CPTRACE_NOGOOD = 1 << 16,
    CPTRACE_SKIPPED = 1 << 17,
    CPTRACE_ANNOTATION = 1 << 18,

    CPTRACE_TREE_PORTS =
        CPTRACE_CHOICE_POINT | CPTRACE_BACK_TO | CPTRACE_SOLUTION | CPTRACE_FAILURE,
    CPTRACE_PROPAGATION_PORTS = CPTRACE_NEW_VARIABLE | CPTRACE_NEW_CONSTRAINT | CPTRACE_POST |
                                CPTRACE_REDUCE | CPTRACE_SUSPEND | CPTRACE_ENTAIL | CPTRACE_REJECT |
                                CPTRACE_AWAKE
};

enum cptrace_flag {
    /* A promise to go back only to nodes on the current path, which lets readers use less memory.
     */
    CPTRACE_DEPTH_FIRST = 1,
    /* Samples the time of the thread that opens the emitter. A constraint is charged from its post
     * or awake to its suspend, entail or reject. */
    CPTRACE_SAMPLE_TIME = 2,
    CPTRACE_MINIMIZE = 4,
    CPTRACE_MAXIMIZE = 8
};

enum cptrace_type { CPTRACE_INTEGER, CPTRACE_BOOLEAN, CPTRACE_SET, CPTRACE_FLOAT, CPTRACE_TERM };
enum cptrace_status {
    CPTRACE_UNKNOWN,
    CPTRACE_SATISFIABLE,
    CPTRACE_OPTIMAL,
    CPTRACE_UNSATISFIABLE
};
enum cptrace_stage { CPTRACE_MARK, CPTRACE_BEGIN, CPTRACE_END };
enum cptrace_reason {
    CPTRACE_BRANCH,
    CPTRACE_DEFAULT_BRANCH,
    CPTRACE_BOUND,
    CPTRACE_NEIGHBOURHOOD
};
enum cptrace_relation {
    CPTRACE_EQ,
    CPTRACE_NE,
    CPTRACE_LT,
    CPTRACE_LE,
    CPTRACE_GT,
    CPTRACE_GE,
    CPTRACE_INCLUDES,
    CPTRACE_EXCLUDES
};
enum cptrace_solver_event {
    CPTRACE_MIN = 1,
    CPTRACE_MAX = 2,
    CPTRACE_MINMAX = 4,
    CPTRACE_VAL = 8,
    CPTRACE_DOM = 16,
    /* Not an event: the values are elements that a set must hold, and are not removed. */
    CPTRACE_REQUIRED = 32
};

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

/* `ports` are those that the solver reports. `-` is standard output, and `tcp://HOST:PORT` is a
 * `cptrace listen`, which may pause the solver inside any call that emits. Returns null for a null
 * path, or on failure. */
cptrace_emitter* cptrace_open(const char* path, const char* solver, const char* model,
                              uint32_t ports, uint32_t flags);
/* Makes the trace whole, and frees the emitter. Returns 0, or -1 if anything has failed, in which
 * case an earlier file of that name is as it was. */
int cptrace_close(cptrace_emitter* emitter, int status);
/* Why this thread's latest open or close failed, or null if it did not. */
const char* cptrace_error(void);

/* The value that stands for a float, in a domain or a decision. */
int64_t cptrace_float(double value);

/* Keeps a file's text in the trace, for profiles to show. Call it before naming the file below. */
void cptrace_source(cptrace_emitter* emitter, const char* file, const char* text);
cptrace_variable cptrace_new_variable(cptrace_emitter* emitter, const char* name, int type,
                                      const cptrace_range* domain, size_t ranges);
/* `kind` is such as "alldifferent", and `text` such as "x < y". `file` may be null. */
cptrace_constraint cptrace_new_constraint(cptrace_emitter* emitter, const char* kind,
                                          const char* text, const cptrace_variable* scope,
                                          size_t variables, const char* file, uint32_t line);
cptrace_constraint cptrace_new_decision(cptrace_emitter* emitter, cptrace_variable variable,
                                        int relation, int64_t value, int reason);

void cptrace_post(cptrace_emitter* emitter, cptrace_constraint constraint);
void cptrace_remove(cptrace_emitter* emitter, cptrace_constraint constraint);
void cptrace_suspend(cptrace_emitter* emitter, cptrace_constraint constraint);
void cptrace_entail(cptrace_emitter* emitter, cptrace_constraint constraint);
void cptrace_reject(cptrace_emitter* emitter, cptrace_constraint constraint);
/* The cause is a solver event on a variable, which may be CPTRACE_NO_VARIABLE. */
void cptrace_awake(cptrace_emitter* emitter, cptrace_constraint constraint,
                   cptrace_variable variable, unsigned event);
void cptrace_schedule(cptrace_emitter* emitter, cptrace_constraint constraint,
                      cptrace_variable variable, unsigned event);

/* Removes low..high. `events` are the solver events raised, or 0. */
void cptrace_reduce(cptrace_emitter* emitter, cptrace_constraint constraint,
                    cptrace_variable variable, int64_t low, int64_t high, unsigned events);
/* The ranges may be in any order. The explanation may be empty. */
void cptrace_reduce_ranges(cptrace_emitter* emitter, cptrace_constraint constraint,
                           cptrace_variable variable, const cptrace_range* removed, size_t ranges,
                           unsigned events, const cptrace_constraint* explanation, size_t members);
void cptrace_restore(cptrace_emitter* emitter, cptrace_variable variable,
                     const cptrace_range* restored, size_t ranges, unsigned events);

/* A label says how a node was reached, for a solver that does not emit its decisions. `children`
 * is 0 if it is not known. `objective` is null if there is none. */
cptrace_node cptrace_choice_point(cptrace_emitter* emitter, uint32_t children, const char* label);
cptrace_node cptrace_solution(cptrace_emitter* emitter, const int64_t* objective,
                              const char* label);
cptrace_node cptrace_float_solution(cptrace_emitter* emitter, double objective, const char* label);
cptrace_node cptrace_failure(cptrace_emitter* emitter, const char* label);
cptrace_node cptrace_skipped(cptrace_emitter* emitter, const char* label);
void cptrace_back_to(cptrace_emitter* emitter, cptrace_node node);
void cptrace_restart(cptrace_emitter* emitter, cptrace_node node);
void cptrace_nogood(cptrace_emitter* emitter, const char* text,
                    const cptrace_constraint* constraints, size_t members);
void cptrace_annotation(cptrace_emitter* emitter, const char* name, int stage, int64_t value);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifndef CPTRACE_NO_MACROS
#define CPTRACE_DO(call, emitter, ...) ((emitter) ? (call)(emitter, __VA_ARGS__) : (void)0)
#define CPTRACE_GET(call, emitter, ...) ((emitter) ? (call)(emitter, __VA_ARGS__) : 0)

#define cptrace_new_decision(...) CPTRACE_GET(cptrace_new_decision, __VA_ARGS__)
#define cptrace_post(...) CPTRACE_DO(cptrace_post, __VA_ARGS__)
#define cptrace_remove(...) CPTRACE_DO(cptrace_remove, __VA_ARGS__)
#define cptrace_suspend(...) CPTRACE_DO(cptrace_suspend, __VA_ARGS__)
#define cptrace_entail(...) CPTRACE_DO(cptrace_entail, __VA_ARGS__)
#define cptrace_reject(...) CPTRACE_DO(cptrace_reject, __VA_ARGS__)
#define cptrace_awake(...) CPTRACE_DO(cptrace_awake, __VA_ARGS__)
#define cptrace_schedule(...) CPTRACE_DO(cptrace_schedule, __VA_ARGS__)
#define cptrace_reduce(...) CPTRACE_DO(cptrace_reduce, __VA_ARGS__)
#define cptrace_reduce_ranges(...) CPTRACE_DO(cptrace_reduce_ranges, __VA_ARGS__)
#define cptrace_restore(...) CPTRACE_DO(cptrace_restore, __VA_ARGS__)
#define cptrace_choice_point(...) CPTRACE_GET(cptrace_choice_point, __VA_ARGS__)
#define cptrace_solution(...) CPTRACE_GET(cptrace_solution, __VA_ARGS__)
#define cptrace_float_solution(...) CPTRACE_GET(cptrace_float_solution, __VA_ARGS__)
#define cptrace_failure(...) CPTRACE_GET(cptrace_failure, __VA_ARGS__)
#define cptrace_skipped(...) CPTRACE_GET(cptrace_skipped, __VA_ARGS__)
#define cptrace_back_to(...) CPTRACE_DO(cptrace_back_to, __VA_ARGS__)
#define cptrace_restart(...) CPTRACE_DO(cptrace_restart, __VA_ARGS__)
#define cptrace_nogood(...) CPTRACE_DO(cptrace_nogood, __VA_ARGS__)
#define cptrace_annotation(...) CPTRACE_DO(cptrace_annotation, __VA_ARGS__)
#endif

#ifdef __cplusplus
}
#endif

#endif
