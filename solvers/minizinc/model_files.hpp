// The user's model and data files: their text, and what to call them.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>

#include <map>
#include <set>

namespace cptrace::flatzinc {

inline constexpr std::uint64_t max_source_bytes = std::uint64_t{1} << 30U;

/// What a user asks to have solved.
struct ModelRequest {
    /// A `.mzn` with any `.dzn` or `.json`, or one `.fzn`.
    std::vector<std::filesystem::path> files;
    /// Assignments, as for MiniZinc's `-D`.
    std::vector<std::string> data;
    std::vector<std::filesystem::path> include_folders;
    /// Text that stands in for some of the files, by their names in `read_model_files`.
    std::map<std::string, std::string> replaced;
    /// Further options for the compiler, such as `-O2`.
    std::vector<std::string> flags;
};

/// MiniZinc reads only UTF-8 with no byte-order mark. If any file is otherwise, MiniZinc is given
/// clean copies of them all, laid out as the originals are, so that includes still resolve.
class ModelFiles {
public:
    ModelFiles() = default;
    /// Reads the request's files and all that they include. Throws Error.
    ModelFiles(const ModelRequest& request, TemporaryFolder& folder);

    /// The files, data, include folders and flags, as arguments for MiniZinc.
    [[nodiscard]] const std::vector<std::string>& arguments() const { return arguments_; }
    /// The paths that MiniZinc will report for the user's files, the request's own first.
    [[nodiscard]] const std::vector<std::string>& paths() const { return paths_; }
    /// If the arguments turn half-reification off to avoid a wrong answer: the place that calls for
    /// that, as `model.mzn:12`.
    [[nodiscard]] const std::string& unhalved_for() const { return unhalved_for_; }
    /// The user's files, in the order of `paths`.
    [[nodiscard]] std::vector<SourceFile> sources() const;
    /// Whether they include no other file but through the solver's library and MiniZinc's own.
    [[nodiscard]] bool are_all_read() const { return all_read_; }
    /// The enums that the user's files declare.
    [[nodiscard]] std::set<std::string> enum_names() const;

    /// The same model, with other text for some of its files, in copies that it puts in the folder.
    /// It reads no file again.
    [[nodiscard]] ModelFiles with_texts(const std::map<std::string, std::string>& texts,
                                        TemporaryFolder& folder) const;

    /// The file that MiniZinc calls `reported`. One that was not read before is read now if it is
    /// a MiniZinc file of the user's.
    const SourceFile& find(const std::string& reported);
    /// A message of MiniZinc's, with the paths of the originals for those of the copies.
    [[nodiscard]] std::string with_real_names(std::string message) const;
    /// The folder that stands for the root in the paths of the copies.
    [[nodiscard]] const std::string& copies() const { return copies_; }

private:
    void lay_out(TemporaryFolder& folder, bool copy);

    ModelRequest request_;
    /// Of the originals, in the order of `paths_`.
    std::vector<std::filesystem::path> originals_;
    std::string copies_;
    std::map<std::string, SourceFile> files_;
    std::vector<std::string> paths_;
    std::vector<std::string> arguments_;
    std::string unhalved_for_;
    bool all_read_ = true;
};

/// As ModelFiles::with_real_names, for that folder of copies.
[[nodiscard]] std::string without_folder(std::string message, const std::string& copies);

/// The request's files, and the user's own that they include. Throws Error.
[[nodiscard]] std::vector<SourceFile> read_model_files(const ModelRequest& request);

/// The names in a MiniZinc text's include items.
[[nodiscard]] std::vector<std::string> included_names(std::string_view text);

} // namespace cptrace::flatzinc
