// A model's text, and edited copies of it.
#pragma once

#include <cptrace/solvers/minizinc/minizinc.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/source/declared_variables.hpp>
#include <cptrace/solvers/minizinc/source/edited_text.hpp>

namespace cptrace::flatzinc {

/// The MiniZinc files of a request, with any text that stands in for them.
class ModelSource : public ModelItems {
public:
    /// Throws Error for FlatZinc, and for a file that is missing or too large.
    explicit ModelSource(const ModelRequest& request);

    [[nodiscard]] const ModelRequest& request() const { return request_; }
    /// Of the main file.
    [[nodiscard]] const std::string& name() const { return files()[0].name; }
    [[nodiscard]] const std::vector<DeclaredVariable>& variables() const { return variables_; }
    /// Null if there is none. Quotes do not count.
    [[nodiscard]] const DeclaredVariable* variable(std::string_view name) const;
    /// Whether any file has this token.
    [[nodiscard]] bool has_word(std::string_view word) const;
    /// The objective's text, with `<` or `>` for what is better. Both are empty if there is none.
    [[nodiscard]] std::pair<std::string, std::string> objective() const;

private:
    ModelRequest request_;
    std::vector<DeclaredVariable> variables_;
};

/// The bytes of some tokens, which must not be none.
[[nodiscard]] Stretch bytes_of(const ModelItems& model, std::size_t file, Tokens part);

/// Every line stays where it was, so that results and errors name the user's own lines.
class Draft {
public:
    /// The source must outlive it.
    explicit Draft(const ModelSource& source);

    /// As for EditedText.
    void wrap(std::size_t file, Tokens part, std::string before, std::string after);
    void replace(std::size_t file, Tokens part, std::string text);
    void drop(const ModelItem& item);
    /// Puts items before this one, on its first line.
    void put_before(const ModelItem& item, std::string items);
    /// Puts items after the end of the main file.
    void append(std::string_view items) { appendix_.append(items).push_back('\n'); }

    /// Has solutions printed as data, with every variable that has no definition.
    void print_as_data();
    /// Drops the output and the solve item, and with `constraints_too` every constraint.
    void drop_goal(bool constraints_too);

    [[nodiscard]] ModelRequest request() const;

private:
    void drop_output();

    const ModelSource& source_;
    std::vector<EditedText> texts_;
    std::string appendix_;
    bool prints_data_ = false;
};

/// Starts each line that a rewritten model traces for us.
inline constexpr std::string_view probe_mark = "@cptrace ";

/// MiniZinc that traces one such line, and is true. `text` is an expression of a string.
[[nodiscard]] std::string tracing(std::string_view text);

/// The lines with that mark, without it.
[[nodiscard]] std::vector<std::string> traced_lines(std::string_view said);

/// Compiles a model for what it traces. Returns all that MiniZinc has said, also if it fails.
[[nodiscard]] MiniZinc::Result compile_for_traces(const ModelRequest& request,
                                                  const Toolchain& toolchain,
                                                  const std::atomic<bool>* stop);

[[nodiscard]] std::vector<std::string> split_at(std::string_view text, char separator);

} // namespace cptrace::flatzinc
