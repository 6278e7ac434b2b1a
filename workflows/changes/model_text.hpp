// The text of the user's model, as the changes read and edit it. Included files are only read.
#pragma once

#include <cptrace/solvers/minizinc/source/loops.hpp>
#include <cptrace/solvers/minizinc/source/model_items.hpp>
#include <cptrace/workflows/changes/change.hpp>

#include <map>

namespace cptrace::tuning {

using flatzinc::ModelItem;
using flatzinc::Tokens;

class ModelText : private flatzinc::ModelItems, public flatzinc::TokenText {
public:
    struct Declaration {
        bool is_array = false;
        bool is_optional = false;
        bool is_defined = false;
        /// Its type, if it is in the model's own file.
        Tokens type;
    };

    /// The model comes first.
    explicit ModelText(std::vector<SourceFile> sources);

    using ModelItems::files;
    using TokenText::text;
    [[nodiscard]] const std::string& name() const { return files()[0].name; }
    [[nodiscard]] const std::string& whole() const { return files()[0].text; }
    /// Those of the model's own file.
    [[nodiscard]] std::span<const ModelItem> own_items() const;
    /// Null if it is in another file.
    [[nodiscard]] const ModelItem* solve_item() const;
    /// The variables and the arrays of them that any file declares at the top level.
    [[nodiscard]] const std::map<std::string, Declaration, std::less<>>& variables() const {
        return variables_;
    }
    [[nodiscard]] bool is_function(std::string_view word) const {
        return functions_.contains(word);
    }
    /// The stem, with underscores added until no file has it.
    [[nodiscard]] std::string unused_name(std::string stem) const;

    /// As it was written, but for any edits, which must lie within it and be in order.
    [[nodiscard]] std::string source(Tokens part, std::vector<Edit> edits = {}) const;
    /// With no blanks or comments, for comparing.
    [[nodiscard]] std::string compact(Tokens part, std::string_view from = {},
                                      std::string_view to = {}) const;
    [[nodiscard]] bool mentions(Tokens part, std::string_view name) const;
    [[nodiscard]] Edit replace(Tokens part, std::string with) const;
    [[nodiscard]] Edit before(std::size_t token, std::string with) const;
    [[nodiscard]] Edit after_token(std::size_t token, std::string with) const;
    /// A line end, and as many blanks as start this token's line.
    [[nodiscard]] std::string new_line(std::size_t token) const;

    /// The expressions that an item requires to hold: the whole first, and then the parts of its
    /// conjunctions and the bodies of its loops.
    [[nodiscard]] std::vector<Tokens> requirements(const ModelItem& item) const;
    /// The loop, if the part is just one `forall`.
    [[nodiscard]] std::optional<flatzinc::Loop> forall_of(Tokens part) const;
    /// Whether it has a Boolean connective outside brackets.
    [[nodiscard]] bool has_connective(Tokens part) const;

    /// All that a candidate does to the text, in order. Nothing if its edits overlap.
    [[nodiscard]] std::optional<std::vector<Edit>> edits_of(const Candidate& candidate) const;

private:
    void read(const ModelItem& item);
    void add_requirements(Tokens part, unsigned nesting, std::vector<Tokens>& found) const;
    [[nodiscard]] std::size_t offset(std::size_t token) const;

    std::map<std::string, Declaration, std::less<>> variables_;
    std::set<std::string, std::less<>> functions_;
    std::set<std::string> names_;
};

} // namespace cptrace::tuning
