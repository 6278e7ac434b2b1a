// The edits of a solve item that the changes to the search are made of. The model must have its
// solve item in its own file.
#pragma once

#include <cptrace/workflows/changes/subject.hpp>

namespace cptrace::tuning {

class SearchEdits {
public:
    explicit SearchEdits(const Subject& subject);

    /// Each of these gives no change where it would make no difference.

    /// In every search annotation that the solve item leads to.
    [[nodiscard]] Candidate choose_variables(std::string_view choice) const;
    [[nodiscard]] Candidate choose_values(std::string_view choice) const;
    /// The greatest value for the least, and the other way round.
    [[nodiscard]] Candidate flip_values() const;
    /// Before any search that the model has.
    [[nodiscard]] Candidate branch_first(const std::vector<const DeclaredArray*>& arrays,
                                         std::string_view variables, std::string_view values) const;
    /// The solver then chooses for itself.
    [[nodiscard]] Candidate drop_search() const;
    /// By halves, the better half first.
    [[nodiscard]] Candidate split_objective() const;
    /// dom_w_deg on the model's own search, or else on its main arrays.
    [[nodiscard]] Candidate follow_failures() const;
    /// Such as `restart_luby(100)`.
    [[nodiscard]] Candidate restart(const std::string& annotation) const;
    [[nodiscard]] Candidate relax(const std::vector<const DeclaredArray*>& arrays,
                                  int percent) const;

    /// The arrays of integers or Booleans that the search decides, in its order.
    [[nodiscard]] std::vector<const DeclaredArray*> decided() const;
    /// The arrays of integers or Booleans with a part in the failures, the largest first.
    [[nodiscard]] std::vector<const DeclaredArray*> failing() const;
    [[nodiscard]] bool has_set_search() const;

private:
    struct Call {
        bool is_of_sets = false;
        Tokens variable_choice;
        Tokens value_choice;
    };

    /// Whether an annotation of the solve item says how to branch.
    [[nodiscard]] bool is_search(Tokens annotation) const;
    void find_calls(Tokens part, std::set<std::size_t>& followed);
    [[nodiscard]] Candidate replace_choices(
        std::string slot, std::string description, Tokens Call::*argument,
        const std::function<std::string(const Call&, const std::string&)>& choose) const;
    [[nodiscard]] Candidate put_first(std::string description, const std::string& search) const;
    /// Puts it in place of the annotation whose name starts so, or else after the last.
    [[nodiscard]] Candidate annotate(Change change, std::string_view prefix,
                                     const std::string& annotation) const;

    const Subject& subject_;
    const ModelText& text_;
    const ModelItem& solve_;
    /// The position of `satisfy`, `minimize` or `maximize`.
    std::size_t goal_;
    std::vector<Tokens> annotations_;
    std::vector<Call> calls_;
};

} // namespace cptrace::tuning
