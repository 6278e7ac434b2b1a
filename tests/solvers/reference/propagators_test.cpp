// One harness for every propagator, and random models on every profile.
#include "support/catch.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random_constraint.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/reference/kernel/schedule.hpp>

namespace cptrace::test::propagators_test {

reference::Options options_for(reference::Family profile, std::uint64_t seed) {
    return {profile, std::string(reference::schedule_names.at(seed % 4))};
}

/// Each step is audited too, which finds a fault that the search would hide.
void require_right(const ConstraintPattern& pattern, Operands operands, unsigned seed) {
    Random random(seed * 1000 + pattern.text.size());
    const std::string text = one_constraint(pattern, operands, random);
    CAPTURE(text, seed);
    FlatZincRun run(text);
    const auto solutions = run.solve(options_for(reference_profiles.at(seed % 3), seed));
    const auto expected = run.brute_force();
    REQUIRE(solutions == expected);
    REQUIRE(run.broken_rule().empty());
    const AuditResult audit = run.audit({Consistency::domain, 100'000'000});
    REQUIRE(audit.violations.empty());
    REQUIRE(audit.unknown.count(run.instance.description.catalog.constraints[0].kind) == 0);
    if (operands == Operands::distinct) {
        REQUIRE(audit.too_large == 0);
        REQUIRE((audit.missed.empty() || !pattern.domain_consistent));
        REQUIRE((!pattern.on_gecode || run.solve(std::nullopt, Level::none) == expected));
    }
}

TEST_CASE("each propagator has the solutions of brute force, and the strength that it claims") {
    for (const ConstraintPattern& pattern : constraint_patterns()) {
        for (unsigned seed = 0; seed < seeds(12); ++seed) {
            require_right(pattern, Operands::distinct, seed);
        }
    }
}

TEST_CASE("each propagator is right when one variable is several of its arguments") {
    for (const ConstraintPattern& pattern : constraint_patterns()) {
        for (unsigned seed = 0; seed < seeds(6); ++seed) {
            require_right(pattern, Operands::shared, seed);
        }
    }
}

TEST_CASE("each propagator is right at the ends of 64 bits, or refuses") {
    for (const ConstraintPattern& pattern : constraint_patterns()) {
        for (unsigned seed = 0; seed < seeds(6); ++seed) {
            try {
                require_right(pattern, Operands::extreme, seed);
            } catch (const Error& error) {
                CHECK_THAT(error.what(), Contains("its polynomial can pass 2^125"));
            }
        }
    }
}

TEST_CASE("the three profiles and Gecode have the same solutions, and keep their rules") {
    unsigned satisfiable = 0;
    for (unsigned seed = 0; seed < seeds(1000); ++seed) {
        const std::string text = several_constraints(seed);
        CAPTURE(text, seed);
        FlatZincRun run(text);
        const auto expected = run.solve(std::nullopt, Level::none);
        satisfiable += expected.empty() ? 0 : 1;
        for (const reference::Family profile : reference_profiles) {
            CAPTURE(name(profile));
            REQUIRE((run.solve(options_for(profile, seed)) == expected));
            REQUIRE(run.broken_rule().empty());
        }
    }
    CHECK(satisfiable > seeds(1000) / 3);
}

TEST_CASE("branch and bound, restarts and shaving find Gecode's optimum, at every level") {
    for (unsigned seed = 0; seed < seeds(150); ++seed) {
        const std::string text = several_constraints(seed, Mix::optimising);
        CAPTURE(text, seed);
        FlatZincRun run(text);
        run.solve(std::nullopt, Level::none);
        const Summary expected = run.summary;
        for (const reference::Family profile : reference_profiles) {
            CAPTURE(name(profile));
            std::set<std::uint64_t> node_counts;
            for (const Level level : {Level::full, seed % 2 == 0 ? Level::search : Level::none}) {
                run.solve(reference::Options{profile, "fifo", seed % 3}, level);
                REQUIRE(run.summary.status == expected.status);
                REQUIRE(run.summary.objective == expected.objective);
                REQUIRE(run.broken_rule().empty());
                node_counts.insert(run.summary.nodes);
            }
            REQUIRE(node_counts.size() == 1);
        }
    }
}

TEST_CASE("shaving loses no solution, and hidden variables repeat none") {
    for (unsigned seed = 0; seed < seeds(100); ++seed) {
        std::string text = several_constraints(seed);
        const auto all = FlatZincRun(text).brute_force();
        // The Booleans come last, and are now only completed.
        std::size_t shown = 0;
        for (std::size_t at = 0; (at = text.find(" :: output_var", at)) != std::string::npos;
             ++at) {
            text[at - 2] == 'b' ? (void)text.erase(at, 14) : (void)++shown;
        }
        CAPTURE(text, seed);
        const auto projected = [&](const std::multiset<FlatZincRun::Tuple>& tuples) {
            std::multiset<FlatZincRun::Tuple> parts;
            for (const FlatZincRun::Tuple& tuple : tuples) {
                parts.emplace(tuple.begin(), tuple.begin() + static_cast<std::ptrdiff_t>(shown));
            }
            return parts;
        };
        const auto repeated = projected(all);
        const std::set distinct(repeated.begin(), repeated.end());
        FlatZincRun run(text);
        for (const reference::Family profile : reference_profiles) {
            CAPTURE(name(profile));
            REQUIRE(projected(run.solve(reference::Options{profile, "fifo", seed % 3})) ==
                    std::multiset(distinct.begin(), distinct.end()));
            REQUIRE(run.broken_rule().empty());
        }
    }
}

} // namespace cptrace::test::propagators_test
