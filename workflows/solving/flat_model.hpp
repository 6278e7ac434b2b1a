// FlatZinc in which a rewritten model has marked some values, so that they can be bounded and read
// with no further compilation.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cptrace {

/// MiniZinc that defines `cptrace_note(string: key, var int: value)`, which is true and leaves a
/// mark. A model that has it appended is known to have been compiled to its end.
inline constexpr std::string_view marking_items =
    "predicate cptrace_mark(string: key, var int: value); "
    "function var bool: cptrace_note(string: key, var int: value) :: promise_total = "
    "let { constraint cptrace_mark(key, value) } in true; "
    "constraint cptrace_mark(\"end\", 0);";

/// The array of all the marks' values, in the text that `FlatModel::text` gives.
inline constexpr std::string_view watched_array = "cptrace_watched";

class FlatModel {
public:
    struct Mark {
        std::string key;
        /// An integer, or the name of a variable.
        std::string operand;
        std::optional<std::int64_t> fixed;
    };

    /// The sum of some marks, by their positions, must be from `least` to `most`.
    struct Bound {
        std::vector<std::size_t> marks;
        std::optional<std::int64_t> most;
        std::optional<std::int64_t> least;
    };

    /// `said` is what MiniZinc printed meanwhile.
    FlatModel(std::string_view flatzinc, std::string said);

    [[nodiscard]] const std::vector<Mark>& marks() const { return marks_; }
    [[nodiscard]] const std::string& said() const { return said_; }
    /// Whether the compiler itself found that there is no solution. The marks are then lost.
    [[nodiscard]] bool is_refuted() const { return !has_end_; }
    /// Whether there is nothing for a solver to decide.
    [[nodiscard]] bool is_decided() const;

    /// With no objective. `marks_first` has the search try the marks' least values before all else.
    [[nodiscard]] std::string text(const std::vector<Bound>& bounds, bool marks_first) const;
    /// Takes the marks' values out of a solver's output for that text.
    [[nodiscard]] std::vector<std::int64_t> take_values(std::string& output) const;

private:
    void read_mark(std::string_view line);
    [[nodiscard]] std::string bound_text(const Bound& bound) const;

    std::string declarations_;
    std::string constraints_;
    /// The solve item's annotations, each with its `::`.
    std::string search_;
    std::string said_;
    std::vector<Mark> marks_;
    bool has_end_ = false;
};

} // namespace cptrace
