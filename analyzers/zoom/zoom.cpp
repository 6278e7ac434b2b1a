#include <cptrace/analyzers/zoom/zoom.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace {
namespace {

/// Gathers the events of the search level into nodes.
class NodeReader final : public Analyzer {
public:
    /// `on_node` returns whether to go on.
    NodeReader(NodeId from, std::function<bool(RecordedNode&&)> on_node)
        : next_{.from = from}, on_node_(std::move(on_node)) {}

    [[nodiscard]] PortSet needs() const override {
        return {Port::new_constraint, Port::choice_point};
    }
    [[nodiscard]] bool satisfied() const override { return done_; }

    void consume(const EventBatch& batch) override {
        for (const Event& event : batch.events) {
            if (event.port == Port::new_constraint && is_decision(event.constraint())) {
                next_.decisions.push_back(event.decision());
            } else if (event.port == Port::back_to || event.port == Port::restart) {
                next_ = {.from = event.node(), .restarts = event.port == Port::restart};
            } else if (event.port == Port::annotation && event.extra != 0) {
                read_annotation(batch.extra(event)->text, event.value);
            } else if (node_ports.contains(event.port) && !done_) {
                end_node(event);
            }
        }
    }

private:
    void read_annotation(std::string_view name, std::int64_t value) {
        if (name == "completion") {
            next_.completion = value;
        } else if (name == saving_annotation) {
            next_.saving = value == number(Saving::origin) ? Saving::origin : Saving::recomputed;
        }
    }

    void end_node(const Event& event) {
        const bool branches = event.port == Port::choice_point;
        RecordedNode node = std::exchange(next_, {.from = branches ? event.node() : next_.from});
        node.id = event.node();
        node.kind = event.port;
        node.alternatives = branches ? static_cast<std::uint32_t>(event.value) : 0;
        node.objective = event.port == Port::solution ? event.objective() : Objective();
        done_ = !on_node_(std::move(node));
    }

    RecordedNode next_;
    std::function<bool(RecordedNode&&)> on_node_;
    bool done_ = false;
};

/// Returns the last node.
RecordedNode replay_path(PathReader& reader, const Path& path, Replayer& replayer) {
    RecordedNode last;
    NodeReader nodes(NodeId::none, [&](RecordedNode&& node) {
        reader.watcher()();
        replayer.visit(node);
        last = std::move(node);
        return true;
    });
    reader.replay(path, nodes);
    return last;
}

void read_after(const TraceFile& trace, EventNumber event, NodeReader& nodes) {
    const auto source = trace.open();
    (void)enter_near(*source, event);
    for (EventBatch batch; !nodes.satisfied() && source->next(batch);) {
        nodes.consume(part_of(batch, event + 1, UINT64_MAX));
    }
}

void replay_below(const TraceFile& trace, Moment top, Replayer& replayer) {
    std::vector<NodeId> path{top.node};
    NodeReader nodes(top.node, [&](RecordedNode&& node) {
        while (!path.empty() && (node.restarts || path.back() != node.from)) {
            path.pop_back();
        }
        if (path.empty()) {
            return false;
        }
        replayer.visit(node);
        if (node.kind == Port::choice_point) {
            path.push_back(node.id);
        }
        return true;
    });
    read_after(trace, top.event, nodes);
}

/// Several workers leave the nodes of a subtree in any order.
void replay_scattered(const TraceFile& trace, Moment top, Replayer& replayer) {
    std::unordered_map<NodeId, std::vector<RecordedNode>> children{{top.node, {}}};
    NodeReader nodes(top.node, [&](RecordedNode&& node) {
        if (children.contains(node.from) && !node.restarts) {
            if (node.kind == Port::choice_point) {
                children.try_emplace(node.id);
            }
            children[node.from].push_back(std::move(node));
        }
        return true;
    });
    read_after(trace, top.event, nodes);
    std::vector<RecordedNode> pending;
    for (NodeId parent = top.node;; pending.pop_back()) {
        if (auto below = children.extract(parent)) {
            std::move(below.mapped().rbegin(), below.mapped().rend(), std::back_inserter(pending));
        }
        if (pending.empty()) {
            return;
        }
        replayer.visit(pending.back());
        parent = pending.back().id;
    }
}

Summary summary_of_replay(const Source& source, NodeId node) {
    Summary summary;
    summary.notes = {
        fmt::format("This is a replay of node {} of {}, with the path that leads to it.",
                    number(node), source.name())};
    return summary;
}

} // namespace

Summary zoom(const TraceFile& trace, NodeId node, const ReplayerMaker& make, Sink& sink) {
    PathReader reader(trace);
    const Source& source = reader.source();
    require_ports(source, {Port::new_constraint, Port::choice_point});
    const Path path = reader.find({node});
    const std::unique_ptr<Replayer> replayer = make(source, sink);
    if (!replayer) {
        throw Error(source.name() + " cannot be replayed: that takes a whole trace of a MiniZinc "
                                    "or FlatZinc model, on a solver that supports replay");
    }
    if (replay_path(reader, path, *replayer).kind == Port::choice_point) {
        (source.header().depth_first ? replay_below : replay_scattered)(trace, path.moment,
                                                                        *replayer);
    }
    return replayer->finish(summary_of_replay(source, node));
}

DetailedPath::DetailedPath(PathReader& reader, Moment moment, const ReplayerMaker& make)
    : reader_(reader) {
    const Source& source = reader.source();
    if (!make || source.header().level == Level::none || source.header().flatzinc.empty()) {
        require_ports(source, {Port::reduce});
    }
    path_ = reader.find(moment);
    moment_ = path_.moment;
    if (!make || reader.has_propagation(path_)) {
        return;
    }
    // Making the replayer propagates the root, which may never end if the search had no node.
    if (moment_.node == NodeId::none) {
        throw Error(fmt::format("{} has no propagation events at event {}. They may be replayed "
                                "for a node, or recorded with --level full.",
                                source.name(), moment_.event));
    }
    const std::filesystem::path file = folder_.emplace().path() / "replay.cptrace";
    const auto sink = create_trace(file);
    const std::unique_ptr<Replayer> replayer = make(source, *sink);
    if (!replayer) {
        return;
    }
    replay_path(reader, path_, *replayer);
    replayer->finish(summary_of_replay(source, moment_.node));
    replay_.emplace(TraceFile(file)).watch_with(reader.watcher());
    path_ = replay_->find({moment_.node});
}

} // namespace cptrace
