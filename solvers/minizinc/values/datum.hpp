// The values in a solution file, as they are written. No model is needed to read or write them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace cptrace::flatzinc {

inline constexpr std::uint64_t max_solution_bytes = std::uint64_t{64} << 20U;
inline constexpr unsigned max_solution_nesting = 50;

struct Datum {
    /// `unknown` is `_`, and `absent` is `<>` or JSON's null. An `atom` is a number, a Boolean or
    /// an enum's member.
    enum class Kind : std::uint8_t { unknown, absent, atom, set, range, array, record, tuple };

    struct Axis {
        std::size_t size = 0;
        /// Every index, only the first, or none.
        std::vector<std::string> labels;
        /// Of a range of an enum's members, whose size is then 0.
        std::string last;
    };

    Kind kind = Kind::unknown;
    /// 0 if it is not known.
    std::uint32_t line = 0;
    /// An atom, in MiniZinc with no spaces.
    std::string text;
    /// Elements, with the last index fastest; the two ends of a range; or fields.
    std::vector<Datum> parts;
    /// Of an array. A list of lists in JSON is an array of arrays.
    std::vector<Axis> axes;
    /// Its name as a field or as a variable.
    std::string name;

    [[nodiscard]] bool is(Kind other) const { return kind == other; }
    /// Whether it is an array with an index set whose size only the model can tell.
    [[nodiscard]] bool lacks_sizes() const {
        return !parts.empty() && std::ranges::count(axes, 0U, &Axis::size) > 0;
    }
};

struct SolutionData {
    /// For messages.
    std::string file;
    std::vector<Datum> variables;
    bool is_json = false;

    /// Such as `old.dzn:3`.
    [[nodiscard]] std::string place(const Datum& datum) const {
        return datum.line == 0 ? file : file + ":" + std::to_string(datum.line);
    }
};

/// Takes UTF-8 text in dzn or JSON. Of several solutions with `----------` after each, it reads the
/// last. Throws Error, with the file and the place.
[[nodiscard]] SolutionData read_solution_text(std::string text, const std::string& file);

/// These two take a text with no separators.
[[nodiscard]] SolutionData read_dzn_solution(std::string_view text, const std::string& file);
[[nodiscard]] SolutionData read_json_solution(std::string_view text, const std::string& file);

/// As an expression. With `lists_are_tuples`, arrays are written as tuples.
[[nodiscard]] std::string dzn_text(const Datum& datum, bool lists_are_tuples = false);
/// One assignment on each line.
[[nodiscard]] std::string dzn_text(const SolutionData& solution);
/// As MiniZinc's JSON output mode has it, on one line. An unknown value is null.
[[nodiscard]] std::string json_text(const SolutionData& solution);

} // namespace cptrace::flatzinc
