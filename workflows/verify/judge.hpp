// Finds the requirements of a model that given values break.
#pragma once

#include <cptrace/analyzers/inquiry/verification.hpp>
#include <cptrace/solvers/minizinc/rewriting/requirements.hpp>
#include <cptrace/solvers/minizinc/values/given_values.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

namespace cptrace {

struct Judgement {
    std::vector<Breach> violations;
    std::vector<ModelPiece> unchecked;
    /// The comparisons of floats that fail by no more than rounding, which are no violations.
    std::size_t rounded = 0;
};

/// One compilation evaluates every requirement. A constraint that MiniZinc cannot reify is taken
/// out and solved alone, and then tried in ever plainer forms to tell which of its instances fail.
class Judge {
public:
    /// With `is_partial`, only what the values break by themselves counts. Throws Error.
    Judge(Inquiry& inquiry, const std::vector<flatzinc::GivenVariable>& given, bool is_partial);

    /// By file and line. Throws Error for a faulty model.
    [[nodiscard]] Judgement run() &&;
    /// The one compilation alone. Nothing if that does not do.
    [[nodiscard]] std::optional<Judgement> run_if_simple() &&;

private:
    using Items = std::vector<const flatzinc::ModelItem*>;
    using Depth = flatzinc::Requirements::Depth;
    /// A requirement is reified and shown, or else implied by a Boolean of its own.
    enum class Form : std::uint8_t { shown, implied };

    [[nodiscard]] flatzinc::Draft draft_with(const Items& items) const;
    /// Returns whether that has judged them all. `complaint` gets what MiniZinc has said. Those of
    /// the items that are `posted` stay as they are, so the attempt fails unless they hold.
    bool attempt(const Items& items, Form form, Depth depth, std::string& complaint,
                 const Items& posted = {});
    /// Positions of marks. Nothing if it is not known.
    [[nodiscard]] std::optional<std::vector<std::size_t>> broken_marks(const Probe& probe);
    void judge(const Items& items);
    void judge_alone(const flatzinc::ModelItem& item);
    [[nodiscard]] Verdict verdict_on(const flatzinc::Draft& draft, std::string* said = nullptr);
    /// Solves ever fewer of its instances. Returns whether it has found any that fails.
    bool bisect(const flatzinc::ModelItem& item, Depth depth);
    /// MiniZinc gives equal calls the same local variables, so constraints that hold alone may
    /// not hold together.
    void judge_together();
    void judge_declarations(const std::string& said);
    void add(Breach violation);
    [[nodiscard]] Judgement result();

    Inquiry& inquiry_;
    /// The model, in which a variable that has a definition has a constraint for its domain.
    flatzinc::ModelSource source_;
    std::vector<flatzinc::GivenVariable> assigned_;
    bool is_partial_;
    Items constraints_;
    Judgement judgement_;
    std::optional<std::map<std::string, std::string, std::less<>>> origins_;
};

/// The simple way if it does, and otherwise the other.
[[nodiscard]] Judgement
judge_values(Inquiry& inquiry, const std::vector<flatzinc::GivenVariable>& given, bool is_partial);

} // namespace cptrace
