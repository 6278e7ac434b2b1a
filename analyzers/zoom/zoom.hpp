// Replays a part of a recorded search at full detail.
#pragma once

#include <cptrace/analyzers/path/path_reader.hpp>
#include <cptrace/schema/replay.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>

namespace cptrace {

/// Gives a solver for the model of this trace, which records to the sink. Null if there is none
/// that can replay it. The catalog is complete.
using ReplayerMaker = std::function<std::unique_ptr<Replayer>(const Source&, Sink&)>;

/// Records the path to a node and all below it, with the same node ids. Memory is linear in the
/// depth for a depth-first trace, and otherwise in the subtree. Throws Error.
Summary zoom(const TraceFile& trace, NodeId node, const ReplayerMaker& make, Sink& sink);

/// A path with its propagation events: the trace's own, or else those of a replay.
class DetailedPath {
public:
    /// The reader must outlive it. `make` may be empty. Throws Error.
    DetailedPath(PathReader& reader, Moment moment, const ReplayerMaker& make);

    [[nodiscard]] bool replayed() const { return replay_.has_value(); }
    [[nodiscard]] PathReader& reader() { return replay_ ? *replay_ : reader_; }
    [[nodiscard]] const Path& path() const { return path_; }
    /// As the trace itself numbers it.
    [[nodiscard]] Moment moment() const { return moment_; }
    /// Gives a State or a Why of this path the trace's own moment, and says if it is a replay's.
    template <class Result>
    [[nodiscard]] Result marked(Result result) const {
        result.moment = moment_;
        result.replayed = replayed();
        return result;
    }

private:
    PathReader& reader_;
    Path path_;
    Moment moment_;
    std::optional<TemporaryFolder> folder_;
    std::optional<PathReader> replay_;
};

} // namespace cptrace
