#include <cptrace/solvers/flatzinc/stored_arguments.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/expressions.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>

#include <mutex>
#include <unordered_map>

namespace cptrace::flatzinc {
namespace {

class StoredArguments final : public ConstraintArguments {
public:
    StoredArguments(const Header& header, const Catalog& catalog)
        : header_(header), catalog_(catalog) {}

    [[nodiscard]] std::vector<Argument> of(ConstraintId id) const override {
        std::call_once(parsed_, [this] { read(); });
        std::vector<Argument> arguments;
        if (number(id) < matches_.size() && matches_[number(id)]) {
            for (const Value& value : model_.elements(model_.constraints[number(id)].arguments)) {
                arguments.push_back(convert(value));
            }
        }
        return arguments;
    }

    [[nodiscard]] VariableId objective() const override {
        std::call_once(parsed_, [this] { read(); });
        return model_.objective == no_variable
                   ? VariableId::none
                   : term_of({Value::Kind::variable, 0, model_.objective})
                         .value_or(Term())
                         .variable;
    }

private:
    void read() const {
        try {
            model_ = parse(header_.flatzinc, "the stored FlatZinc");
        } catch (const Error&) {
            // A trace need not hold FlatZinc, nor any that this parser reads.
            return;
        }
        if (model_.constraints.size() > catalog_.constraints.size()) {
            return;
        }
        for (std::size_t i = 0; i < model_.constraints.size(); ++i) {
            matches_.push_back(kind_of(model_.constraints[i]) == catalog_.constraints[i].kind);
        }
        for (std::uint32_t id = 0; id < catalog_.variables.size(); ++id) {
            ids_.emplace(catalog_.variables[id].solver_name, VariableId{id});
        }
        ids_.erase("");
    }

    [[nodiscard]] std::optional<Term> term_of(const Value& value) const {
        if (value.is(Value::Kind::boolean) || value.is(Value::Kind::integer)) {
            return Term{.value = value.payload};
        }
        if (!value.is(Value::Kind::variable)) {
            return std::nullopt;
        }
        const Variable& variable = model_.variables[model_.representative(value.variable())];
        if (const auto id = ids_.find(std::string(variable.name)); id != ids_.end()) {
            return Term{id->second};
        }
        const bool integer = variable.type <= VariableType::boolean;
        return integer && variable.bounded && variable.domain.values.is_single()
                   ? std::optional(Term{.value = variable.domain.values.min()})
                   : std::nullopt;
    }

    [[nodiscard]] Argument convert(const Value& value) const {
        if (value.is(Value::Kind::set)) {
            return {Argument::Kind::set, {}, model_.set(value)};
        }
        const bool array = value.is(Value::Kind::array);
        Argument argument{array ? Argument::Kind::array : Argument::Kind::term};
        for (const Value& element : array ? model_.elements(value) : std::span(&value, 1)) {
            const std::optional<Term> term = term_of(element);
            if (!term) {
                return {};
            }
            argument.terms.push_back(*term);
        }
        return argument;
    }

    const Header& header_;
    const Catalog& catalog_;
    mutable std::once_flag parsed_;
    mutable Model model_;
    mutable std::vector<bool> matches_;
    mutable std::unordered_map<std::string, VariableId> ids_;
};

} // namespace

std::unique_ptr<ConstraintArguments> stored_arguments(const Header& header,
                                                      const Catalog& catalog) {
    return std::make_unique<StoredArguments>(header, catalog);
}

} // namespace cptrace::flatzinc
