// The file that gets the tuned model.
#pragma once

#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/workflows/changes/model_text.hpp>

namespace cptrace::tuning {

/// The functions throw Error.
class TunedFile {
public:
    /// Refuses a path that is one of the model's files, or that cannot be written.
    TunedFile(const std::filesystem::path& path, const ModelText& text);

    /// In another folder, the model's includes are pointed at the same files. Gives the diff.
    std::string write(const Candidate& candidate);

private:
    [[nodiscard]] std::vector<Edit> include_edits() const;

    std::filesystem::path path_;
    const ModelText& text_;
    OutputFile file_;
};

} // namespace cptrace::tuning
