/* A forward-checking solver for 8 queens, traced through the C API. Usage: tiny_solver [TRACE] */
#include <cptrace.h>

#include <stdio.h>

enum { N = 8 };

/* A bit for each row that is left to each queen. */
typedef struct {
    unsigned rows[N];
} State;

static cptrace_emitter* trace;
static int solutions;

static void remove_row(State* state, cptrace_constraint by, int queen, int row) {
    if (row >= 0 && row < N && (state->rows[queen] >> row & 1U)) {
        state->rows[queen] &= ~(1U << row);
        cptrace_reduce(trace, by, queen, row, row, CPTRACE_DOM);
    }
}

/* Constraint number `queen` keeps the later queens out of its way. Returns 0 if it fails. */
static int place(State* state, int queen, int row) {
    const cptrace_constraint decision =
        cptrace_new_decision(trace, queen, CPTRACE_EQ, row, CPTRACE_BRANCH);
    cptrace_post(trace, decision);
    for (int other = 0; other < N; ++other) {
        remove_row(state, decision, queen, other != row ? other : -1);
    }
    cptrace_entail(trace, decision);

    cptrace_awake(trace, queen, CPTRACE_NO_VARIABLE, 0);
    for (int later = queen + 1; later < N; ++later) {
        for (int slope = -1; slope <= 1; ++slope) {
            remove_row(state, queen, later, row + slope * (later - queen));
        }
        if (state->rows[later] == 0) {
            cptrace_reject(trace, queen);
            return 0;
        }
    }
    cptrace_entail(trace, queen);
    return 1;
}

static void search(const State* state, int queen) {
    if (queen == N) {
        ++solutions;
        cptrace_solution(trace, NULL, NULL);
        return;
    }
    const cptrace_node node = cptrace_choice_point(trace, 0, NULL);
    for (int row = 0, tried = 0; row < N; ++row) {
        if (state->rows[queen] >> row & 1U) {
            if (tried++ > 0) {
                cptrace_back_to(trace, node);
            }
            State next = *state;
            if (place(&next, queen, row)) {
                search(&next, queen + 1);
            } else {
                cptrace_failure(trace, NULL);
            }
        }
    }
}

int main(int argc, char** argv) {
    trace = cptrace_open(argc > 1 ? argv[1] : NULL, "tiny", "queens",
                         CPTRACE_TREE_PORTS | CPTRACE_PROPAGATION_PORTS,
                         CPTRACE_DEPTH_FIRST | CPTRACE_SAMPLE_TIME);
    if (cptrace_error() != NULL) {
        fprintf(stderr, "%s\n", cptrace_error());
        return 2;
    }

    State state;
    cptrace_variable queens[N];
    char name[32];
    for (int i = 0; i < N; ++i) {
        state.rows[i] = (1U << N) - 1;
        snprintf(name, sizeof name, "q[%d]", i);
        queens[i] =
            cptrace_new_variable(trace, name, CPTRACE_INTEGER, &(cptrace_range){0, N - 1}, 1);
    }
    for (int i = 0; i < N; ++i) {
        snprintf(name, sizeof name, "q[%d] attacks no later queen", i);
        const cptrace_constraint safe =
            cptrace_new_constraint(trace, "safe", name, queens + i, N - i, __FILE__, __LINE__);
        cptrace_post(trace, safe);
        cptrace_suspend(trace, safe);
    }
    search(&state, 0);
    printf("%d solutions\n", solutions);

    if (cptrace_close(trace, CPTRACE_SATISFIABLE) != 0) {
        fprintf(stderr, "%s\n", cptrace_error());
        return 2;
    }
    return 0;
}
