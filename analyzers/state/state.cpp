#include <cptrace/analyzers/state/state.hpp>

#include <algorithm>
#include <cstring>
#include <deque>

namespace cptrace {
namespace {

/// Takes the events of one path, so it never has to undo any.
class StateBuilder final : public Analyzer {
public:
    StateBuilder(const Catalog& catalog, const StateOptions& options, Moment moment)
        : catalog_(catalog), options_(options), variables_(catalog.variables.size()),
          constraints_(catalog.constraints.size()) {
        state_.moment = moment;
        for (const VariableId id : options.variables) {
            variables_.at(number(id)).watched = true;
        }
    }

    [[nodiscard]] PortSet needs() const override { return {Port::reduce}; }

    void consume(const EventBatch& batch) override {
        EventNumber now = batch.first_event;
        for (const Event& event : batch.events) {
            if (event.port == Port::reduce || event.port == Port::restore) {
                change_domain(batch, event, now);
            } else if (event.port == Port::new_variable) {
                declare(event.variable);
            } else if (constraint_ports.contains(event.port)) {
                change_constraint(event, now);
            } else if (node_ports.contains(event.port)) {
                pass_node(event, now);
            } else if (event.port == Port::restart) {
                state_.depth = 0;
            }
            state_.port = event.port;
            ++now;
        }
    }

    State result() && {
        for (Variable& variable : variables_) {
            if (variable.stretch != stretch_ || variable.at.before == variable.at.domain) {
                variable.at.before.reset();
            }
        }
        for (auto& [name, optional] : optionals_of(catalog_)) {
            const auto presence = [&, &of = optional](bool before) {
                return of.presence(*values_of(of.value, before), values_of(of.occurs, before));
            };
            state_.optionals[name] = {optional, presence(false), presence(true)};
        }
        for (Variable& variable : variables_) {
            if (const RangeSet& left = variable.at.domain.values;
                left.is_single() && catalog_.find(variable.at.id)->takes_terms()) {
                state_.terms[catalog_.name(variable.at.id)] =
                    catalog_.value_text(variable.at.id, left.min());
            }
            if (variable.at.id != VariableId::none &&
                (variable.watched || options_.variables.empty())) {
                state_.variables.push_back(std::move(variable.at));
            }
        }
        for (auto& [at, stretch] : constraints_) {
            at.before = stretch == stretch_ ? at.before : at.status;
            if (at.id != ConstraintId::none) {
                state_.constraints.push_back(at);
            }
        }
        state_.history.assign(std::move_iterator(history_.begin()),
                              std::move_iterator(history_.end()));
        state_.history_gap = state_.history.size();
        state_.history.insert(state_.history.end(), std::move_iterator(latest_history_.begin()),
                              std::move_iterator(latest_history_.end()));
        return std::move(state_);
    }

private:
    struct Variable {
        VariableAt at;
        /// The stretch between two nodes in which `at.before` was saved.
        std::uint64_t stretch = 0;
        bool watched = false;
    };

    struct Constraint {
        ConstraintAt at;
        std::uint64_t stretch = 0;
    };

    /// Now, or at the parent. Null for no variable.
    [[nodiscard]] const RangeSet* values_of(VariableId id, bool before) const {
        if (id == VariableId::none) {
            return nullptr;
        }
        const VariableAt& at = variables_[number(id)].at;
        return at.id == VariableId::none ? &catalog_.find(id)->domain.values
               : before && at.before     ? &at.before->values
                                         : &at.domain.values;
    }

    /// A variable may have been declared on another branch, so its first change declares it too.
    Variable* declare(VariableId id) {
        if (number(id) >= variables_.size()) {
            return nullptr;
        }
        Variable& variable = variables_[number(id)];
        if (variable.at.id == VariableId::none) {
            variable.at = {id, catalog_.find(id)->domain};
        }
        return &variable;
    }

    void change_domain(const EventBatch& batch, const Event& event, EventNumber now) {
        Variable* variable = declare(event.variable);
        if (variable == nullptr) {
            return;
        }
        if (variable->stretch != stretch_) {
            variable->stretch = stretch_;
            variable->at.before = variable->at.domain;
        }
        const Ranges values = batch.values(event);
        apply_change(variable->at.domain, event.port, event.change(), values);
        if (!variable->watched) {
            return;
        }
        const std::uint64_t first_half = options_.most_history / 2;
        (history_.size() < first_half ? history_ : latest_history_)
            .push_back({now, NodeId::none, event.port, event.change(), event.variable,
                        RangeSet({values.begin(), values.end()}), variable->at.domain,
                        event.constraint()});
        if (latest_history_.size() > options_.most_history - first_half) {
            latest_history_.pop_front();
            ++state_.history_left_out;
        }
    }

    void change_constraint(const Event& event, EventNumber now) {
        const ConstraintId id = event.constraint();
        const auto is_it = [id](const PathDecision& decision) { return decision.id == id; };
        if (const std::optional<PathDecision> decision = decision_of(catalog_, event, now)) {
            state_.decisions.push_back(*decision);
        } else if (event.port == Port::remove) {
            std::erase_if(state_.decisions, is_it);
        } else if (event.port == Port::reject) {
            const auto found =
                std::find_if(state_.decisions.begin(), state_.decisions.end(), is_it);
            state_.rejected = found == state_.decisions.end() ? PathDecision{id} : *found;
        }
        if (number(id) >= constraints_.size()) {
            return;
        }
        auto& [at, stretch] = constraints_[number(id)];
        at = {id, status_after(event.port).value_or(at.status),
              stretch == stretch_ ? at.before : at.status,
              at.derived || (event.port == Port::post && event.extra != 0)};
        stretch = stretch_;
    }

    void pass_node(const Event& event, EventNumber now) {
        if (event.port == Port::skipped) {
            return;
        }
        const auto lead_here = [&](auto& list) {
            for (auto each = list.rbegin(); each != list.rend() && each->node == NodeId::none;
                 ++each) {
                each->node = event.node();
            }
        };
        lead_here(state_.decisions);
        lead_here(history_);
        lead_here(latest_history_);
        if (now != state_.moment.event) {
            state_.parent = event.node();
            state_.rejected = {};
            ++state_.depth;
            ++stretch_;
        }
    }

    const Catalog& catalog_;
    const StateOptions& options_;
    State state_;
    std::vector<Variable> variables_;
    std::vector<Constraint> constraints_;
    std::deque<DomainChange> history_;
    std::deque<DomainChange> latest_history_;
    std::uint64_t stretch_ = 1;
};

} // namespace

const VariableAt* variable_at(const State& state, VariableId id) {
    const auto found = std::partition_point(state.variables.begin(), state.variables.end(),
                                            [id](const VariableAt& each) { return each.id < id; });
    return found != state.variables.end() && found->id == id ? &*found : nullptr;
}

std::string current_text(const Catalog& catalog, const State& state, ConstraintId id) {
    constexpr std::size_t longest = 400;
    const auto in_name = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    };
    std::string text = catalog.find(id)->text;
    bool quoted = false;
    // A term may have variables in turn, so it is read again. The budget ends a cycle of them.
    for (std::size_t at = 0, budget = longest; at < text.size() && budget > 0; ++at) {
        quoted = quoted != (text[at] == '\'');
        if (quoted || !in_name(text[at]) || (at > 0 && in_name(text[at - 1]))) {
            continue;
        }
        const std::string word(text.begin() + at,
                               std::find_if_not(text.begin() + at, text.end(), in_name));
        const auto term = state.terms.find(word);
        if (term != state.terms.end() && text.size() < longest) {
            // A term with an operator needs brackets, unless it is a whole argument.
            const bool plain = term->second.find_first_of("+-*/=<>:; ") == std::string::npos ||
                               (at > 0 && std::strchr("([,|", text[at - 1]) != nullptr &&
                                std::strchr(")],|", text[at + word.size()]) != nullptr);
            text.replace(at--, word.size(), plain ? term->second : "(" + term->second + ")");
            --budget;
        }
    }
    return text;
}

std::vector<ConstraintAt> held_constraints(const State& state, bool only_new) {
    std::vector<ConstraintAt> held;
    std::ranges::copy_if(
        state.constraints, std::back_inserter(held),
        [&](const ConstraintAt& each) { return each.is_held() && (!only_new || each.is_new()); });
    return held;
}

State read_state(PathReader& reader, const Path& path, const StateOptions& options) {
    StateBuilder builder(reader.source().catalog(), options, path.moment);
    reader.replay(path, builder);
    return std::move(builder).result();
}

} // namespace cptrace
