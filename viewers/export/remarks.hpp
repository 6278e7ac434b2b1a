// Results as remarks on lines of source, in the formats that editors and code review read.
#pragma once

#include <cptrace/analyzers/session/session.hpp>

namespace cptrace::exports {

inline const std::vector<std::string> remark_formats{"gnu", "sarif"};

struct Remark {
    enum class Severity : std::uint8_t { note, warning, error };

    struct Place {
        std::string file;
        /// 0 for the whole file.
        std::uint32_t line = 0;
        std::uint32_t last_line = 0;
    };

    /// Such as `hot-line`, or a finding's kind.
    std::string rule;
    Severity severity = Severity::note;
    std::string message;
    /// The first is where it is shown. There is at least one.
    std::vector<Place> places;
};

/// `gnu` is a `file:line: severity: message` line for each place, and `sarif` is SARIF 2.1.0.
[[nodiscard]] std::string remarks_text(std::span<const Remark> remarks, std::string_view format,
                                       const Standing& standing);

} // namespace cptrace::exports
