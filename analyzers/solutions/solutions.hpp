// What the solutions of a trace have in common, and how they fall into clusters.
#pragma once

#include <cptrace/analyzers/solutions/clustering.hpp>
#include <cptrace/analyzers/solutions/interchange.hpp>
#include <cptrace/analyzers/solutions/solution_reader.hpp>

namespace cptrace {

struct SolutionsOptions {
    ClusterMethod method = ClusterMethod::exact;
    /// The variable that scores a solution, or empty. It is no axis.
    std::string score;
    /// Its `scores` are not read.
    Scoring scoring;
    /// The variables and arrays to look at. With none, all the user's are.
    std::vector<std::string> variables;
    /// May be empty.
    std::function<bool()> stopped;
    /// The variables and elements that the compiler has fixed, each with its value as JSON.
    std::vector<Property> constants;

    /// For a SolutionReader.
    [[nodiscard]] std::vector<std::string> wanted() const;
};

struct SolutionSpace {
    struct Common {
        SolutionAxis variable;
        Domain value;
    };

    struct Cluster {
        /// Its position among the labels.
        std::uint32_t label = 0;
        std::uint64_t size = 0;
    };

    struct Interchangeable {
        SolutionAxis variable;
        std::vector<std::int64_t> values;
    };

    std::uint64_t count = 0;
    /// Whether they are all the solutions that there are.
    bool is_all = false;
    /// Sentences on what was left out.
    std::vector<std::string> notes;
    std::vector<Common> backbone;
    /// More of it: the variables that never reached the solver, each with its value as JSON.
    std::vector<Property> constants;

    ClusterMethod method = ClusterMethod::exact;
    /// The variables that are ordered, and have a value in every solution.
    std::vector<SolutionAxis> axes;
    Boxes boxes;
    /// These are empty if time ran out. There is a label for each box, and a hull for each label.
    ClusterLabels labels;
    Boxes hulls;
    /// The largest first.
    std::vector<Cluster> clusters;
    /// The volume of the clusters' hulls, as a share of the hull of them all.
    std::optional<double> volume_share;

    /// Nothing if it was not looked for.
    std::optional<std::vector<Interchangeable>> interchangeable;
};

/// Throws Error for a name that the solutions do not have. `is_all` is left to the caller.
[[nodiscard]] SolutionSpace describe_solutions(const ReadSolutions& read, const Catalog& catalog,
                                               const SolutionsOptions& options);

} // namespace cptrace
