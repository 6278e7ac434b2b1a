// The top-level items of a model's files, with their lines.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/solvers/minizinc/source/token_text.hpp>

namespace cptrace::flatzinc {

struct ModelItem {
    /// MiniZinc compiles the declarations first, and then the constraints and the goal.
    enum class Kind : std::uint8_t { declaration, constraint, goal, function, other };

    Kind kind = Kind::other;
    /// A position in the list of files.
    std::size_t file = 0;
    /// Without the semicolon.
    Tokens whole;
    /// A constraint's expression, and the whole of any other.
    Tokens body;
    /// Of a function.
    std::string_view name;
    /// Of its first token, of its body, and of its last token.
    std::uint32_t first_line = 0;
    std::uint32_t line = 0;
    std::uint32_t last_line = 0;
};

/// Takes any text. Data files, and any file above `max_bytes`, have no items and keep no text.
class ModelItems {
public:
    static constexpr std::size_t max_bytes = std::size_t{16} << 20U;

    explicit ModelItems(std::vector<SourceFile> files);
    ModelItems(const ModelItems&) = delete;
    ModelItems& operator=(const ModelItems&) = delete;

    [[nodiscard]] const std::vector<SourceFile>& files() const { return files_; }
    /// Whether no MiniZinc file was too large.
    [[nodiscard]] bool is_whole() const { return is_whole_; }
    /// By file, and then in the order of the text.
    [[nodiscard]] const std::vector<ModelItem>& items() const { return items_; }
    [[nodiscard]] TokenText text(std::size_t file) const { return TokenText(tokens_[file]); }
    /// Those that start on a line, or else the one that runs through it.
    [[nodiscard]] std::span<const ModelItem> on_line(std::size_t file, std::uint32_t line) const;

private:
    std::vector<SourceFile> files_;
    std::vector<std::vector<SourceToken>> tokens_;
    std::vector<ModelItem> items_;
    bool is_whole_ = true;
};

} // namespace cptrace::flatzinc
