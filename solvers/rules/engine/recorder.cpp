#include <cptrace/solvers/rules/engine/recorder.hpp>

#include <cptrace/solvers/rules/engine/store.hpp>
#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace::rules {
namespace {

constexpr std::size_t longest_text = 200;
constexpr std::size_t most_premises = 200;

} // namespace

Header make_header(const Program& program, Level recorded) {
    using enum Port;
    Header header;
    header.solver = "rules";
    header.solver_version = CPTRACE_VERSION;
    header.level = recorded;
    header.depth_first = true;
    header.model = program.files.front().name;
    header.options = {{"query", program.files.back().text}};
    header.sampled = true;
    header.ports = {new_constraint, choice_point, back_to, solution, failure};
    if (recorded == Level::full) {
        header.ports = header.ports | PortSet{new_variable, post,   remove, reduce,     suspend,
                                              entail,       reject, awake,  Port::level};
    }
    return header;
}

Recorder::Recorder(const Program& program, Emitter& emitter, Level level, std::uint64_t max_size,
                   std::function<void()> on_drop)
    : program_(program), emitter_(emitter), full_(level == Level::full), max_size_(max_size),
      on_drop_(std::move(on_drop)) {
    for (const SourceFile& file : program.files) {
        emitter.add_file(file);
    }
    for (const Predicate& predicate : program.predicates) {
        const bool constraint = predicate.sort == Predicate::Sort::constraint;
        predicate_frames_.push_back(constraint ? frame_of(predicate.place) : FrameId::none);
    }
    for (const Rule& rule : program.rules) {
        declare_rule(rule.name, rule.kind, rule.place);
    }
    declare_rule("", "query", program.query.place);
    sampler_.start(emitter);
}

FrameId Recorder::frame_of(const Place& place) {
    return emitter_.add_frame({.span = {FileId{place.file}, place.line, 1, place.last_line, 1}});
}

void Recorder::declare_rule(const std::string& name, std::string_view kind, const Place& place) {
    rule_frames_.push_back(frame_of(place));
    const std::string text = kind == "query" ? "the query"
                             : name.empty()  ? fmt::format("a {} rule", kind)
                                             : "rule " + name;
    const ConstraintId id =
        emitter_.new_constraint({kind == "query" ? "query" : fmt::format("rule:{}", kind),
                                 text,
                                 name,
                                 {},
                                 Origin::model,
                                 rule_frames_.back()});
    if (full_) {
        emitter_.post(id);
        emitter_.suspend(id);
    }
}

void Recorder::declare(Term variable, const std::string& name) {
    if (full_) {
        variables_[variable[Variable::serial].value()] =
            emitter_.new_variable({name, VariableType::term, {{any_term}}, name.starts_with('_')});
        names_.push_back(name);
        equations_.emplace_back();
        ++declarations_;
    }
}

VariableId Recorder::id_of(Term variable) {
    const std::int64_t serial = variable[Variable::serial].value();
    if (!variables_.contains(serial)) {
        declare(variable, fmt::format("_G{}", names_.size()));
    }
    return variables_.at(serial);
}

std::string Recorder::text_of(Term term, std::vector<VariableId>& scope, bool quoted) {
    const auto name = [&](Term variable) {
        const VariableId id = id_of(variable);
        if (std::ranges::count(scope, id) == 0) {
            scope.push_back(id);
        }
        return names_[number(id)];
    };
    return term_text(program_.atoms, term,
                     {.quoted = quoted, .most_length = longest_text, .name_variable = name});
}

/// Comes before each change to the state. Returns whether to report it.
bool Recorder::prepare() {
    announce_choices();
    if (full_ && (declarations_ > most_declarations || premises_.size() > 4 * most_declarations ||
                  emitter_.bytes() > max_size_)) {
        full_ = false;
        emitter_.level(Level::search);
        on_drop_();
    }
    return full_;
}

void Recorder::end_attempt() {
    if (attempted_ != ConstraintId::none) {
        emitter_.suspend(std::exchange(attempted_, ConstraintId::none));
    }
}

/// The equations that bind these variables, and then the variables in their values.
void Recorder::add_bindings(std::span<const VariableId> scope,
                            std::vector<ConstraintId>& premises) {
    for (const VariableId variable : scope) {
        const Traced& equation = equations_[number(variable)];
        if (equation.id != ConstraintId::none && premises.size() < most_premises &&
            std::ranges::count(premises, equation.id) == 0) {
            premises.push_back(equation.id);
            add_bindings(equation.scope, premises);
        }
    }
}

/// The same for the bound variables in the first nodes of a term, which its text shows as values.
void Recorder::add_bindings_in(Term term, std::vector<ConstraintId>& premises) {
    std::vector<Term> nodes{term};
    for (std::size_t at = 0; at < nodes.size() && at < longest_text; ++at) {
        const Term node = nodes[at];
        if (node.is_compound()) {
            nodes.insert(nodes.end(), node.cells(),
                         node.cells() + std::min(node.size(), longest_text));
        } else if (node.is_variable() && node[Variable::value]) {
            nodes.push_back(node[Variable::value]);
            if (const auto found = variables_.find(node[Variable::serial].value());
                found != variables_.end()) {
                add_bindings({&found->second, 1}, premises);
            }
        }
    }
}

/// Declares and posts what a rule's body or the query brings.
ConstraintId Recorder::enter(Term cause, Term term, ConstraintDeclaration declaration) {
    std::vector<ConstraintId> explanation{rule_of(cause)};
    if (const std::size_t firing = cause.value() >> rule_bits; firing > 0) {
        explanation.insert(explanation.end(), premises_[firing - 1].begin(),
                           premises_[firing - 1].end());
    }
    add_bindings_in(term, explanation);
    declaration.origin = std::exchange(at_branch_, false) ? Origin::search : Origin::solver;
    ++declarations_;
    const ConstraintId id = emitter_.new_constraint(std::move(declaration));
    emitter_.derive(id, std::move(explanation));
    return id;
}

void Recorder::switch_to(std::size_t serial, bool active) {
    constraints_[serial].active = active;
    if (!nodes_.empty()) {
        switches_.push_back(serial);
    }
}

void Recorder::post(Term cause, Term held, Term term) {
    const Sampler::Aside aside(sampler_);
    if (!prepare()) {
        return;
    }
    const Predicate& predicate = Held::predicate_of(held);
    Traced& traced = constraints_.emplace_back(Traced{.active = true});
    std::string text = text_of(term, traced.scope);
    traced.id = enter(cause, term,
                      {.kind = program_.indicator(predicate),
                       .text = std::move(text),
                       .scope = traced.scope,
                       .path = predicate_frames_[predicate.number]});
}

/// A constraint may wake while a rule that it fired is still running. It is then active already.
void Recorder::awake(Term held, Term variable) {
    const Sampler::Aside aside(sampler_);
    const std::size_t serial = held[Held::serial].value();
    if (!prepare() || constraints_[serial].active) {
        return;
    }
    switch_to(serial, true);
    const auto found = variables_.find(variable[Variable::serial].value());
    const bool known =
        found != variables_.end() && equations_[number(found->second)].id != ConstraintId::none;
    emitter_.awake(constraints_[serial].id, known ? found->second : VariableId::none,
                   known ? solver_event::val : 0);
}

void Recorder::suspend(Term held) {
    const Sampler::Aside aside(sampler_);
    const std::size_t serial = held[Held::serial].value();
    if (prepare() && constraints_[serial].active) {
        switch_to(serial, false);
        emitter_.suspend(constraints_[serial].id);
    }
}

void Recorder::attempt(const Rule& rule) {
    sampler_.enter(Activity::tracing);
    if (prepare()) {
        at_branch_ = false;
        emitter_.awake(attempted_ = ConstraintId{rule.number});
    }
    serve(cause_of(rule));
}

Term Recorder::firing(const Rule& rule, std::span<const Term> heads) {
    const Sampler::Aside aside(sampler_);
    const ConstraintId id{rule.number};
    // A guard that did something has ended the attempt.
    if (attempted_ != id && !prepare()) {
        return cause_of(rule);
    }
    if (std::exchange(attempted_, ConstraintId::none) != id) {
        emitter_.awake(id);
    }
    std::vector<ConstraintId>& premises = premises_.emplace_back();
    for (const Term held : heads) {
        premises.push_back(constraints_[held[Held::serial].value()].id);
    }
    emitter_.fire(id, premises);
    for (const Term held : heads) {
        const Traced& traced = constraints_[held[Held::serial].value()];
        add_bindings(traced.scope, premises);
        if (!Held::alive(held)) {
            emitter_.remove_by(traced.id, id);
        }
    }
    return Term::small(std::ssize(premises_) << rule_bits | rule.number);
}

void Recorder::binding(Term cause, Term variable) {
    const Sampler::Aside aside(sampler_);
    const auto found = variables_.find(variable[Variable::serial].value());
    if (found == variables_.end() || !prepare()) {
        return;
    }
    const VariableId id = found->second;
    Traced equation{.scope = {id}};
    std::string value = text_of(variable, equation.scope);
    equation.id = enter(cause, variable,
                        {.kind = "=/2",
                         .text = names_[number(id)] + " = " + value,
                         .scope = equation.scope,
                         .path = rule_frames_[number(rule_of(cause))]});
    const auto [term, added] = terms_.try_emplace(std::move(value));
    if (added) {
        term->second = emitter_.add_enumeration({term->first});
    }
    const RangeSet others =
        RangeSet{any_term} - RangeSet{{number(term->second), number(term->second)}};
    emitter_.reduce(equation.id, id, others.ranges(), solver_event::val, {equation.id});
    emitter_.entail(equation.id);
    equations_[number(id)] = std::move(equation);
    bindings_.push_back(id);
}

void Recorder::cut_choices(std::size_t count) {
    choices_.resize(count);
    nodes_.resize(std::min(nodes_.size(), count));
}

void Recorder::announce_choices() {
    end_attempt();
    while (nodes_.size() < choices_.size()) {
        nodes_.push_back({emitter_.choice_point(), bindings_.size(), switches_.size()});
        at_branch_ = choices_[nodes_.size() - 1];
    }
}

void Recorder::failure(Term cause, Term goal, bool quoted) {
    const Sampler::Aside aside(sampler_);
    if (prepare()) {
        std::vector<VariableId> unbound;
        emitter_.reject(enter(cause, goal,
                              {.kind = "fail/0",
                               .text = text_of(goal, unbound, quoted),
                               .path = rule_frames_[number(rule_of(cause))]}));
    }
    emitter_.failure();
}

void Recorder::solution() {
    announce_choices();
    emitter_.solution();
}

void Recorder::back_to_latest() {
    end_attempt();
    if (nodes_.size() < choices_.size()) {
        return;
    }
    const Node& node = nodes_.back();
    for (; bindings_.size() > node.bindings; bindings_.pop_back()) {
        equations_[number(bindings_.back())] = {};
    }
    for (; switches_.size() > node.switches; switches_.pop_back()) {
        constraints_[switches_.back()].active ^= true;
    }
    emitter_.back_to(node.id);
    at_branch_ = choices_[nodes_.size() - 1];
}

void Recorder::finish() {
    end_attempt();
    sampler_.stop();
}

} // namespace cptrace::rules
