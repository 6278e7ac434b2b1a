#include <cptrace/viewers/server/loaded_trace.hpp>

#include <cptrace/schema/error.hpp>

#include <thread>

namespace cptrace::server {

LoadedTrace::Totals::Totals(LoadedTrace& trace) : trace_(trace) {
    if (!trace.loaded_) {
        ++trace.waiting_;
        lock_ = std::unique_lock(trace.totals_mutex_);
        --trace.waiting_;
    }
}

const TreeIndex& LoadedTrace::Totals::tree() const {
    trace_.require(trace_.builder_.needs());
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
    : file_(file.indexed(copy_damage_, on_copying)), source_(file_.open()), builder_(*source_),
      profiler_(*source_, Grouping::line), failures_(source_->catalog()),
      wakeups_(source_->catalog(), Grain::line), nudges_(source_->catalog()) {
    const TraceIndex* index = source_->index();
    if (index == nullptr) {
        throw Error(source_->name() + " changed while it was being opened");
    }
    summary_ = index->summary;
    arguments_ = read_arguments ? read_arguments(header(), catalog()) : nullptr;
}

void LoadedTrace::load(const std::atomic<bool>& stop) {
    std::vector<Analyzer*> analyzers{&builder_, &profiler_, &failures_, &wakeups_, &nudges_};
    std::erase_if(analyzers,
                  [this](const Analyzer* each) { return !header().ports.contains(each->needs()); });
    try {
        for (EventBatch batch; !stop && source_->next(batch);) {
            // A mutex is not fair, and this loop would keep it.
            while (waiting_ > 0) {
                std::this_thread::sleep_for(std::chrono::microseconds(200));
            }
            const std::lock_guard lock(totals_mutex_);
            for (Analyzer* analyzer : analyzers) {
                analyzer->consume(batch);
            }
            events_loaded_ = batch.first_event + batch.events.size();
        }
        load_damage_ = source_->damage();
    } catch (const Error& error) {
        load_damage_ = error.what();
    }
    const std::lock_guard lock(totals_mutex_);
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

LoadedTrace::Paths LoadedTrace::paths() {
    std::unique_lock lock(paths_mutex_);
    return {std::move(lock), reader_ ? *reader_ : reader_.emplace(file_)};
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
    std::call_once(cost_tree_made_, [this] { cost_tree_.emplace(catalog()); });
    return *cost_tree_;
}

} // namespace cptrace::server
