// Groups boxes into clusters (Vu, Sam-Haroud and Faltings).
#pragma once

#include <cptrace/analyzers/solutions/boxes.hpp>

#include <array>
#include <functional>
#include <optional>
#include <string_view>

namespace cptrace {

/// `exact` gives the connected regions. `mcc` cuts only where all boxes leave a gap on one axis, so
/// its hulls are disjoint. `sdc` goes on to cut wherever a subtree of the search leaves a gap,
/// which gives tighter hulls. `osdc` then joins those whose hulls touch.
enum class ClusterMethod : std::uint8_t { exact, mcc, sdc, osdc };
inline constexpr std::array<std::string_view, 4> cluster_method_names{"exact", "mcc", "sdc",
                                                                      "osdc"};

/// For each box its cluster, numbered from 0 in the order of their first boxes.
using ClusterLabels = std::vector<std::uint32_t>;

/// Gives nothing once `stopped` says so, which may be empty.
[[nodiscard]] std::optional<ClusterLabels> connected_regions(const Boxes& boxes,
                                                             const std::function<bool()>& stopped);

/// The boxes are the leaves of a search tree, from left to right. `forks` has for each the depth of
/// its deepest ancestor that the box before it shares.
[[nodiscard]] std::optional<ClusterLabels> cluster_boxes(const Boxes& boxes,
                                                         std::span<const std::uint32_t> forks,
                                                         ClusterMethod method,
                                                         const std::function<bool()>& stopped = {});

/// One for each cluster.
[[nodiscard]] Boxes hulls_of(const Boxes& boxes, const ClusterLabels& labels);

/// Numbers any labels that are below their count in the order in which they first come.
[[nodiscard]] ClusterLabels renumbered(ClusterLabels labels);

} // namespace cptrace
