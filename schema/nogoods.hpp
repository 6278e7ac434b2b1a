// The annotations by which a learning solver says more of a node. They come before its own event.
#pragma once

#include <cptrace/schema/header.hpp>
#include <cptrace/schema/ids.hpp>

#include <optional>
#include <string_view>

namespace cptrace {

/// Its value is the node whose nogood had a part in this one.
inline constexpr std::string_view nogood_use_annotation = "uses nogood";
/// The start of an annotation whose rest is the solver's own note.
inline constexpr std::string_view info_annotation = "info ";
/// The start of an annotation that lists the depths of the decisions after which the literals of
/// the node's nogood were set.
inline constexpr std::string_view nogood_depths_annotation = "nogood depths";
/// What stands between the literals of a nogood.
inline constexpr std::string_view literal_separator = " or ";

/// An option of a header, which says that each failure has a ConflictAnalysis.
inline const Property analysed_conflicts{"conflict-analysis", "by-constraint"};

[[nodiscard]] bool has_analyses(const Header& header);

/// The steps by which a solver came from a failure to its nogood. It is the text of an annotation
/// whose value is that node, and which may come some nodes late.
struct ConflictAnalysis {
    /// Steps that one of these constraints explained. The solver does not say which.
    struct Cause {
        std::vector<ConstraintId> constraints;
        std::uint64_t steps = 0;

        bool operator==(const Cause&) const = default;
    };

    std::vector<Cause> causes;
    /// Those that no constraint was found for.
    std::uint64_t unknown_steps = 0;
    /// Those that an earlier nogood explained, and those within one variable's domain.
    std::uint64_t nogood_steps = 0;
    std::uint64_t domain_steps = 0;

    /// Such as `analysis c12*3 c5|c7*1 unknown*1 domain*4`.
    [[nodiscard]] std::string text() const;
    /// Nothing for any other text.
    [[nodiscard]] static std::optional<ConflictAnalysis> read(std::string_view text);

    bool operator==(const ConflictAnalysis&) const = default;
};

} // namespace cptrace
