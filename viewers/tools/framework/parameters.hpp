// The parameters that a tool declares, and the values that a call gives them.
#pragma once

#include <cptrace/analyzers/slice/slice.hpp>
#include <cptrace/tracer/records/tables.hpp>

#include <map>

namespace cptrace::tools {

/// It is `--NAME` on the command line, and `NAME=` in a request.
struct Parameter {
    enum class Type : std::uint8_t {
        flag,
        /// A whole number from 0.
        count,
        integer,
        number,
        text,
        choice,
        /// Several choices, with commas between them.
        choices,
        /// Another trace: a file on the command line, and the number of a run in a request.
        trace,
    };

    std::string name;
    Type type = Type::text;
    /// What the help calls its value, such as `N`.
    std::string value_name;
    std::string help;
    std::vector<std::string> words;
    /// Its value if none is given.
    std::optional<std::string> fallback;
    /// It then follows the trace on the command line, with no name.
    bool required = false;

    [[nodiscard]] static Parameter flag(std::string name, std::string help);
    [[nodiscard]] static Parameter count(std::string name, std::string value_name,
                                         std::string help);
    [[nodiscard]] static Parameter text(std::string name, std::string value_name, std::string help);

    template <class Words>
    [[nodiscard]] static Parameter choice(std::string name, const Words& words, std::string help) {
        return {std::move(name), Type::choice, {}, std::move(help), {words.begin(), words.end()}};
    }

    /// The value as SQL takes it. Throws Error, which says why, if it is not of this type.
    [[nodiscard]] records::Cell read(const std::string& value) const;
};

[[nodiscard]] std::string_view name(Parameter::Type type);

using Values = std::map<std::string, std::string>;

/// Asking for a parameter that was not declared throws std::out_of_range.
class Arguments {
public:
    /// Values for other names are left out. Throws Error for one that is missing or not of its
    /// type.
    Arguments(const std::vector<Parameter>& parameters, const Values& values);

    [[nodiscard]] bool flag(const std::string& name) const { return count(name) == 1U; }
    [[nodiscard]] std::optional<std::uint64_t> count(const std::string& name) const;
    /// Empty if it has no value.
    [[nodiscard]] const std::string& text(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> list(const std::string& name) const;
    /// Null if it has no value.
    [[nodiscard]] const records::Cell& cell(const std::string& name) const;

    /// The enumerator that stands where the choice does among the parameter's words.
    template <class Enumeration>
    [[nodiscard]] std::optional<Enumeration> choice(const std::string& name) const {
        const std::optional<std::size_t> position = values_.at(name).position;
        return position ? std::optional(static_cast<Enumeration>(*position)) : std::nullopt;
    }

private:
    struct Value {
        std::string text;
        records::Cell cell;
        std::optional<std::size_t> position;
    };

    std::map<std::string, Value> values_;
};

/// `node`, `depth`, `solutions` and `events`, which limit a tool to a part of the search.
[[nodiscard]] std::vector<Parameter> slice_parameters();
/// Throws Error for a range that cannot be read.
[[nodiscard]] Slice slice_in(const Arguments& arguments);

/// Reads `3`, `2..5`, `2..` or `..5`. Throws Error, which names the option.
[[nodiscard]] NumberRange read_range(std::string_view option, std::string_view text);

[[nodiscard]] std::vector<std::string> port_names();

} // namespace cptrace::tools
