// Hashes a model's variables and constraints by what they mean, and not by what they are called.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

namespace cptrace::flatzinc {

struct Fingerprint {
    std::uint64_t hash = 0;
    /// Whether all that share the hash mean the same. If not, they are only of one shape.
    bool exact = true;
};

/// Two compilations of one model number their introduced variables differently, and swap the
/// arguments of commutative constraints. Fingerprints agree in spite of both. A variable is known
/// by its name, or by its definition, or else by its place among the variables like it.
class Fingerprints {
public:
    /// `other` is the compilation to compare with. `model` must outlive this.
    Fingerprints(const Model& model, const Model& other);

    [[nodiscard]] Fingerprint of_variable(VariableIndex index) const {
        return variables_[model_.representative(index)];
    }
    [[nodiscard]] Fingerprint of(const Value& value) const;
    [[nodiscard]] Fingerprint of(const Constraint& constraint) const;
    /// Of what a reified or half-reified constraint tests, without its Boolean.
    [[nodiscard]] std::optional<Fingerprint> of_condition(const Constraint& constraint) const;

private:
    enum class Progress : std::uint8_t { open, begun, known };

    void know(VariableIndex index, Fingerprint print);
    void know_names(const Model& other);
    void know_free_variables(const Model& other);
    void know_definitions();
    [[nodiscard]] Fingerprint of_call(std::string_view kind,
                                      std::span<const Value> arguments) const;

    const Model& model_;
    std::vector<Fingerprint> variables_;
    std::vector<Progress> progress_;
};

} // namespace cptrace::flatzinc
