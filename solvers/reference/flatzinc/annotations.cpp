#include <cptrace/solvers/reference/flatzinc/annotations.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

namespace cptrace::reference {
namespace {

/// In the order of their enumerations.
constexpr std::array<std::string_view, 10> variable_orders{
    "input_order", "first_fail",       "anti_first_fail", "smallest",  "largest",
    "occurrence",  "most_constrained", "max_regret",      "dom_w_deg", "random"};
constexpr std::array<std::string_view, 14> value_orders{
    "indomain_min",      "indomain_max",   "indomain_middle",        "indomain_median",
    "indomain_random",   "indomain_split", "indomain_reverse_split", "indomain_split_random",
    "indomain_interval", "outdomain_min",  "outdomain_max",          "outdomain_median",
    "outdomain_random",  "indomain"};
constexpr std::array<std::string_view, 5> growths{
    "restart_none", "restart_constant", "restart_linear", "restart_geometric", "restart_luby"};

class PlanReader {
public:
    using Note = std::function<void(const std::string&)>;

    PlanReader(Translation& translation, const Note& note)
        : translation_(translation), model_(translation.model), note_(note) {}

    SearchPlan read(bool free_search) && {
        plan_.goal = model_.goal;
        if (model_.goal != Goal::satisfy) {
            plan_.objective = translation_.variables[model_.objective];
        }
        read_each(model_.search);
        std::vector<bool> searched(translation_.solver.store().variables());
        for (const Phase& phase : plan_.phases) {
            for (const Var x : phase.variables) {
                searched[number(x)] = true;
            }
        }
        if (free_search) {
            plan_.phases.clear();
            plan_.restarts = {};
        }
        add_default([&](const flatzinc::Variable& variable, Var x) {
            return searched[number(x)] ? free_search : !variable.hidden;
        });
        // These can change the objective, so they do not only complete a solution.
        if (model_.goal != Goal::satisfy) {
            add_default([](const flatzinc::Variable& variable, Var /*x*/) {
                return variable.hidden && !variable.defined;
            });
        }
        return std::move(plan_);
    }

private:
    template <class Test>
    void add_default(const Test& wanted) {
        Phase phase{.variable_order = VariableOrder::dom_w_deg, .reason = Reason::default_search};
        for (flatzinc::VariableIndex index = 0; index < model_.variables.size(); ++index) {
            const Var x = translation_.variables[index];
            if (x != plan_.objective && wanted(model_.variables[index], x)) {
                phase.variables.push_back(x);
            }
        }
        plan_.phases.push_back(std::move(phase));
    }

    void read_each(const flatzinc::Value& annotations) {
        for (const flatzinc::Value& annotation : model_.elements(annotations)) {
            read_one(model_.word(annotation), model_.elements(annotation));
        }
    }

    void read_one(std::string_view name, std::span<const flatzinc::Value> arguments) {
        const Call call(translation_, arguments);
        const auto require = [&](std::size_t count) {
            if (arguments.size() < count) {
                throw Error(fmt::format("{} has too few arguments", name));
            }
        };
        if (name == "seq_search") {
            require(1);
            read_each(arguments[0]);
        } else if (name == "int_search" || name == "bool_search") {
            require(3);
            plan_.phases.push_back({call.variables(0),
                                    choose<VariableOrder>(variable_orders, arguments[1]),
                                    choose<ValueOrder>(value_orders, arguments[2])});
        } else if (name == "reduce_to_the_opt") {
            require(2);
            call.require_parallel(2);
            plan_.phases.push_back({.variables = call.variables(0), .durations = call.integers(1)});
        } else if (const auto* growth = std::ranges::find(growths, name); growth != growths.end()) {
            read_restarts(static_cast<Restarts::Growth>(growth - growths.begin()), arguments);
        } else if (name != "mzn_path") {
            note_(fmt::format("The reference solver ignores the annotation {} on the solve item.",
                              name));
        }
    }

    void read_restarts(Restarts::Growth growth, std::span<const flatzinc::Value> arguments) {
        plan_.restarts = {growth};
        if (growth == Restarts::Growth::never) {
            return;
        }
        const bool geometric = growth == Restarts::Growth::geometric;
        if (arguments.size() != (geometric ? 2 : 1) ||
            !arguments.back().is(flatzinc::Value::Kind::integer) || arguments.back().payload < 1 ||
            (geometric &&
             !(arguments[0].is(flatzinc::Value::Kind::real) && arguments[0].real() >= 1))) {
            throw Error(fmt::format("{} needs {}a scale of at least 1", growths.at(number(growth)),
                                    geometric ? "a base of at least 1.0 and " : ""));
        }
        plan_.restarts.scale = arguments.back().payload;
        plan_.restarts.base = geometric ? arguments[0].real() : 1;
        if (translation_.solver.profile() == Family::explaining) {
            note_("The explaining profile repairs its path, and does not restart.");
        }
    }

    template <class Order>
    Order choose(std::span<const std::string_view> names, const flatzinc::Value& value) const {
        const auto found = std::ranges::find(names, model_.word(value));
        if (found == names.end()) {
            note_(fmt::format("The reference solver has no choice {}, and uses {}.",
                              model_.word(value), names.front()));
            return {};
        }
        return static_cast<Order>(found - names.begin());
    }

    Translation& translation_;
    const flatzinc::Model& model_;
    const Note& note_;
    SearchPlan plan_;
};

} // namespace

SearchPlan read_plan(Translation& translation, bool free_search,
                     const std::function<void(const std::string&)>& note) {
    return PlanReader(translation, note).read(free_search);
}

} // namespace cptrace::reference
