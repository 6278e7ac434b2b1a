// Between ids and the words that a modeller reads and types.
#pragma once

#include <cptrace/schema/event.hpp>

namespace cptrace {

inline constexpr std::array<std::string_view, 8> relation_symbols{
    "=", "!=", "<", "<=", ">", ">=", "in", "not in"};

/// A variable's name for use inside an expression. That of an introduced one may need brackets.
[[nodiscard]] std::string operand_text(const Catalog& catalog, VariableId id);

/// Such as `shift[N2,3] != Night`.
[[nodiscard]] std::string describe(const Catalog& catalog, const Decision& decision);

/// `shift` for `shift[N2,3]`, and the whole name of a variable that is in no array.
[[nodiscard]] std::string_view array_name(const VariableDeclaration& variable);

/// Whether this is the variable's name or alias or, with `or_array`, that of its array. Spaces do
/// not count.
[[nodiscard]] bool answers_to(const VariableDeclaration& variable, std::string_view name,
                              bool or_array = true);

/// The variables of this name, or else the elements of this array.
[[nodiscard]] std::vector<VariableId> variables_named(const Catalog& catalog,
                                                      std::string_view name);

/// The inverse of Catalog::value_text. A number serves for a named value too.
[[nodiscard]] std::optional<std::int64_t> value_named(const Catalog& catalog, VariableId id,
                                                      std::string_view text);

/// The lines of the user's item that a path lies in.
[[nodiscard]] std::optional<SourceSpan> item_span(const Catalog& catalog, FrameId path);

/// The innermost span in the user's own files, which may be inside one of their predicates.
[[nodiscard]] std::optional<SourceSpan> inner_span(const Catalog& catalog, FrameId path);

/// For the start of a sentence.
[[nodiscard]] std::string capitalised(std::string text);

} // namespace cptrace
