// A profile, as text.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

struct ProfileViewOptions {
    /// How many rows to show.
    std::uint64_t limit = 15;
    /// For a profile by line: show whole files, and not the costliest lines.
    bool annotate = false;
    /// For a profile by line: the same run by inner line, which shows the cost inside predicates.
    std::span<const ProfileRow> inner_rows;
};

/// The rows, then where the rest of the time went.
[[nodiscard]] std::string render_profile(const Profile& profile, const Catalog& catalog,
                                         const ProfileViewOptions& options, const Style& style);

} // namespace cptrace::terminal
