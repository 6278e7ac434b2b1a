// What a trace declares: source files and paths, variables and constraints. Events name these by
// id.
#pragma once

#include <cptrace/schema/ids.hpp>
#include <cptrace/schema/range_set.hpp>

#include <optional>
#include <string>
#include <vector>

namespace cptrace {

struct SourceFile {
    std::string name;
    /// UTF-8 with LF line ends. Empty if the text was not at hand.
    std::string text;
    /// Part of the modelling language or the solver, and not of the user's model.
    bool library = false;

    bool operator==(const SourceFile&) const = default;
};

/// Lines and columns count from 1, and the end is included.
struct SourceSpan {
    FileId file = FileId::none;
    std::uint32_t line = 0;
    std::uint32_t column = 0;
    std::uint32_t end_line = 0;
    std::uint32_t end_column = 0;

    bool operator==(const SourceSpan&) const = default;
};

enum class FrameKind : std::uint8_t { expression, call, operation, loop_index, declaration };

/// One step of a source path, like a frame of a call stack. Paths share their outer frames.
struct Frame {
    /// The enclosing frame, which has a smaller id.
    FrameId parent = FrameId::none;
    SourceSpan span;
    FrameKind kind = FrameKind::expression;
    /// Of the predicate, operator, loop index or declared variable.
    std::string name;
    /// Of a loop index.
    std::string value;

    bool operator==(const Frame&) const = default;
};

/// Names for the values 1, 2, ...
struct Enumeration {
    std::string name;
    std::vector<std::string> members;

    bool operator==(const Enumeration&) const = default;
};

enum class VariableType : std::uint8_t { integer, boolean, set, real, term };

/// The domain of a term variable that is not bound. Its value n stands for the term that is the
/// name of enumeration n.
inline constexpr Range any_term{0, UINT32_MAX};

/// The values that a variable may still take. Those of a float are coded by encode_real.
struct Domain {
    /// For a set variable, the elements that it may hold.
    RangeSet values;
    /// For a set variable, the elements that it must hold.
    RangeSet required;

    bool operator==(const Domain&) const = default;
};

struct VariableDeclaration {
    /// As the user wrote it, or the expression that an introduced variable stands for.
    std::string name;
    VariableType type = VariableType::integer;
    Domain domain;
    /// Made by the compiler or the solver, and not declared by the user.
    bool introduced = false;
    FrameId path = FrameId::none;
    EnumerationId enumeration = EnumerationId::none;
    /// Other names of the same variable.
    std::vector<std::string> aliases;
    /// Its identifier in the solver's own input.
    std::string solver_name;

    /// Whether its values are those of `any_term`.
    [[nodiscard]] bool takes_terms() const {
        return type == VariableType::term && domain.values.ranges().size() == 1 &&
               domain.values.ranges()[0] == any_term;
    }

    bool operator==(const VariableDeclaration&) const = default;
};

enum class Origin : std::uint8_t { model, search, solver };

struct ConstraintDeclaration {
    /// The predicate, such as `int_lin_le`.
    std::string kind;
    /// The constraint in the model's terms, such as `start[2] + 3 <= start[5]`.
    std::string text;
    /// The name that the user gave it, if any.
    std::string name;
    std::vector<VariableId> scope;
    Origin origin = Origin::model;
    FrameId path = FrameId::none;

    /// A rule rewrites the store, and has no variables. Its kind is `rule`, or starts with `rule:`.
    [[nodiscard]] bool is_rule() const { return kind == "rule" || kind.starts_with("rule:"); }

    bool operator==(const ConstraintDeclaration&) const = default;
};

/// Every declaration so far, or a further part of them. An id is a position in its list.
/// The look-ups take any id, since a trace may name what it never declared.
struct Catalog {
    std::vector<SourceFile> files;
    std::vector<Frame> frames;
    std::vector<Enumeration> enumerations;
    std::vector<VariableDeclaration> variables;
    std::vector<ConstraintDeclaration> constraints;

    [[nodiscard]] std::size_t size() const;
    void append(Catalog more);

    [[nodiscard]] const SourceFile* find(FileId id) const { return at(files, number(id)); }
    [[nodiscard]] const Frame* find(FrameId id) const { return at(frames, number(id)); }
    [[nodiscard]] const Enumeration* find(EnumerationId id) const {
        return at(enumerations, number(id));
    }
    [[nodiscard]] const VariableDeclaration* find(VariableId id) const {
        return at(variables, number(id));
    }
    [[nodiscard]] const ConstraintDeclaration* find(ConstraintId id) const {
        return at(constraints, number(id));
    }

    /// The frames of a path, outermost first.
    [[nodiscard]] std::vector<const Frame*> stack(FrameId path) const;
    /// The outermost span in the user's own files: the line that a constraint is charged to.
    [[nodiscard]] std::optional<SourceSpan> user_span(FrameId path) const;
    /// That span as `model.mzn:12`, or empty.
    [[nodiscard]] std::string place(FrameId path) const;
    /// The indices of the user's loops around a path, as `d = 3, n = N2`.
    [[nodiscard]] std::string loop_indices(FrameId path) const;

    /// A variable's name, or `v7` if it has none.
    [[nodiscard]] std::string name(VariableId id) const;
    /// A value as the user would write it for that variable: `Night`, `true`, `2.5`.
    [[nodiscard]] std::string value_text(VariableId id, std::int64_t value) const;
    /// Values of that variable, as `{1..3, 7}`. Long lists are cut short.
    [[nodiscard]] std::string values_text(VariableId id, Ranges values) const;

    bool operator==(const Catalog&) const = default;

private:
    template <class T>
    static const T* at(const std::vector<T>& list, std::uint64_t position) {
        return position < list.size() ? &list[position] : nullptr;
    }
};

/// `c12` for a constraint of the catalog, and `d3` for a decision.
[[nodiscard]] std::string label(ConstraintId id);
/// The decision that has this label, if it is one.
[[nodiscard]] std::optional<ConstraintId> decision_labelled(std::string_view label);

} // namespace cptrace
