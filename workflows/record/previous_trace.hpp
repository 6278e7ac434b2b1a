// Keeps the trace that a new run is about to replace.
#pragma once

#include <filesystem>

namespace cptrace {

/// Gives the file a second name, `STEM-N.EXTENSION` with the first free N. Destruction takes that
/// name away again, unless the file has been replaced meanwhile.
class PreviousTrace {
public:
    /// There need be no such file. Throws Error.
    explicit PreviousTrace(std::filesystem::path trace);
    PreviousTrace(const PreviousTrace&) = delete;
    PreviousTrace& operator=(const PreviousTrace&) = delete;
    ~PreviousTrace();

    /// The second name once the file has been replaced, and otherwise nothing.
    [[nodiscard]] std::string kept_as() const;

private:
    std::filesystem::path trace_;
    std::filesystem::path second_name_;
};

} // namespace cptrace
