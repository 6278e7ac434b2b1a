#include <cptrace/solvers/reference/kernel/recorder.hpp>

#include <cptrace/schema/error.hpp>

namespace cptrace::reference {
namespace {

constexpr std::array families{SolverProfile::indexical, SolverProfile::event,
                              SolverProfile::explaining};
constexpr std::uint64_t runs_per_size_check = 1024;

/// The one event that says most about a reduction.
SolverEvents strongest_event(Range before, Range after) {
    return after.low > after.high      ? solver_event::dom
           : after.low == after.high   ? solver_event::val
           : after.low != before.low   ? solver_event::min
           : after.high != before.high ? solver_event::max
                                       : solver_event::dom;
}

} // namespace

std::string_view name(Family profile) {
    return name(families.at(number(profile)));
}

Family parse_profile(std::string_view text) {
    for (const Family profile : {Family::indexical, Family::event, Family::explaining}) {
        if (name(profile) == text) {
            return profile;
        }
    }
    throw Error("the reference solver has no profile named " + std::string(text));
}

Header make_header(Family profile, Level recorded) {
    using enum Port;
    constexpr PortSet search_ports{new_variable, new_constraint, post,    choice_point, back_to,
                                   solution,     failure,        restart, skipped,      annotation};
    Header header;
    header.solver = "reference";
    header.solver_version = CPTRACE_VERSION;
    header.profile = name(profile);
    header.level = recorded;
    header.depth_first = profile != Family::explaining;
    if (recorded != Level::none) {
        header.sampled = true;
        header.ports = search_ports | PortSet{remove};
        if (recorded == Level::full) {
            header.ports = header.ports | propagation_ports | PortSet{Port::level};
        }
        header.ports = header.ports - absent_ports(families.at(number(profile))) -
                       (header.depth_first ? PortSet{} : PortSet{restart, skipped});
    }
    return header;
}

Header make_strategy_header(Level recorded) {
    Header header = make_header(Family::event, recorded);
    header.profile = name(SolverProfile::generic);
    return header;
}

Recorder::Recorder(Family profile, Recording recording)
    : profile_(profile), recording_(std::move(recording)), emitter_(recording_.emitter),
      level_(emitter_ != nullptr ? recording_.level : Level::none),
      outermost_(recording_.outer != nullptr ? recording_.outer->outermost_ : this),
      outer_variables_(outermost_->variables_.size()) {
    if (level_ != Level::none && !is_nested()) {
        sampler_.start(*emitter_);
    }
}

Recorder::~Recorder() {
    // With no trace the ids can be used again, so memory does not grow with each nested search.
    if (level_ == Level::none) {
        outermost_->variables_.resize(outer_variables_);
    }
}

void Recorder::add_variable(VariableDeclaration declaration) {
    outermost_->variables_.push_back(static_cast<Var>(ids_.size()));
    ids_.push_back(static_cast<VariableId>(outermost_->variables_.size() - 1));
    if (level_ != Level::none) {
        emitter_->new_variable(std::move(declaration));
    }
}

ConstraintId Recorder::declare(ConstraintDeclaration declaration) {
    if (level_ != Level::none) {
        emitter_->new_constraint(std::move(declaration));
    }
    return ConstraintId{outermost_->constraints_++};
}

void Recorder::reduce(ConstraintId constraint, Var x, Ranges removed, Range before, Range after,
                      Extra reason) {
    if (!full()) {
        return;
    }
    const Sampler::Aside aside(sampler());
    const SolverEvents raised = profile_ == Family::indexical ? events_raised(before, after)
                                                              : strongest_event(before, after);
    if (profile_ == Family::explaining || !reason.text.empty()) {
        emitter_->reduce_by(constraint, id(x), removed, raised, std::move(reason));
    } else {
        emitter_->reduce(constraint, id(x), removed, raised);
    }
}

void Recorder::conclude(ConstraintId id, Outcome outcome, bool just_posted) {
    if (!full()) {
        return;
    }
    sampler().enter(Activity::tracing);
    if (outcome == Outcome::failed) {
        return emitter_->reject(id);
    }
    if (outcome == Outcome::entailed && just_posted && profile_ == Family::indexical) {
        emitter_->entail(id);
    } else {
        emitter_->suspend(id);
    }
    if (++runs_ % runs_per_size_check == 0) {
        check_size();
    }
}

void Recorder::remove(ConstraintId id) {
    if (level_ != Level::none) {
        emitter_->remove(id);
    }
}

void Recorder::restore(Var x, Ranges values) {
    if (full()) {
        emitter_->restore(id(x), values);
    }
}

NodeId Recorder::choice_point(std::uint64_t alternatives) {
    has_nodes_ = true;
    // A trace says 0 for a number that it cannot hold.
    return level_ == Level::none
               ? NodeId::none
               : emitter_->choice_point(alternatives <= UINT32_MAX ? alternatives : 0);
}

void Recorder::solution(const Objective& objective) {
    has_nodes_ = true;
    if (level_ != Level::none) {
        emitter_->solution(objective);
    }
}

void Recorder::failure() {
    has_nodes_ = true;
    if (level_ != Level::none) {
        emitter_->failure();
    }
}

void Recorder::skipped() {
    if (level_ != Level::none) {
        emitter_->skipped();
    }
}

void Recorder::back_to(NodeId node) {
    if (level_ != Level::none) {
        emitter_->back_to(node);
    }
}

void Recorder::restart(NodeId node) {
    if (level_ != Level::none) {
        emitter_->restart(node);
    }
}

void Recorder::annotation(std::string name, Stage stage, std::int64_t value) {
    if (level_ != Level::none) {
        emitter_->annotation(std::move(name), stage, value);
    }
}

void Recorder::check_size() {
    if (emitter_->bytes() > recording_.max_size) {
        level_ = Level::search;
        emitter_->level(level_);
        if (recording_.on_drop) {
            recording_.on_drop();
        }
    }
}

} // namespace cptrace::reference
