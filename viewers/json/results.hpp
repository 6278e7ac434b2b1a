// The results of the analyzers as JSON, without the fields that the framework adds to every answer.
#pragma once

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/analyzers/session/session.hpp>
#include <cptrace/analyzers/solutions/solutions.hpp>
#include <cptrace/viewers/json/audit_json.hpp>
#include <cptrace/viewers/json/diagnosis_json.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/json/network_json.hpp>
#include <cptrace/viewers/json/nogood_json.hpp>
#include <cptrace/viewers/json/object_writer.hpp>
#include <cptrace/viewers/json/path_json.hpp>
#include <cptrace/viewers/json/tree_json.hpp>

namespace cptrace::json {

/// `complete` and `stopped_by`.
[[nodiscard]] Json standing_of(const Standing& standing);

[[nodiscard]] Json audit_of(const AuditResult& result, const Catalog& catalog, std::size_t most);
[[nodiscard]] Json check_of(const CheckResult& result);
[[nodiscard]] Json diagnosis_of(const Diagnosis& diagnosis, const Catalog& catalog);
[[nodiscard]] Json diff_of(const Run& first, const Run& second, const Diff& diff,
                           std::uint64_t most_rows);
[[nodiscard]] Json why_of(const Why& why, const Catalog& catalog);

// These can be very large.
void write_network(ObjectWriter& writer, const Network& network, const Catalog& catalog);
void write_profile(ObjectWriter& writer, const Profile& profile, const Catalog& catalog,
                   std::uint64_t limit);
/// The profile must be by line, and have a compilation.
void write_compilation(ObjectWriter& writer, const Profile& profile, const Catalog& catalog,
                       std::uint64_t limit);
void write_state(ObjectWriter& writer, const State& state, const Catalog& catalog);
void write_tree(ObjectWriter& writer, NamedTree named, const Header& header,
                const TreeRequest& request);

/// With at most `limit` clusters.
[[nodiscard]] Json solutions_of(const SolutionSpace& space, const Catalog& catalog,
                                std::size_t limit);
[[nodiscard]] Json piece_of(const ModelPiece& piece);
[[nodiscard]] Json conflict_of(const Conflict& conflict);

} // namespace cptrace::json
