#include <cptrace/tracer/binary/writer.hpp>

#include <cptrace/tracer/binary/chunk_encoder.hpp>
#include <cptrace/tracer/binary/frames.hpp>
#include <cptrace/tracer/binary/tree_position.hpp>
#include <cptrace/tracer/platform/output_file.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cptrace::binary {
namespace {

constexpr int message_zstd_level = 3;
/// Events are packed this many at a time, between looks at whether the chunk is full.
constexpr std::size_t events_per_step = 2048;
constexpr std::size_t declarations_per_frame = 32768;

/// Moves entries of `from`, starting at `taken`, to `to`, while there is room.
template <class T>
void take_some(std::vector<T>& from, std::size_t& taken, std::vector<T>& to, std::size_t& room) {
    to.reserve(std::min(from.size() - taken, room));
    for (; taken < from.size() && room > 0; ++taken, --room) {
        to.push_back(std::move(from[taken]));
    }
}

} // namespace

class Writer::Implementation {
public:
    Implementation(std::filesystem::path path, Output output, const WriterOptions& options)
        : path_(std::move(path)), output_(std::move(output)),
          chunk_events_(std::clamp<std::uint32_t>(options.chunk_events, 1, max_chunk_events)),
          live_(options.live) {}

    void begin(const Header& header) {
        depth_first_ = header.depth_first;
        position_ = depth_first_ ? encode(walker_.position()) : "";
        if (!output_) {
            file_ = std::make_unique<OutputFile>(path_, live_);
            output_ = [this](std::string_view bytes) { file_->write(bytes); };
        }
        put(encode_preamble() + message_frame(FrameType::header, encode(header)));
    }

    void write(const EventBatch& batch) {
        if (batch.worker != worker_) {
            flush();
            worker_ = batch.worker;
        }
        if (batch.declarations != nullptr) {
            declarations_.append(*batch.declarations);
            if (declarations_.size() >= declarations_per_frame) {
                flush_declarations();
            }
        }
        auto events = batch.events;
        auto samples = batch.samples;
        while (!events.empty() || !samples.empty()) {
            const auto step = std::min<std::size_t>(
                {events.size(), events_per_step, chunk_limit() - encoder_.events()});
            encoder_.add(batch, events.first(step));
            for (std::size_t i = 0; depth_first_ && i < step; ++i) {
                walker_.step(events[i], next_event_ + encoder_.events() - step + i);
            }
            events = events.subspan(step);
            const EventNumber reached = batch.first_event + batch.events.size() - events.size();
            for (; !samples.empty() && !encoder_.full() &&
                   (events.empty() || samples.front().event < reached);
                 samples = samples.subspan(1)) {
                encoder_.add(samples.front());
            }
            if (encoder_.events() == chunk_limit() || encoder_.full()) {
                flush();
            }
        }
    }

    void flush() {
        flush_declarations();
        if (encoder_.empty()) {
            return;
        }
        add_to_index({bytes_, next_event_, encoder_.lowest_node(), encoder_.highest_node()});
        Chunk chunk = encoder_.finish(compressor_);
        chunk.first_event = next_event_;
        chunk.worker = worker_;
        if (!position_.empty()) {
            chunk.columns[number(Column::position)] = compressor_.compress(position_, 1);
        }
        position_ = depth_first_ ? encode(walker_.position()) : "";
        next_event_ += chunk.events;
        put(encode_frame(FrameType::chunk, encode(chunk)));
    }

    void end(const Summary& summary) {
        flush();
        index_.summary = summary;
        put(message_frame(FrameType::index, encode(index_)) + encode_trailer(bytes_));
        if (file_) {
            file_->commit();
        }
    }

    std::string keep_unfinished() { return file_ ? file_->keep_unfinished().string() : ""; }

    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

private:
    /// The chunk that a full disk refuses is lost, so the first ones of a recording are small.
    [[nodiscard]] std::uint64_t chunk_limit() const {
        constexpr std::uint64_t first_chunk_events = 16384;
        return file_ && live_ ? std::min<std::uint64_t>(chunk_events_,
                                                        std::max(first_chunk_events, next_event_))
                              : chunk_events_;
    }

    /// When the index is full, each two entries become one, and a seek decodes more.
    void add_to_index(const IndexEntry& entry) {
        auto& chunks = index_.entries;
        if (depth_first_ && position_.empty()) {
            // The path is too long to store, so the trace cannot be entered here.
            return chunks.back().cover(entry.lowest_node, entry.highest_node);
        }
        if (chunks.size() == max_list_entries) {
            for (std::size_t i = 0; i < max_list_entries / 2; ++i) {
                const IndexEntry second = chunks[2 * i + 1];
                chunks[i] = chunks[2 * i];
                chunks[i].cover(second.lowest_node, second.highest_node);
            }
            chunks.resize(max_list_entries / 2);
        }
        chunks.push_back(entry);
    }

    void flush_declarations() {
        std::array<std::size_t, 5> taken{};
        for (std::size_t left = declarations_.size(); left > 0;) {
            Catalog part;
            std::size_t room = 2 * declarations_per_frame;
            take_some(declarations_.files, taken[0], part.files, room);
            take_some(declarations_.frames, taken[1], part.frames, room);
            take_some(declarations_.enumerations, taken[2], part.enumerations, room);
            take_some(declarations_.variables, taken[3], part.variables, room);
            take_some(declarations_.constraints, taken[4], part.constraints, room);
            left -= part.size();
            index_.declarations.push_back(bytes_);
            put(message_frame(FrameType::declarations, encode(part)));
        }
        declarations_ = {};
    }

    std::string message_frame(FrameType type, const std::string& message) {
        if (message.size() > max_message_bytes - mebibyte) {
            throw Error(fmt::format("{}: the model's description is past the limit of {} MiB",
                                    path_.string(), max_message_bytes / mebibyte));
        }
        return encode_frame(type, compressor_.compress(message, message_zstd_level));
    }

    void put(std::string_view bytes) {
        output_(bytes);
        bytes_ += bytes.size();
    }

    std::filesystem::path path_;
    std::unique_ptr<OutputFile> file_;
    Output output_;
    std::uint32_t chunk_events_;
    bool live_;
    bool depth_first_ = false;
    TreeWalker walker_{true};
    /// At the start of the open chunk.
    std::string position_;
    Compressor compressor_;
    ChunkEncoder encoder_;
    Catalog declarations_;
    Index index_;
    EventNumber next_event_ = 0;
    std::uint32_t worker_ = 0;
    std::uint64_t bytes_ = 0;
};

Writer::Writer(const std::filesystem::path& path, const WriterOptions& options)
    : implementation_(std::make_unique<Implementation>(path, nullptr, options)) {}

Writer::Writer(Output output, const WriterOptions& options)
    : implementation_(std::make_unique<Implementation>("the trace", std::move(output), options)) {}

Writer::~Writer() = default;

void Writer::begin(const Header& header) {
    implementation_->begin(header);
}

void Writer::write(const EventBatch& batch) {
    implementation_->write(batch);
}

void Writer::flush() {
    implementation_->flush();
}

void Writer::end(const Summary& summary) {
    implementation_->end(summary);
}

std::string Writer::keep_unfinished() {
    return implementation_->keep_unfinished();
}

std::uint64_t Writer::bytes() const {
    return implementation_->bytes();
}

} // namespace cptrace::binary
