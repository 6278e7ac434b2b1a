#include <cptrace/solvers/gecode/poster.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/expressions.hpp>
#include <cptrace/solvers/gecode/fixpoint.hpp>
#include <cptrace/solvers/gecode/signatures.hpp>
#include <cptrace/solvers/gecode/solver.hpp>
#include <cptrace/solvers/gecode/workarounds.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cptrace::gecode {
namespace {

namespace ast = Gecode::FlatZinc::AST;
using flatzinc::VariableIndex;
using Kind = flatzinc::Value::Kind;

static_assert(integer_range == Range{Gecode::Int::Limits::min, Gecode::Int::Limits::max});
constexpr Range element_limits{Gecode::Set::Limits::min, Gecode::Set::Limits::max};

/// A fault in one item of the model. Whoever catches it adds the place.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

int narrow(std::int64_t value, Range limits = integer_range) {
    if (value < limits.low || value > limits.high) {
        throw Refusal(fmt::format("the integer {} is outside Gecode's range of {}..{}. {}", value,
                                  limits.low, limits.high, "--solver reference has 64 bits."));
    }
    return static_cast<int>(value);
}

Gecode::IntSet to_int_set(const RangeSet& set, Range limits) {
    std::vector<std::pair<int, int>> ranges;
    for (const Range& range : set.ranges()) {
        ranges.emplace_back(narrow(range.low, limits), narrow(range.high, limits));
    }
    return ranges.empty() ? Gecode::IntSet::empty : Gecode::IntSet(std::as_const(ranges));
}

std::unique_ptr<ast::Node> set_literal(const RangeSet& set) {
    if (set.ranges().size() == 1) {
        return std::make_unique<ast::SetLit>(narrow(set.min()), narrow(set.max()));
    }
    std::vector<int> members;
    for (const Range& range : set.ranges()) {
        for (int member = narrow(range.low); member <= narrow(range.high); ++member) {
            members.push_back(member);
        }
    }
    return std::make_unique<ast::SetLit>(members);
}

RangeSet widest_domain(VariableType type) {
    if (type == VariableType::real) {
        return {{encode_real(Gecode::Float::Limits::min), encode_real(Gecode::Float::Limits::max)}};
    }
    return {type == VariableType::set ? element_limits : integer_range};
}

/// Whether it does no more than narrow a domain. Gecode's front end posts these first.
bool only_narrows(const flatzinc::Model& model, const flatzinc::Constraint& constraint) {
    constexpr std::array comparisons{"int_eq", "int_ne", "int_le", "int_lt", "int_ge", "int_gt"};
    const auto arguments = model.elements(constraint.arguments);
    const auto has = [&](Kind kind) {
        return arguments.size() == 2 && (arguments[0].is(kind) || arguments[1].is(kind));
    };
    const bool compares =
        std::count(comparisons.begin(), comparisons.end(), constraint.predicate) > 0;
    return constraint.merged || (compares && has(Kind::integer)) ||
           (constraint.predicate == "set_in" && has(Kind::set));
}

/// Runs `action`, and turns each way in which Gecode can refuse into an Error.
template <class Action, class Place>
void guarded(const Action& action, const Place& place) {
    const auto fail = [&](std::string_view cause) {
        throw Error(fmt::format("{}: {}", place(), cause));
    };
    try {
        action();
    } catch (const Refusal& refusal) {
        fail(refusal.what());
    } catch (const Gecode::Int::OutOfLimits& error) {
        fail(fmt::format("a value can pass Gecode's range of {}..{} ({}). Give the variables "
                         "smaller domains, or use --solver reference.",
                         integer_range.low, integer_range.high, error.what()));
    } catch (const Gecode::MemoryExhausted&) {
        throw std::bad_alloc();
    } catch (const Gecode::Exception& error) {
        fail(fmt::format("Gecode refuses it ({})", error.what()));
    } catch (const ast::TypeError& error) {
        fail(fmt::format("an argument has the wrong type ({})", error.what()));
    } catch (const Gecode::FlatZinc::Error& error) {
        fail(fmt::format("Gecode refuses it ({})", error.toString()));
    }
}

} // namespace

Poster::Poster(const flatzinc::Instance& instance, ModelSpace& space, Recorder& recorder)
    : instance_(instance), model_(instance.model), space_(space), recorder_(recorder),
      boolean_of_(model_.variables.size(), flatzinc::no_variable) {
    struct Entry {
        std::uint32_t arguments;
        std::size_t position;
    };
    std::vector<Entry> sorted;
    sorted.reserve(model_.constraints.size());
    order_.reserve(model_.constraints.size());
    for (std::size_t position = 0; position < model_.constraints.size(); ++position) {
        const flatzinc::Constraint& constraint = model_.constraints[position];
        if (only_narrows(model_, constraint)) {
            order_.push_back(position);
        } else {
            sorted.push_back({constraint.arguments.size, position});
        }
    }
    // The same unstable sort as Gecode's front end, so that ties fall the same way.
    std::sort(sorted.begin(), sorted.end(),
              [](const Entry& a, const Entry& b) { return a.arguments < b.arguments; });
    for (const Entry& entry : sorted) {
        order_.push_back(entry.position);
    }
}

void Poster::declare(const std::atomic<bool>& stop) {
    recorder_.declare_sources(instance_.description.catalog);
    create_variables(stop);
    declare_constraints(stop);
}

void Poster::create_variables(const std::atomic<bool>& stop) {
    std::array<int, 4> counts{};
    for (const flatzinc::Variable& variable : model_.variables) {
        slots_.push_back(counts.at(number(variable.type))++);
    }
    space_.init(counts[0], counts[1], counts[2], counts[3]);

    const flatzinc::Description& description = instance_.description;
    std::vector<OpenVariable> open;
    for (VariableIndex index = 0; index < model_.variables.size(); ++index) {
        const flatzinc::Variable& variable = model_.variables[index];
        if (variable.type == VariableType::integer) {
            space_.aliasBool2Int(slots_[index], -1);
        }
        if (variable.representative != index) {
            share_variable(index);
            continue;
        }
        const VariableId id = description.variable_ids[index];
        const VariableDeclaration* described = description.catalog.find(id);
        Domain domain = variable.bounded ? variable.domain : Domain{widest_domain(variable.type)};
        OpenVariable created{nullptr, id, variable.type};
        guarded([&] { created.implementation = create_variable(index, domain); },
                [&] {
                    return described == nullptr
                               ? instance_.name
                               : instance_.place(described->path) + ": " + described->name;
                });
        if (described != nullptr && !stop.load(std::memory_order_relaxed)) {
            VariableDeclaration declaration = *described;
            declaration.domain = std::move(domain);
            recorder_.declare(created, std::move(declaration));
            open.push_back(created);
        }
    }
    if (recorder_.level() == Level::full) {
        space_.open_variables() = {space_, open};
    }
    if (empty_variable_ != VariableId::none) {
        space_.fail();
    }
}

Gecode::VarImpBase* Poster::create_variable(VariableIndex index, const Domain& domain) {
    const VariableType type = model_.variables[index].type;
    const bool empty = type == VariableType::set ? !domain.values.includes(domain.required.ranges())
                                                 : domain.values.empty();
    if (empty && empty_variable_ == VariableId::none) {
        empty_variable_ = instance_.description.variable_ids[index];
    }
    // Gecode has no variable with an empty domain, and the space will fail anyway.
    const Domain stand_in{{{0, 0}}};
    const Domain& used = empty ? stand_in : domain;
    const int slot = slots_[index];
    switch (type) {
    case VariableType::boolean:
        space_.bv[slot] = {space_, narrow(used.values.min()), narrow(used.values.max())};
        return space_.bv[slot].varimp();
    case VariableType::set:
        space_.sv[slot] = {space_, to_int_set(used.required, element_limits),
                           to_int_set(used.values, element_limits)};
        return space_.sv[slot].varimp();
    case VariableType::real:
        space_.fv[slot] = {space_, decode_real(used.values.min()), decode_real(used.values.max())};
        return space_.fv[slot].varimp();
    default:
        space_.iv[slot] = {space_, to_int_set(used.values, integer_range)};
        return space_.iv[slot].varimp();
    }
}

void Poster::share_variable(VariableIndex index) {
    const int slot = slots_[index];
    const int shared = slots_[model_.representative(index)];
    switch (model_.variables[index].type) {
    case VariableType::boolean:
        space_.bv[slot] = space_.bv[shared];
        break;
    case VariableType::set:
        space_.sv[slot] = space_.sv[shared];
        break;
    case VariableType::real:
        space_.fv[slot] = space_.fv[shared];
        break;
    default:
        space_.iv[slot] = space_.iv[shared];
    }
}

void Poster::declare_constraints(const std::atomic<bool>& stop) {
    const Catalog& catalog = instance_.description.catalog;
    std::vector<bool> ties(model_.constraints.size());
    for (std::size_t position = 0; position < model_.constraints.size(); ++position) {
        const flatzinc::Constraint& constraint = model_.constraints[position];
        if (const std::string fault = signature_fault(model_, constraint); !fault.empty()) {
            throw Error(instance_.place(catalog.constraints[position].path) + ": " + fault);
        }
        const auto arguments = model_.elements(constraint.arguments);
        ties[position] = flatzinc::kind_of(constraint) == "bool2int" &&
                         arguments[0].is(Kind::variable) && arguments[1].is(Kind::variable);
    }
    // Of two ties to one integer, Gecode keeps the one that is posted last.
    for (const std::size_t position : order_) {
        if (ties[position]) {
            const auto arguments = model_.elements(model_.constraints[position].arguments);
            boolean_of_[arguments[1].variable()] = arguments[0].variable();
        }
    }
    for (std::size_t position = 0;
         position < model_.constraints.size() && !stop.load(std::memory_order_relaxed);
         ++position) {
        ConstraintDeclaration declaration = catalog.constraints[position];
        const auto variables = scope(position, false);
        declaration.scope.assign(variables.begin(), variables.end());
        recorder_.declare(std::move(declaration));
    }
}

/// Gecode posts a linear constraint on the Booleans behind its `bool2int` terms, if every term has
/// one, or all but one term that the sum can be equated with. Those Booleans are what it changes.
std::span<const VariableId> Poster::scope(std::size_t position, bool only_watched) {
    const flatzinc::Constraint& constraint = model_.constraints[position];
    const auto& ids = instance_.description.variable_ids;
    const std::vector<VariableId>& variables =
        instance_.description.catalog.constraints[position].scope;
    if (!flatzinc::kind_of(constraint).starts_with("int_lin_")) {
        return variables;
    }
    const auto arguments = model_.elements(constraint.arguments);
    const auto terms = model_.elements(arguments[1]);
    behind_.clear();
    std::size_t integers = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const VariableIndex index = terms[i].variable();
        if (!terms[i].is(Kind::variable)) {
            integers += terms[i].is(Kind::boolean) ? 0 : 2;
        } else if (boolean_of_[index] != flatzinc::no_variable) {
            behind_.push_back(ids[boolean_of_[index]]);
        } else {
            behind_.push_back(ids[index]);
            const std::int64_t weight = model_.elements(arguments[0])[i].payload;
            const bool equated = (weight == 1 || weight == -1) && arguments[2].payload == 0;
            const bool integer = model_.variables[index].type == VariableType::integer;
            integers += integer ? (equated ? 1 : 2) : 0;
        }
    }
    if (integers > 1) {
        return variables;
    }
    if (arguments.size() > 3 && arguments[3].is(Kind::variable)) {
        behind_.push_back(ids[arguments[3].variable()]);
    }
    if (!only_watched) {
        behind_.insert(behind_.end(), variables.begin(), variables.end());
    }
    std::erase(behind_, VariableId::none);
    std::sort(behind_.begin(), behind_.end());
    behind_.erase(std::unique(behind_.begin(), behind_.end()), behind_.end());
    return behind_;
}

ConstraintId Poster::post_all(const std::atomic<bool>& stop) {
    for (std::size_t turn = 0; turn < order_.size(); ++turn) {
        if (space_.failed() || stop.load(std::memory_order_relaxed)) {
            break;
        }
        fetch_ahead(turn);
        const std::size_t position = order_[turn];
        const ConstraintDeclaration& described =
            instance_.description.catalog.constraints[position];
        const auto post_it = [&] {
            guarded([&] { post(position); },
                    [&] { return instance_.place(described.path) + ": " + described.text; });
        };
        if (!Watchdog::guard(recorder_.sampler(), post_it)) {
            forget_actors(space_);
        }
        if (space_.failed()) {
            return ConstraintId{position};
        }
    }
    return ConstraintId::none;
}

/// The order jumps about the model, so each constraint would begin with a chain of cache misses.
void Poster::fetch_ahead(std::size_t turn) const {
    constexpr std::size_t lead = 4;
    if (turn + 2 * lead >= order_.size()) {
        return;
    }
    const auto& described = instance_.description.catalog.constraints;
    const std::size_t later = order_[turn + 2 * lead];
    __builtin_prefetch(&model_.constraints[later]);
    __builtin_prefetch(&described[later].scope);
    const std::size_t sooner = order_[turn + lead];
    __builtin_prefetch(model_.constraints[sooner].predicate.data());
    __builtin_prefetch(model_.elements(model_.constraints[sooner].arguments).data());
    __builtin_prefetch(described[sooner].scope.data());
}

void Poster::post(std::size_t position) {
    const flatzinc::Constraint& constraint = model_.constraints[position];
    recorder_.post(ConstraintId{position}, scope(position, true), space_, [&] {
        if (constraint.merged) {
            return;
        }
        // The registry has each of its constraints under this name too.
        const std::string_view kind = flatzinc::kind_of(constraint);
        Gecode::FlatZinc::ConExpr expression(std::string("gecode_").append(kind), nullptr, nullptr);
        expression.args = convert(constraint.arguments).release()->getArray();
        if (constraint.strength != flatzinc::Strength::unspecified) {
            constexpr std::array atoms{"", "bounds", "domain", "val"};
            expression.ann = new ast::Array(new ast::Atom(atoms.at(number(constraint.strength))));
        }
        if (const std::string_view reason = post_soundly(space_, kind, expression);
            !reason.empty()) {
            departures_.push_back({position, reason});
        }
    });
}

std::unique_ptr<ast::Node> Poster::convert(const flatzinc::Value& value) const {
    switch (value.kind) {
    case Kind::boolean:
        return std::make_unique<ast::BoolLit>(value.payload != 0);
    case Kind::integer:
        return std::make_unique<ast::IntLit>(narrow(value.payload));
    case Kind::real:
        return std::make_unique<ast::FloatLit>(value.real());
    case Kind::set:
        return set_literal(model_.set(value));
    case Kind::array: {
        auto array = std::make_unique<ast::Array>();
        array->a.reserve(value.size);
        for (const flatzinc::Value& element : model_.elements(value)) {
            array->a.push_back(convert(element).release());
        }
        return array;
    }
    case Kind::variable:
        break;
    default:
        throw Refusal("an argument is of a kind that Gecode does not take");
    }
    const int slot = slots_[value.variable()];
    switch (model_.variables[value.variable()].type) {
    case VariableType::boolean:
        return std::make_unique<ast::BoolVar>(slot);
    case VariableType::set:
        return std::make_unique<ast::SetVar>(slot);
    case VariableType::real:
        return std::make_unique<ast::FloatVar>(slot);
    default:
        return std::make_unique<ast::IntVar>(slot);
    }
}

} // namespace cptrace::gecode
