// Strong types for the things that events name.
#pragma once

#include <cstdint>
#include <type_traits>

namespace cptrace {

/// The position of an event in its trace, from 0.
using EventNumber = std::uint64_t;

/// Positions in the lists of a Catalog.
enum class VariableId : std::uint32_t { none = UINT32_MAX };
enum class FileId : std::uint32_t { none = UINT32_MAX };
enum class FrameId : std::uint32_t { none = UINT32_MAX };
enum class EnumerationId : std::uint32_t { none = UINT32_MAX };

/// A position in the Catalog, or a decision. A long search takes billions of decisions, so they are
/// numbered apart and described by their new-constraint event, which keeps the catalog small.
enum class ConstraintId : std::uint64_t { none = UINT64_MAX };

enum class NodeId : std::uint64_t { none = UINT64_MAX };

/// The number behind an id or an enumerator.
template <class Id>
[[nodiscard]] constexpr std::underlying_type_t<Id> number(Id id) {
    return static_cast<std::underlying_type_t<Id>>(id);
}

inline constexpr std::uint64_t decision_bit = std::uint64_t{1} << 63U;

[[nodiscard]] constexpr ConstraintId decision_id(std::uint64_t ordinal) {
    return ConstraintId{ordinal | decision_bit};
}

[[nodiscard]] constexpr bool is_decision(ConstraintId id) {
    return (number(id) & decision_bit) != 0 && id != ConstraintId::none;
}

/// A constraint's position in the catalog, or a decision's among the decisions.
[[nodiscard]] constexpr std::uint64_t ordinal(ConstraintId id) {
    return number(id) & ~decision_bit;
}

} // namespace cptrace
