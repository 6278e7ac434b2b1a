#include <cptrace/solvers/gecode/recorder.hpp>

#include <cptrace/solvers/gecode/fixpoint.hpp>

namespace cptrace::gecode {
namespace {

constexpr std::uint32_t word_bits = 64;

constexpr PortSet search_ports{
    Port::new_variable, Port::new_constraint, Port::post,    Port::choice_point, Port::back_to,
    Port::solution,     Port::failure,        Port::restart, Port::skipped,      Port::annotation};
constexpr PortSet full_ports = search_ports | PortSet{Port::reduce, Port::suspend, Port::entail,
                                                      Port::reject, Port::awake,   Port::level};

/// Charges the time of a scope to the tracer, and what follows to the search.
class Tracing {
public:
    explicit Tracing(Sampler& sampler) : sampler_(sampler) { sampler.enter(Activity::tracing); }
    Tracing(const Tracing&) = delete;
    Tracing& operator=(const Tracing&) = delete;
    ~Tracing() { sampler_.enter(Activity::search); }

private:
    Sampler& sampler_;
};

} // namespace

Header header_at(Level level) {
    Header header;
    header.solver = "gecode";
    header.solver_version = GECODE_VERSION;
    header.profile = "gecode";
    header.level = level;
    if (level != Level::none) {
        header.ports = level == Level::full ? full_ports : search_ports;
        header.sampled = true;
    }
    header.depth_first = true;
    return header;
}

Recorder::Recorder(Emitter& emitter, Level level, std::uint64_t max_size,
                   std::function<void()> on_drop)
    : emitter_(emitter), level_(level), mirror_(emitter), max_size_(max_size),
      on_drop_(std::move(on_drop)) {}

void Recorder::declare_sources(const Catalog& catalog) {
    if (level_ != Level::none) {
        emitter_.add_sources(catalog);
    }
}

void Recorder::declare(const OpenVariable& variable, VariableDeclaration declaration) {
    if (level_ == Level::full) {
        mirror_.add(variable, declaration.domain);
    }
    if (level_ != Level::none) {
        emitter_.new_variable(std::move(declaration));
    }
}

void Recorder::declare(ConstraintDeclaration declaration) {
    count_words_.push_back(static_cast<std::uint32_t>(words_.size()));
    words_.push_back(0);
    if (level_ != Level::none) {
        emitter_.new_constraint(std::move(declaration));
    }
}

Recorder::Owner Recorder::post(ConstraintId constraint, std::span<const VariableId> watched,
                               Gecode::Space& space, const std::function<void()>& post) {
    sampler_.enter(Activity::posting, constraint);
    post();
    sampler_.enter(Activity::tracing);

    const Owner owner = watch(constraint, watched);
    const std::size_t created = next_propagator_id(space) - owners_.size();
    adopt(owner, next_propagator_id(space));
    words_[count_words_[number(constraint)]] = created;
    if (level_ != Level::none) {
        emitter_.post(constraint);
    }
    if (level_ == Level::full && space.failed()) {
        emitter_.reject(constraint);
    } else if (level_ == Level::full) {
        report_reductions(owner);
        if (created > 0) {
            emitter_.suspend(constraint);
        } else {
            emitter_.entail(constraint);
        }
    }
    return owner;
}

bool Recorder::has_unrecorded(Gecode::Space& space, std::span<const OpenVariable> variables) const {
    return space.failed() || next_propagator_id(space) != owners_.size() ||
           std::any_of(variables.begin(), variables.end(), [this](const OpenVariable& variable) {
               return level_ == Level::full && mirror_.change_of(variable.id);
           });
}

void Recorder::find_decisions(Reason reason, const Owner& owner, Gecode::Space& space,
                              const OpenVariables& variables) {
    const Tracing tracing(sampler_);
    const std::size_t created = next_propagator_id(space) - owners_.size();
    adopt(owner, next_propagator_id(space));
    if (level_ != Level::full || space.failed()) {
        return;
    }
    if (created > 0) {
        const std::size_t word = count_words_[number(owner.constraint)];
        set_word(word, words_[word] + created);
    }
    for (const OpenVariable& variable : variables.list()) {
        if (std::optional<Decision> decision = mirror_.change_of(variable.id)) {
            decision->reason = reason;
            const ConstraintId id = emitter_.new_decision(*decision);
            emitter_.post(id);
            mirror_.update(id, variable.id);
            emitter_.entail(id);
        }
    }
}

Recorder::Owner Recorder::watch(ConstraintId constraint, std::span<const VariableId> variables) {
    if (level_ != Level::full) {
        return {constraint};
    }
    const auto size = static_cast<std::uint32_t>(variables.size());
    if (size > longest_plain_scope) {
        scopes_.push_back(static_cast<VariableId>(words_.size()));
        words_.resize(words_.size() + size / word_bits, UINT64_MAX);
        words_.push_back((std::uint64_t{1} << (size % word_bits)) - 1);
    }
    const Owner owner{constraint, static_cast<std::uint32_t>(scopes_.size()), size};
    scopes_.insert(scopes_.end(), variables.begin(), variables.end());
    return owner;
}

void Recorder::report_open_reductions(const Owner& owner) {
    std::size_t word = number(scopes_[owner.first - 1]);
    for (std::uint32_t done = 0; done < owner.size; done += word_bits, ++word) {
        const VariableId* const variables = &scopes_[owner.first + done];
        std::uint64_t open = words_[word];
        for (std::uint64_t left = open; left != 0; left &= left - 1) {
            const int bit = std::countr_zero(left);
            mirror_.update(owner.constraint, variables[bit]);
            open ^= std::uint64_t{mirror_.fixed(variables[bit])} << static_cast<unsigned>(bit);
        }
        if (open != words_[word]) {
            set_word(word, open);
        }
    }
}

ConstraintId Recorder::before_decision(const Decision& decision) {
    if (log_ != nullptr) {
        log_->decision(decision);
    }
    if (level_ == Level::none) {
        return ConstraintId::none;
    }
    const Tracing tracing(sampler_);
    const ConstraintId id = emitter_.new_decision(decision);
    emitter_.post(id);
    return id;
}

void Recorder::after_decision(ConstraintId id, VariableId variable, Gecode::Space& space) {
    const Tracing tracing(sampler_);
    // A strict bound on a float leaves a propagator behind.
    const bool stays = next_propagator_id(space) != owners_.size();
    if (stays) {
        adopt(watch(id, {&variable, 1}), next_propagator_id(space));
    }
    if (level_ != Level::full) {
        return;
    }
    if (space.failed()) {
        return emitter_.reject(id);
    }
    mirror_.update(id, variable);
    if (stays) {
        emitter_.suspend(id);
    } else {
        emitter_.entail(id);
    }
}

NodeId Recorder::choice_point(unsigned alternatives) {
    const Tracing tracing(sampler_);
    check_size();
    return log_ != nullptr         ? log_->choice_point(alternatives)
           : level_ == Level::none ? NodeId::none
                                   : emitter_.choice_point(alternatives);
}

void Recorder::solution(const Objective& objective) {
    if (log_ != nullptr) {
        log_->leaf(Port::solution, objective);
    } else if (level_ != Level::none) {
        emitter_.solution(objective);
    }
}

void Recorder::failure() {
    if (log_ != nullptr) {
        log_->leaf(Port::failure);
    } else if (level_ != Level::none) {
        const Tracing tracing(sampler_);
        emitter_.failure();
    }
}

void Recorder::skipped() {
    if (log_ != nullptr) {
        log_->leaf(Port::skipped);
    } else if (level_ != Level::none) {
        emitter_.skipped();
    }
}

void Recorder::annotation(std::string name, std::int64_t value) {
    if (log_ != nullptr) {
        log_->completion(value);
    } else if (level_ != Level::none) {
        emitter_.annotation(std::move(name), Stage::mark, value);
    }
}

void Recorder::saving(Saving how) {
    if (level_ != Level::none && how != Saving::copy) {
        const Tracing tracing(sampler_);
        emitter_.annotation(std::string(saving_annotation), Stage::mark, number(how));
    }
}

Recorder::Mark Recorder::mark() {
    marked_ = true;
    return {mirror_.mark(), trail_.size()};
}

void Recorder::back_to(NodeId node, const Mark& mark, OpenVariables& variables) {
    if (log_ != nullptr) {
        log_->back_to(node);
    } else if (level_ != Level::none) {
        const Tracing tracing(sampler_);
        emitter_.back_to(node);
        restore(mark, variables);
    }
}

void Recorder::restart(NodeId node, const Mark& mark, OpenVariables& variables) {
    if (level_ != Level::none) {
        const Tracing tracing(sampler_);
        emitter_.restart(node);
        restore(mark, variables);
    }
}

void Recorder::restore(const Mark& mark, OpenVariables& variables) {
    if (level_ == Level::full) {
        mirror_.undo(mark.mirror);
        for (; trail_.size() > mark.trail; trail_.pop_back()) {
            words_[trail_.back().first] = trail_.back().second;
        }
    }
    attach(variables);
}

void Recorder::attach(OpenVariables& variables) {
    if (level_ == Level::full) {
        mirror_.attach(variables);
    } else {
        variables = {};
    }
}

bool Recorder::drop_level() {
    if (level_ != Level::full) {
        return false;
    }
    level_ = Level::search;
    emitter_.level(level_);
    return true;
}

void Recorder::check_size() {
    if (level_ == Level::full && emitter_.bytes() > max_size_ && drop_level()) {
        on_drop_();
    }
}

} // namespace cptrace::gecode
