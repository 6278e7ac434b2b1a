// Turns MiniZinc's `mzn_path` annotations into the frames of a catalog.
#pragma once

#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/naming/model_facts.hpp>

#include <deque>
#include <unordered_map>

namespace cptrace::flatzinc {

/// One step of an `mzn_path`: `file|line|column|line|column|what;`.
struct PathStep {
    /// The whole step.
    std::string_view text;
    std::string_view file;
    std::array<std::uint32_t, 4> place{};
    /// Such as `ca|forall`, `bin|'+'` or `i=3`.
    std::string_view what;
};

/// Takes the first step off `path`. Gives nothing if no whole step is left.
[[nodiscard]] std::optional<PathStep> take_step(std::string_view& path);

/// Adds each distinct frame to the catalog once. In library files it keeps only calls and loop
/// indices. The arguments of the constructor, and every path, must outlive it.
class SourcePaths {
public:
    SourcePaths(Catalog& catalog, ModelFiles& files, const ModelFacts& facts);

    /// A loop can range over variables, which a path gives by their FlatZinc identifiers. This says
    /// what to show for one. The identifier must outlive the paths.
    void name_identifier(std::string_view identifier, std::string name) {
        identifier_names_.emplace(identifier, std::move(name));
    }

    /// The innermost frame of a path, or none.
    FrameId add(std::string_view path);
    /// The file that MiniZinc calls `reported`.
    FileId add_file(std::string_view reported);

    /// The text of a span, on one line, cut after about `most` bytes.
    [[nodiscard]] std::string text(const SourceSpan& span, std::size_t most);

private:
    struct Key {
        FrameId parent;
        std::string_view step;

        bool operator==(const Key&) const = default;
    };
    struct Hash {
        std::size_t operator()(const Key& key) const {
            return std::hash<std::string_view>()(key.step) * 31 + number(key.parent);
        }
    };
    struct Child {
        std::string_view step;
        FrameId id = FrameId::none;
    };

    FrameId add_step(FrameId parent, const PathStep& step);
    /// Where the id of the frame for this step is kept. It is none until the frame is added.
    [[nodiscard]] FrameId& child_of(FrameId parent, std::string_view step);
    [[nodiscard]] std::string with_user_names(std::string_view value) const;
    [[nodiscard]] std::string loop_value(const Frame& index);
    /// Of the values that the text after a generator's `in` ranges over.
    [[nodiscard]] EnumerationId enumeration_of(std::string_view range) const;
    [[nodiscard]] std::size_t offset(FileId file, std::uint32_t line, std::uint32_t column);

    Catalog& catalog_;
    ModelFiles& files_;
    const ModelFacts& facts_;
    std::unordered_map<std::string_view, std::string> identifier_names_;
    std::unordered_map<std::string_view, FileId> file_ids_;
    std::unordered_map<const SourceFile*, FileId> known_files_;
    std::unordered_map<FileId, std::vector<std::size_t>> line_starts_;
    /// By the place and the name of a loop index.
    std::map<std::tuple<FileId, std::uint32_t, std::uint32_t, std::string>, EnumerationId>
        loop_enumerations_;
    /// By frame. Most frames have one child at most, which spares them a look in the large table.
    std::deque<Child> first_children_;
    std::unordered_map<Key, FrameId, Hash> later_children_;
    /// The steps of the latest path, since the next one mostly starts alike.
    std::vector<Child> latest_;
};

} // namespace cptrace::flatzinc
