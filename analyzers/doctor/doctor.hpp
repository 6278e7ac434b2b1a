// Says what is wrong with a model, from a trace of its run. docs/doctor.md gives each rule.
#pragma once

#include <cptrace/analyzers/doctor/evidence.hpp>

#include <map>
#include <set>

namespace cptrace {

struct Finding {
    /// Such as `thrashing`.
    std::string_view kind;
    /// What is at stake, from 0 to 1, of the `time`, `wake-ups`, `reductions`, `failures` or
    /// `nodes`. If that is empty, the share only ranks the finding.
    double share = 0;
    std::string_view share_of;
    /// The evidence, and a change to try.
    std::string message;
    std::string advice;
    /// The numbers of the message, by name.
    std::map<std::string, std::int64_t> figures;
    std::set<std::pair<FileId, std::uint32_t>> places;
    /// Where it can be seen.
    std::vector<NodeId> nodes;

    /// Adds the line of a path, if it has one.
    void blame(const Catalog& catalog, FrameId path);
};

struct Diagnosis {
    /// The largest share first.
    std::vector<Finding> findings;
    /// The kinds whose ports the trace lacks.
    std::vector<std::string_view> unchecked;
    /// The plug-ins that gave an error in place of a finding, each with its message.
    std::vector<Property> failed;
};

[[nodiscard]] Diagnosis diagnose(Evidence& evidence);

} // namespace cptrace
