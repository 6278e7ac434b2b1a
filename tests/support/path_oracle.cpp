#include "path_oracle.hpp"

#include "catch.hpp"
#include "plain_gecode.hpp"
#include "random.hpp"

#include <cptrace/analyzers/state/state.hpp>
#include <cptrace/analyzers/why/why.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cptrace::test {
namespace {

/// Up to `count` of the things that it is offered, each as likely as any other.
template <class T>
struct Reservoir {
    std::uint64_t count = 0;
    Random random{count};
    std::uint64_t seen = 0;
    std::vector<T> kept;

    template <class Make>
    void offer(const Make& make) {
        if (seen++ < count) {
            kept.push_back(make());
        } else if (const std::uint64_t place = random.below(seen); place < count) {
            kept[place] = make();
        }
    }
};

struct Snapshot {
    NodeId node = NodeId::none;
    /// Its place among the nodes that did not fail, if it is one, and comes before any restart.
    std::optional<std::uint64_t> rank;
    std::vector<Domain> domains;
    std::vector<ConstraintStatus> statuses;
};

std::vector<Snapshot> replay_whole(const std::string& trace, unsigned nodes) {
    const auto source = open_trace(trace);
    const Catalog& catalog = source->catalog();
    ObservedState state(catalog, true);
    Reservoir<Snapshot> sample{nodes};
    std::uint64_t rank = 0;
    bool restarted = false;
    for (EventBatch batch; source->next(batch);) {
        for (const Event& event : batch.events) {
            state.apply(batch, event);
            restarted = restarted || event.port == Port::restart;
            if (!node_ports.contains(event.port) || event.port == Port::skipped) {
                continue;
            }
            const bool alive = event.port != Port::failure;
            sample.offer([&] {
                Snapshot shot{event.node(),
                              alive && !restarted ? std::optional(rank) : std::nullopt};
                for (std::uint32_t id = 0; id < catalog.variables.size(); ++id) {
                    shot.domains.push_back(state.domain(VariableId{id}));
                }
                for (std::uint64_t id = 0; id < catalog.constraints.size(); ++id) {
                    shot.statuses.push_back(state.constraint(ConstraintId{id}).status);
                }
                return shot;
            });
            rank += alive ? 1 : 0;
        }
    }
    return std::move(sample.kept);
}

struct Asked {
    Moment moment;
    Question question;
    /// What must be impossible, unless it asks about a failure.
    Relation claim = Relation::equal;
};

/// Half are failures, and half are values that were just removed.
std::vector<Asked> choose_questions(const std::string& trace, unsigned count) {
    const auto source = open_trace(trace);
    Reservoir<Asked> failures{count / 2};
    Reservoir<Asked> removals{count};
    Port previous = Port::annotation;
    for (EventBatch batch; source->next(batch);) {
        EventNumber now = batch.first_event;
        for (const Event& event : batch.events) {
            // After an annotation, it was the nested search that failed, with no cause given.
            if (event.port == Port::failure && previous != Port::annotation) {
                failures.offer([&] { return Asked{{event.node()}}; });
            } else if (event.port == Port::reduce && !is_decision(event.constraint())) {
                removals.offer([&] {
                    const Ranges values = batch.values(event);
                    const Range range = values[removals.random.below(values.size())];
                    const bool set =
                        source->catalog().find(event.variable)->type == VariableType::set;
                    return Asked{{NodeId::none, now},
                                 {event.variable, removals.random.between(range.low, range.high)},
                                 !set                                      ? Relation::equal
                                 : event.change() == Change::remove_values ? Relation::includes
                                                                           : Relation::excludes};
                });
            }
            previous = event.port;
            ++now;
        }
    }
    removals.kept.resize(std::min<std::size_t>(removals.kept.size(), count - failures.kept.size()));
    failures.kept.insert(failures.kept.end(), removals.kept.begin(), removals.kept.end());
    return failures.kept;
}

/// The FlatZinc must have one item on each line.
std::string only_constraints(const std::string& flatzinc, const std::vector<ConstraintId>& kept) {
    std::istringstream lines(flatzinc);
    std::string text;
    std::uint64_t next = 0;
    for (std::string line; std::getline(lines, line) && !line.starts_with("solve");) {
        if (!line.starts_with("constraint") ||
            std::binary_search(kept.begin(), kept.end(), ConstraintId{next++})) {
            text += line + "\n";
        }
    }
    return text + "solve satisfy;\n";
}

bool has_floats(const Catalog& catalog) {
    return std::any_of(catalog.variables.begin(), catalog.variables.end(),
                       [](const auto& variable) { return variable.type == VariableType::real; });
}

} // namespace

void require_tree_counts(const Workspace& folder, const Json& info) {
    const Json tree = folder.json({"tree", "full.cptrace", "--depth", "0"});
    for (const auto& [total, own] : {std::pair("nodes", "size"), std::pair("failures", "failures"),
                                     std::pair("solutions", "solutions")}) {
        std::uint64_t below_roots = 0;
        for (const Json& root : tree["nodes"]) {
            below_roots += root[own].get<std::uint64_t>();
        }
        CHECK(below_roots == info[total]);
        CHECK(tree["summary"][total] == info[total]);
    }
}

void require_true_states(const Workspace& folder, unsigned nodes) {
    const std::vector<Snapshot> snapshots = replay_whole(folder.path("full.cptrace"), nodes);
    std::set<std::uint64_t> ranks;
    for (const Snapshot& snapshot : snapshots) {
        if (snapshot.rank) {
            ranks.insert(*snapshot.rank);
        }
    }
    PathReader reader{TraceFile(folder.path("full.cptrace"))};
    const Catalog& catalog = reader.source().catalog();
    const auto held = domains_in_search(reader.source().header().flatzinc, ranks);
    for (const Snapshot& snapshot : snapshots) {
        CAPTURE(number(snapshot.node));
        const State state = read_state(reader, reader.find({snapshot.node}));
        std::vector<std::string> wrong;
        REQUIRE(state.variables.size() == snapshot.domains.size());
        for (const VariableAt& variable : state.variables) {
            const VariableDeclaration& declared = *catalog.find(variable.id);
            const bool in_gecode = snapshot.rank && declared.type != VariableType::real &&
                                   !declared.solver_name.empty();
            if (variable.domain != snapshot.domains[number(variable.id)] ||
                (in_gecode &&
                 variable.domain != held.at(*snapshot.rank).at(declared.solver_name))) {
                wrong.push_back(declared.name);
            }
        }
        REQUIRE(state.constraints.size() == snapshot.statuses.size());
        for (const ConstraintAt& constraint : state.constraints) {
            if (constraint.status != snapshot.statuses[number(constraint.id)]) {
                wrong.push_back(label(constraint.id));
            }
        }
        CHECK(wrong == std::vector<std::string>());
    }
}

std::string WhyTally::text() const {
    std::vector<double> sorted = shares;
    std::sort(sorted.begin(), sorted.end());
    return fmt::format("why: {} by propagation, {} by search; median share of decisions {:.3f}",
                       by_propagation, by_search, sorted.empty() ? NAN : sorted[sorted.size() / 2]);
}

void require_sound_answers(const Workspace& folder, unsigned questions, WhyTally& tally,
                           bool with_arguments) {
    PathReader reader{TraceFile(folder.path("full.cptrace"))};
    const Catalog& catalog = reader.source().catalog();
    const auto arguments = flatzinc::stored_arguments(reader.source().header(), catalog);
    for (const Asked& asked : choose_questions(folder.path("full.cptrace"), questions)) {
        const Path path = reader.find(asked.moment);
        if (has_floats(catalog)) {
            return;
        }
        const Why why =
            explain(reader, path, asked.question, with_arguments ? arguments.get() : nullptr);
        std::vector<NamedDecision> decisions;
        for (const PathDecision& step : why.decisions) {
            const Decision& decision = step.decision;
            decisions.push_back(
                {catalog.find(decision.variable)->solver_name, decision.relation, decision.value});
        }
        std::optional<NamedDecision> claim;
        if (const std::optional<std::int64_t> value = asked.question.value) {
            claim = {catalog.find(asked.question.variable)->solver_name, asked.claim, *value};
        }
        const Refuted refuted = refute(
            only_constraints(reader.source().header().flatzinc, why.constraints), decisions, claim);
        INFO(describe(path.moment)
             << (claim ? fmt::format(" {} {}", catalog.name(asked.question.variable), claim->value)
                       : ""));
        CHECK(why.exact);
        CHECK(number(refuted) <= number(Refuted::by_search));
        tally.by_propagation += refuted == Refuted::by_propagation ? 1 : 0;
        tally.by_search += refuted == Refuted::by_search ? 1 : 0;
        if (why.path_decisions > 0) {
            tally.shares.push_back(static_cast<double>(why.decisions.size()) /
                                   static_cast<double>(why.path_decisions));
        }
    }
}

} // namespace cptrace::test
