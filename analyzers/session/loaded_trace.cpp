#include <cptrace/analyzers/session/loaded_trace.hpp>

#include <cptrace/schema/error.hpp>

#include <thread>
#include <utility>

namespace cptrace {

LoadedTrace::Totals::Totals(LoadedTrace& trace) : trace_(trace), lock_(trace.lock_totals()) {}

const TreeIndex& LoadedTrace::Totals::tree() const {
    trace_.require(trace_.builder_.needs());
    return any_tree();
}

const TreeIndex& LoadedTrace::Totals::any_tree() const {
    return trace_.tree_ ? *trace_.tree_ : trace_.builder_.tree();
}

const Profiler& LoadedTrace::Totals::profiler() const {
    trace_.require(trace_.profiler_.needs());
    return trace_.profiler_;
}

const WakeupCounter* LoadedTrace::Totals::wakeups() const {
    return trace_.header().ports.contains(trace_.wakeups_.needs()) ? &trace_.wakeups_ : nullptr;
}

LoadedTrace::LoadedTrace(const TraceFile& file, const ArgumentReader& read_arguments,
                         const std::function<void(EventNumber)>& on_copying)
    : file_(file.indexed(copy_damage_, on_copying)), opened_(file_.open()), source_(opened_.get()) {
    const TraceIndex* index = opened_->index();
    if (index == nullptr) {
        throw Error(name() + " changed while it was being opened");
    }
    summary_ = index->summary;
    opened_->decode_ahead();
    arguments_ = read_arguments ? read_arguments(header(), catalog()) : nullptr;
}

LoadedTrace::LoadedTrace(std::unique_ptr<GrowingTrace> growing, ArgumentReader read_arguments,
                         std::shared_ptr<const void> owner)
    : owner_(std::move(owner)), growing_(std::move(growing)), file_(growing_->snapshot()),
      source_(&growing_->source()), read_arguments_(std::move(read_arguments)) {}

std::unique_lock<std::recursive_mutex> LoadedTrace::lock_totals() {
    if (loaded_) {
        return {};
    }
    ++waiting_;
    std::unique_lock lock(totals_mutex_);
    --waiting_;
    return lock;
}

std::unique_lock<std::recursive_mutex> LoadedTrace::hold() {
    asked_ = true;
    auto lock = grows() ? lock_totals() : std::unique_lock<std::recursive_mutex>();
    if (lock && snapshot_batches_ != batches_) {
        take_snapshot();
    }
    return lock;
}

void LoadedTrace::take_snapshot() {
    snapshot_batches_ = batches_;
    file_ = growing_->snapshot();
    summary_ = growing_->summary();
    detail_.reset();
    reader_.reset();
    if (std::exchange(snapshot_declarations_, catalog().size()) != catalog().size()) {
        cost_tree_.reset();
        arguments_ = read_arguments_ ? read_arguments_(header(), catalog()) : nullptr;
    }
}

/// Returns false at the end. A growing trace is read under the lock, since its catalog changes.
bool LoadedTrace::read_batch(std::span<Analyzer* const> analyzers) {
    EventBatch batch;
    if (opened_ && !opened_->next(batch)) {
        return false;
    }
    // A mutex is not fair, and this thread would keep it.
    while (waiting_ > 0) {
        std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
    std::unique_lock lock(totals_mutex_);
    if (growing_ && !growing_->next(batch)) {
        lock.unlock();
        std::this_thread::sleep_for(std::chrono::milliseconds(growing_->ended() ? 0 : 15));
        return !growing_->ended();
    }
    for (Analyzer* analyzer : analyzers) {
        analyzer->consume(batch);
    }
    ++batches_;
    events_loaded_ = batch.first_event + batch.events.size();
    return true;
}

void LoadedTrace::read_ahead(const std::atomic<bool>& stop) {
    std::vector<Analyzer*> analyzers{&builder_, &profiler_, &failures_, &wakeups_,
                                     &nudges_,  &nogoods_,  &themes_};
    if (!unreported(header()).empty()) {
        analyzers.push_back(&progress_);
    }
    if (header().depth_first) {
        analyzers.push_back(&trunk_);
    }
    std::erase_if(analyzers,
                  [this](const Analyzer* each) { return !header().ports.contains(each->needs()); });
    try {
        while (!stop && load_damage_.empty() && read_batch(analyzers)) {
        }
    } catch (const Error& error) {
        load_damage_ = error.what();
    }
}

void LoadedTrace::load(const std::atomic<bool>& stop) {
    read_ahead(stop);
    if (load_damage_.empty() && !stop) {
        load_damage_ = source_->damage();
    }
    const std::lock_guard lock(totals_mutex_);
    if (growing_) {
        take_snapshot();
    }
    tree_ = builder_.take();
    loaded_ = true;
}

std::string LoadedTrace::damage() const {
    return copy_damage_.empty() && loaded_ ? load_damage_ : copy_damage_;
}

TraceInfo LoadedTrace::info() const {
    TraceInfo result = make_info(source_->name(), header(), summary_);
    result.complete = damage().empty();
    return result;
}

LoadedTrace::Paths LoadedTrace::paths(std::function<void()> watcher) {
    std::unique_lock lock(paths_mutex_);
    watcher_ = std::move(watcher);
    if (!reader_) {
        reader_.emplace(file_).use(trunk_);
        reader_->watch_with([this] {
            if (watcher_) {
                watcher_();
            }
        });
    }
    return {std::move(lock), *reader_};
}

LoadedTrace::Detail LoadedTrace::detail(Moment moment, std::function<void()> watcher) {
    Paths own = paths(std::move(watcher));
    const bool kept = detail_ && detail_->replayed() &&
                      (moment.node != NodeId::none ? moment.node == detail_->moment().node
                                                   : moment.event == detail_->moment().event);
    return {std::move(own.lock),
            kept ? *detail_ : detail_.emplace(own.reader, moment, make_replayer_)};
}

const Diagnosis& LoadedTrace::diagnosis() {
    std::call_once(diagnosed_, [this] {
        PathReader reader(file_);
        Evidence evidence{header(),  summary_, catalog(), tree_.value(),
                          profiler_, nudges_,  reader,    arguments()};
        diagnosis_ = diagnose(evidence);
    });
    return diagnosis_;
}

const CostTree& LoadedTrace::cost_tree() {
    const std::lock_guard lock(cost_tree_mutex_);
    return cost_tree_ ? *cost_tree_ : cost_tree_.emplace(catalog());
}

} // namespace cptrace
