// Measures rule generation, the rule scheduler, and the CHR engine beside SWI-Prolog's.
// docs/performance.md gives the method.
#include "support/classics.hpp"
#include "support/random.hpp"

#include <cptrace/solvers/rules/run.hpp>
#include <cptrace/solvers/rules/tables/chr_text.hpp>
#include <cptrace/solvers/rules/tables/csv.hpp>
#include <cptrace/solvers/rules/tables/scheduler.hpp>

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace cptrace::test {
namespace {

using rules::Mask;

template <class Action>
double best_seconds(int runs, const Action& action) {
    double best = HUGE_VAL;
    for (; runs > 0; --runs) {
        const auto start = std::chrono::steady_clock::now();
        action();
        best = std::min(
            best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
}

/// Tries every rule, from one flat array, until a pass changes nothing.
class PlainIteration {
public:
    explicit PlainIteration(std::span<const rules::TableRule> list) {
        for (const rules::TableRule& rule : list) {
            masks_.insert(masks_.end(), rule.premise.begin(), rule.premise.end());
            masks_.insert(masks_.end(), rule.conclusion.begin(), rule.conclusion.end());
        }
    }

    bool run(std::span<Mask> domains) {
        const std::size_t arity = domains.size();
        for (bool changed = true; changed;) {
            changed = false;
            for (std::size_t at = 0; at < masks_.size(); at += 2 * arity) {
                Mask waiting = 0;
                for (std::size_t column = 0; column < arity; ++column) {
                    waiting |= domains[column] & masks_[at + column];
                }
                for (std::size_t column = 0; waiting == 0 && column < arity; ++column) {
                    changed = changed || (domains[column] & masks_[at + arity + column]) != 0;
                    if ((domains[column] &= ~masks_[at + arity + column]) == 0) {
                        return false;
                    }
                }
            }
        }
        return true;
    }
    [[nodiscard]] static std::size_t mark() { return 0; }
    static void undo(std::size_t /*mark*/) {}

private:
    std::vector<Mask> masks_;
};

class Scheduled {
public:
    Scheduled(const rules::Table& table, std::span<const rules::TableRule> list)
        : scheduler_(std::make_shared<rules::RuleIndex>(table, list)) {}

    bool run(std::span<Mask> domains) {
        return scheduler_.run(domains, *this, [](std::size_t, std::size_t, Mask) {});
    }
    void set(std::uint64_t& cell, std::uint64_t value) {
        if (cell != value) {
            trail_.emplace_back(&cell, std::exchange(cell, value));
        }
    }
    [[nodiscard]] std::size_t mark() const { return trail_.size(); }
    void undo(std::size_t mark) {
        for (; trail_.size() > mark; trail_.pop_back()) {
            *trail_.back().first = trail_.back().second;
        }
    }

private:
    rules::RuleScheduler scheduler_;
    std::vector<std::pair<std::uint64_t*, std::uint64_t>> trail_;
};

/// The whole tree of `x = v` and `x != v`, for random x and v. Returns a digest of its fixpoints.
template <class Propagator>
std::uint64_t explore(Propagator& propagator, std::vector<Mask> domains, Random& random) {
    const std::size_t mark = propagator.mark();
    std::uint64_t digest = 0;
    if (propagator.run(domains)) {
        std::vector<std::pair<std::size_t, std::size_t>> open;
        for (std::size_t column = 0; column < domains.size(); ++column) {
            digest = rules::mixed(digest, domains[column]);
            rules::for_each_bit(std::has_single_bit(domains[column]) ? 0 : domains[column],
                                [&](std::size_t value) { open.emplace_back(column, value); });
        }
        if (!open.empty()) {
            const auto [column, value] = open[random.below(open.size())];
            const Mask before = domains[column];
            for (const Mask part : {rules::bit(value), ~rules::bit(value)}) {
                domains[column] = before & part;
                digest = rules::mixed(digest, explore(propagator, domains, random));
            }
        }
    }
    propagator.undo(mark);
    return digest;
}

void measure_table(const std::string& file) {
    constexpr unsigned trees = 20;
    const rules::Table table = rules::read_table(file).table;
    std::vector<rules::NamedRules> all{{"table", table}};
    const double generating = best_seconds(3, [&] {
        all[0].rules = generate_rules(rules::read_table(file).table, rules::RuleKind::membership);
        (void)chr_program(all, rules::RuleKind::membership);
    });
    const std::vector<rules::TableRule> needed = without_redundant(table, all[0].rules);
    std::vector<Mask> domains;
    std::ranges::transform(table.columns(), std::back_inserter(domains), &rules::TableColumn::all);
    const auto timed = [&](auto propagator, std::uint64_t& digest) {
        return best_seconds(3, [&] {
            Random random(1);
            for (unsigned tree = 0; tree < trees; ++tree) {
                digest = rules::mixed(digest, explore(propagator, domains, random));
            }
        });
    };
    std::array<std::uint64_t, 2> digests{};
    const double plain = timed(PlainIteration(all[0].rules), digests[0]);
    const double tuned = timed(Scheduled(table, needed), digests[1]);
    if (digests[0] != digests[1]) {
        throw std::runtime_error("the scheduler and plain iteration reach different fixpoints");
    }
    fmt::print(
        "{} membership rules in {:.3f} s, of which {} are not redundant\n"
        "{} random trees: plain iteration {:.3f} s, the scheduler {:.4f} s, ratio {:.1f}\n\n",
        count_rules(table, all[0].rules).rules, generating, count_rules(table, needed).rules, trees,
        plain, tuned, plain / tuned);
}

double our_seconds(const Classic& classic, const std::string& query, int runs) {
    const auto program = rules::load_program({{classic.file()}, query});
    double best = HUGE_VAL;
    for (; runs > 0; --runs) {
        const rules::RunResult result = run(*program, {.most_answers = 1, .most_steps = 0});
        if (result.answers == 0) {
            throw std::runtime_error(query + " has no answer");
        }
        best = std::min(best, result.summary.solve_seconds);
    }
    return best;
}

/// The small query runs first and is undone, so that nothing is left to load or to index.
double their_seconds(const Classic& classic, const std::string& query, int runs) {
    const Workspace folder;
    double best = HUGE_VAL;
    for (; runs > 0; --runs) {
        const Outcome outcome = folder.run({"swipl", "-O", "--stack-limit=8g", "-g",
                                            "\\+ \\+ (" + classic.small + ")", "-g",
                                            "statistics(cputime, T0), " + query +
                                                ", statistics(cputime, T1), T is T1 - T0, print(T)",
                                            "-t", "halt", classic.file()});
        if (outcome.exit_code != 0) {
            throw std::runtime_error(outcome.errors);
        }
        best = std::min(best, std::stod(outcome.output));
    }
    return best;
}

void measure_engine(const std::string& only) {
    fmt::print("{:<16}{:>11}{:>11}{:>8}{:>14}{:>12}\n", "program", "SWI s", "ours s", "ratio",
               "SWI growth", "our growth");
    std::array<double, 2> logs{};
    int count = 0;
    for (const Classic& classic : classics) {
        if (!classic.name.starts_with(only)) {
            continue;
        }
        const double theirs = their_seconds(classic, classic.large, 3);
        const double ours = our_seconds(classic, classic.large, 3);
        const double their_growth = theirs / their_seconds(classic, classic.small, 3);
        const double our_growth = ours / our_seconds(classic, classic.small, 3);
        fmt::print("{:<16}{:>11.4f}{:>11.4f}{:>8.1f}{:>14.1f}{:>12.1f}\n", classic.name, theirs,
                   ours, theirs / ours, their_growth, our_growth);
        (void)std::fflush(stdout);
        logs = {logs[0] + std::log(theirs / ours), logs[1] + std::log(our_growth / their_growth)};
        ++count;
    }
    if (count > 0) {
        fmt::print("Geometric means: {:.1f} times as fast, with {:.2f} times the growth\n",
                   std::exp(logs[0] / count), std::exp(logs[1] / count));
    }
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    using namespace cptrace::test;
    measure_table(argc > 1 ? argv[1] : example("rules/tables/allen.csv"));
    measure_engine(argc > 2 ? argv[2] : "");
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\nusage: bench_rules [TABLE [PROGRAM]]\n", error.what());
    return 2;
}
