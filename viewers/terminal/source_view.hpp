// A profile by line, as the model's own text beside bars.
#pragma once

#include <cptrace/analyzers/profile/profile.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// The share that a row's bar shows, which is of the profile's measure.
[[nodiscard]] double shown_share(const Profile& profile, const ProfileRow& row);
/// A percentage, or a dash if the profile has nothing to measure by.
[[nodiscard]] std::string share_text(const Profile& profile, double share);

/// The time of one wake-up, or empty if too little was sampled to tell.
[[nodiscard]] std::string time_per_call(const Cost& cost);

struct ListedLine {
    const ProfileRow* row = nullptr;
    /// Nothing if it is unknown.
    std::optional<double> share;
    std::vector<std::string> figures;
};

/// Each with its bar, the first lines of its item, and its figures.
[[nodiscard]] std::string render_lines(std::span<const ListedLine> lines, const Catalog& catalog,
                                       const Style& style);

/// These rows in their order, each with the first lines of its item and with its figures.
[[nodiscard]] std::string render_hottest_lines(const Profile& profile,
                                               std::span<const ProfileRow> rows,
                                               const Catalog& catalog, const Style& style);

/// The whole text of each file that has a row, in its own order.
[[nodiscard]] std::string render_annotated_files(const Profile& profile, const Catalog& catalog,
                                                 const Style& style);
/// The same, with rows by inner line for the text that is in no item of the profile's own rows.
[[nodiscard]] std::string render_annotated_files(const Profile& profile,
                                                 std::span<const ProfileRow> inner_rows,
                                                 const Catalog& catalog, const Style& style);

} // namespace cptrace::terminal
