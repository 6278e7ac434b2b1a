#include <cptrace/analyzers/why/why.hpp>

#include <cptrace/analyzers/why/folding.hpp>
#include <cptrace/analyzers/why/slicer.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/schema/naming.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace cptrace {
namespace {

class Logger final : public Analyzer {
public:
    [[nodiscard]] PortSet needs() const override { return {Port::reduce}; }
    void consume(const EventBatch& batch) override {
        EventNumber number = batch.first_event;
        for (const Event& event : batch.events) {
            log.add(batch, event, number++);
            last_port = event.port;
        }
    }

    PathLog log{true};
    Port last_port = Port::annotation;
};

/// Sets the outcome and the subject of a question about a variable.
void examine(Why& why, const Question& question, const Rewinder& path) {
    why.subject = path.lost(question.variable);
    why.outcome = why.subject.empty() ? Why::Outcome::present : Why::Outcome::removed;
    if (!question.value) {
        return;
    }
    const RangeSet value{{*question.value, *question.value}};
    why.subject = {question.variable, why.subject.gone & value, why.subject.required & value};
    if (why.subject.empty()) {
        const Domain& now = path.domains().now[number(question.variable)];
        why.outcome =
            now.values.contains(*question.value) ? Why::Outcome::present : Why::Outcome::never;
        why.subject.gone = value;
    }
}

/// The latest that was posted on the path, of this label or text. Spaces do not count.
ConstraintId posted_constraint(const Catalog& catalog, const Rewinder& path, std::string wanted) {
    std::erase(wanted, ' ');
    for (std::size_t position = path.position(); position-- > 0;) {
        const Event& event = path.at(position).event;
        if (event.port == Port::post && catalog.find(event.constraint()) != nullptr) {
            std::string text = catalog.find(event.constraint())->text;
            std::erase(text, ' ');
            if (text == wanted || label(event.constraint()) == wanted) {
                return event.constraint();
            }
        }
    }
    throw Error(fmt::format(
        "no constraint {} was posted on the way there. `cptrace state` lists them.", wanted));
}

/// The key of every decision.
constexpr std::uint64_t decision_step = kept_step - 1;

/// Equal for the steps of one line, or of one constraint that has no line.
class StepKeys {
public:
    explicit StepKeys(const Catalog& catalog) : catalog_(catalog) {}

    std::uint64_t of(const WhyStep& step) {
        if (step.kind == WhyStep::Kind::decision) {
            return decision_step;
        }
        const ConstraintDeclaration* constraint = catalog_.find(step.constraint);
        const bool folds =
            step.kind == WhyStep::Kind::reduction || step.kind == WhyStep::Kind::derivation;
        if (!folds || constraint == nullptr) {
            return kept_step;
        }
        const auto [entry, added] = keys_.try_emplace(step.constraint, number(step.constraint));
        if (const auto span = added ? catalog_.user_span(constraint->path) : std::nullopt) {
            entry->second =
                lines_.try_emplace({span->file, span->line}, entry->second).first->second;
        }
        return entry->second;
    }

private:
    const Catalog& catalog_;
    std::unordered_map<ConstraintId, std::uint64_t> keys_;
    std::map<std::pair<FileId, std::uint32_t>, std::uint64_t> lines_;
};

std::uint64_t decisions_among(std::span<const std::uint64_t> keys) {
    return static_cast<std::uint64_t>(std::ranges::count(keys, decision_step));
}

/// Takes the steps latest first, and keeps those that are in no fold.
class StepKeeper {
public:
    StepKeeper(std::span<const std::uint64_t> keys, std::vector<Fold> folds)
        : keys_(keys), folds_(std::move(folds)), left_(keys.size()) {}

    void add(WhyStep&& step) {
        const std::size_t position = --left_;
        if (folds_.empty() || position >= folds_.back().steps.end) {
            steps.push_back(std::move(step));
        } else if (const Fold fold = folds_.back(); position == fold.steps.first) {
            const auto own = keys_.subspan(position, fold.steps.end - position);
            std::set<std::uint64_t> lines(own.begin(), own.end());
            lines.erase(decision_step);
            steps.push_back({.kind = WhyStep::Kind::folded,
                             .event = step.event,
                             .node = step.node,
                             .count = own.size(),
                             .repeats = fold.repeats,
                             .decisions = decisions_among(own)});
            for (const std::uint64_t key : lines) {
                steps.back().samples.push_back(ConstraintId{key});
            }
            folds_.pop_back();
        }
    }

    std::vector<WhyStep> steps;

private:
    std::span<const std::uint64_t> keys_;
    std::vector<Fold> folds_;
    std::size_t left_;
};

void list_names(Why& why, const Slicer& slicer, const Catalog& catalog) {
    const std::vector<ConstraintId> store = slicer.path().store();
    for (const PathDecision& decision : slicer.path().decisions()) {
        const bool named = slicer.named().contains(decision.id);
        if (slicer.path().decision(decision.id) == &decision &&
            (named || std::binary_search(store.begin(), store.end(), decision.id))) {
            ++why.path_decisions;
            if (named) {
                why.decisions.push_back(decision);
            }
        }
    }
    std::vector<FrameId> paths;
    for (const ConstraintId id : slicer.named()) {
        if (catalog.find(id) != nullptr && slicer.path().decision(id) == nullptr) {
            why.constraints.push_back(id);
            paths.push_back(slicer.derived().contains(id) ? FrameId::none : catalog.find(id)->path);
        }
    }
    // Where nothing but a declaration is to blame, that is the place.
    const bool declared_empty = why.steps.size() == 1 && !why.steps[0].conclusions.empty() &&
                                why.steps[0].kind == WhyStep::Kind::failure;
    if (why.outcome == Why::Outcome::never || declared_empty) {
        const Fact& fact = declared_empty ? why.steps[0].conclusions[0] : why.subject;
        paths.push_back(catalog.find(fact.variable)->path);
    }
    std::map<std::pair<FileId, std::uint32_t>, SourceSpan> places;
    for (const FrameId path : paths) {
        if (const std::optional<SourceSpan> span = item_span(catalog, path)) {
            places.try_emplace({span->file, span->line}, *span);
        }
    }
    for (const auto& [key, span] : places) {
        why.places.push_back(span);
    }
}

} // namespace

Why with_folded(Why why, const Source& source, const FoldFinder& find) {
    if (why.outcome != Why::Outcome::never || !find) {
        return why;
    }
    if (auto places =
            find(source.header(), source.catalog(), why.subject.variable, why.subject.gone.min())) {
        why.is_folded = !places->empty();
        if (!places->empty()) {
            why.places = std::move(*places);
        }
    }
    return why;
}

Why explain(PathReader& reader, const Path& path, const Question& question,
            const ConstraintArguments* arguments) {
    const Catalog& catalog = reader.source().catalog();
    Logger logger;
    reader.replay(path, logger);
    const bool about_failure = question.variable == VariableId::none && question.constraint.empty();
    if (about_failure && logger.last_port != Port::failure && logger.last_port != Port::reject) {
        throw Error(
            fmt::format("{} is not a failure ({}). To ask why a value is gone "
                        "there, add --var NAME --value V. --constraint asks how one was derived.",
                        describe(path.moment), name(logger.last_port)));
    }
    ModelKnowledge model(catalog, arguments);
    Why why{.moment = path.moment};
    const auto ask = [&](Slicer& slicer) {
        if (about_failure) {
            why.exact = slicer.explain_failure();
        } else if (!question.constraint.empty()) {
            why.outcome = Why::Outcome::derived;
            why.constraint = posted_constraint(catalog, slicer.path(), question.constraint);
            slicer.explain_post(why.constraint);
        } else if (examine(why, question, slicer.path()); why.outcome == Why::Outcome::removed) {
            slicer.explain(why.subject);
        }
    };

    // A chain may have millions of steps, so a first pass finds those that are worth keeping.
    std::vector<std::uint64_t> keys;
    {
        StepKeys key(catalog);
        Slicer first(logger.log, model, [&](WhyStep&& step) {
            reader.watcher()();
            keys.push_back(key.of(step));
        });
        ask(first);
    }
    std::reverse(keys.begin(), keys.end());
    if (decisions_among(keys) <= question.most_steps) {
        std::ranges::replace(keys, decision_step, kept_step);
    }
    StepKeeper keeper(keys, question.fold ? choose_folds(keys, question.most_steps)
                                          : std::vector<Fold>());
    Slicer slicer(logger.log, model, [&](WhyStep&& step) {
        reader.watcher()();
        keeper.add(std::move(step));
    });
    ask(slicer);
    why.steps.assign(std::move_iterator(keeper.steps.rbegin()),
                     std::move_iterator(keeper.steps.rend()));
    why.step_count = keys.size();
    why.from_solver = slicer.used_solver();
    list_names(why, slicer, catalog);
    why.folds_decisions = question.fold && why.decisions.size() > question.most_steps;
    return why;
}

} // namespace cptrace
