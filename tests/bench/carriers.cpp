// Measures the emitter and the SQLite writer. docs/performance.md gives the method.
#include "support/workspace.hpp"

#include <cptrace.h>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/copy.hpp>
#include <cptrace/tracer/emitter.hpp>
#include <cptrace/tracer/sqlite/database.hpp>

#include <fmt/format.h>

#include <chrono>
#include <cmath>

namespace cptrace::test {
namespace {

using records::Row;

constexpr int repeats = 5;
constexpr std::uint64_t runs = 40'000'000;

struct Seconds {
    double thread = INFINITY;
    double elapsed = INFINITY;
};

double now(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

template <class Action>
void keep_best(Seconds& best, const Action& action) {
    const Seconds start{now(CLOCK_THREAD_CPUTIME_ID), now(CLOCK_MONOTONIC)};
    action();
    best = {std::min(best.thread, now(CLOCK_THREAD_CPUTIME_ID) - start.thread),
            std::min(best.elapsed, now(CLOCK_MONOTONIC) - start.elapsed)};
}

/// Each run is an awake and a suspend, and every other one has a reduce between them.
template <class Awake, class Reduce, class Suspend>
void propagate(const Awake& awake, const Reduce& reduce, const Suspend& suspend) {
    for (std::uint64_t run = 0; run < runs; ++run) {
        const std::uint64_t constraint = run * 37 % 1009;
        awake(constraint);
        if (run % 2 == 0) {
            reduce(constraint, static_cast<std::uint32_t>(run % 251),
                   static_cast<std::int64_t>(run % 97));
        }
        suspend(constraint);
    }
}

void emit_in_cpp(const std::string& path) {
    const auto sink = create_trace(path);
    Emitter emitter(*sink, {.ports = PortSet::all(), .depth_first = true});
    propagate(
        [&](std::uint64_t id) { emitter.awake(ConstraintId{id}); },
        [&](std::uint64_t id, std::uint32_t variable, std::int64_t value) {
            const Range range{value, value};
            emitter.reduce(ConstraintId{id}, VariableId{variable}, {&range, 1}, solver_event::dom);
        },
        [&](std::uint64_t id) { emitter.suspend(ConstraintId{id}); });
    emitter.finish({});
}

void emit_in_c(const char* path) {
    // Volatile, so that each event pays for its branch.
    cptrace_emitter* volatile trace =
        cptrace_open(path, "", "", CPTRACE_PROPAGATION_PORTS, CPTRACE_DEPTH_FIRST);
    propagate([&](std::uint64_t id) { cptrace_awake(trace, id, CPTRACE_NO_VARIABLE, 0); },
              [&](std::uint64_t id, std::uint32_t variable, std::int64_t value) {
                  cptrace_reduce(trace, id, variable, value, value, CPTRACE_DOM);
              },
              [&](std::uint64_t id) { cptrace_suspend(trace, id); });
    if (cptrace_close(trace, CPTRACE_UNKNOWN) != 0) {
        throw std::runtime_error(cptrace_error());
    }
}

/// The baseline: the same events, stored in a ring that nothing reads.
void store_in_memory() {
    std::vector<Event> ring(BatchQueue::Buffer::event_capacity);
    std::size_t next = 0;
    const auto store = [&](const Event& event) {
        ring[next++ % BatchQueue::Buffer::event_capacity] = event;
        asm volatile("" : : "r"(ring.data()) : "memory");
    };
    propagate([&](std::uint64_t id) { store({.port = Port::awake, .subject = id}); },
              [&](std::uint64_t id, std::uint32_t variable, std::int64_t value) {
                  store({Port::reduce, 0, 0, VariableId{variable}, id, value});
              },
              [&](std::uint64_t id) { store({.port = Port::suspend, .subject = id}); });
}

void measure_emitter(const Workspace& folder) {
    const std::string path = folder.path("t.cptrace");
    const std::array<std::pair<const char*, std::function<void()>>, 4> cases{
        {{"stores to memory", store_in_memory},
         {"C++ emitter", [&] { emit_in_cpp(path); }},
         {"C API", [&] { emit_in_c(path.c_str()); }},
         {"C API, off", [] { emit_in_c(nullptr); }}}};
    std::array<Seconds, cases.size()> best;
    for (int round = 0; round < repeats; ++round) {
        for (std::size_t i = 0; i < cases.size(); ++i) {
            keep_best(best.at(i), cases.at(i).second);
        }
    }
    const double each = 1e9 / (2.5 * runs);
    fmt::print("{:<18} {:>14} {:>8} {:>8}\n", "ns an event", "solver's thread", "ratio", "elapsed");
    for (std::size_t i = 0; i < cases.size(); ++i) {
        fmt::print("{:<18} {:>15.2f} {:>8.2f} {:>8.2f}\n", cases.at(i).first,
                   best.at(i).thread * each, best.at(i).thread / best[0].thread,
                   best.at(i).elapsed * each);
    }
}

/// The rows are ready in memory, and go in as one transaction with no journal.
void insert_bare(const std::string& path, const std::vector<std::vector<Row>>& tables) {
    sqlite::Database database(path, sqlite::Database::Access::write);
    database.execute("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
    for (const records::Table& table : records::all_tables()) {
        database.execute(table.definition());
        sqlite::Statement insertion(database, table.insertion());
        for (const Row& row : tables[number(table.id)]) {
            insertion.run(row);
        }
    }
    database.execute("COMMIT");
}

void measure_sqlite(const Workspace& folder) {
    folder.text({"record", example("jobshop.mzn"), "--node-limit", "10000", "-o", "t.cptrace"});
    const auto convert = [&] {
        copy_trace(*open_trace(folder.path("t.cptrace")),
                   *create_trace(folder.path("t.sqlite"), {.live = false}));
    };
    convert();
    std::vector<std::vector<Row>> tables;
    std::size_t rows = 0;
    sqlite::Database store(folder.path("t.sqlite"), sqlite::Database::Access::read);
    for (const records::Table& table : records::all_tables()) {
        tables.emplace_back();
        for (sqlite::Statement all(store, fmt::format("SELECT * FROM {}", table.name)); all.step();
             ++rows) {
            all.read(tables.back().emplace_back());
        }
    }
    Seconds bare;
    Seconds ours;
    for (int round = 0; round < repeats; ++round) {
        std::filesystem::remove(folder.path("bare.sqlite"));
        std::filesystem::remove(folder.path("t.sqlite"));
        keep_best(bare, [&] { insert_bare(folder.path("bare.sqlite"), tables); });
        keep_best(ours, convert);
    }
    fmt::print("\n{} rows to SQLite: a bare loop {:.2f} s, export {:.2f} s, ratio {:.2f}\n", rows,
               bare.elapsed, ours.elapsed, ours.elapsed / bare.elapsed);
}

} // namespace
} // namespace cptrace::test

int main() try {
    const cptrace::test::Workspace folder;
    cptrace::test::measure_emitter(folder);
    cptrace::test::measure_sqlite(folder);
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
