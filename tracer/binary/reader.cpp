#include <cptrace/tracer/binary/reader.hpp>

#include <cptrace/tracer/binary/decode_ahead.hpp>
#include <cptrace/tracer/binary/frames.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <istream>

namespace cptrace::binary {

struct Reader::Parts {
    explicit Parts(std::unique_ptr<std::istream> stream) : frames(std::move(stream)) {}

    bool next(EventBatch& batch) { return ahead ? ahead->next(batch) : decoder.next(batch); }
    void close() {
        if (ahead) {
            ahead->close();
        }
        decoder.close();
    }

    FrameReader frames;
    Decompressor decompressor;
    ChunkDecoder decoder;
    std::optional<DecodeAhead> ahead;
    std::string message;
    Index index;
    bool has_index = false;
    bool assumed = false;
    std::uint64_t resume_at = 0;
    std::optional<Index> so_far;
};

Reader::Reader(std::unique_ptr<std::istream> stream, std::string name) : name_(std::move(name)) {
    try {
        parts_ = std::make_unique<Parts>(std::move(stream));
        if (parts_->frames.next() != FrameType::header) {
            throw Malformed("its first frame is of another kind");
        }
        header_ = decode_header(message());
        parts_->message = std::string();
    } catch (const Malformed& fault) {
        throw Error(
            fmt::format("{}: {}{}", name_, parts_ ? "cannot read the header: " : "", fault.what()));
    }
}

Reader::~Reader() = default;

bool Reader::next(EventBatch& batch) {
    try {
        return !ended_ && advance(batch);
    } catch (const Malformed& fault) {
        end_damaged(fault.what());
        return false;
    }
}

void Reader::end_damaged(const char* cause) {
    ended_ = true;
    summary_.reset();
    damage_ = fmt::format("{} at byte {}, after {} events", cause, parts_->frames.frame_offset(),
                          next_event_);
}

bool Reader::advance(EventBatch& batch) {
    FrameReader& frames = parts_->frames;
    while (!parts_->next(batch)) {
        parts_->resume_at = frames.offset();
        const FrameType type = frames.next();
        if (type == FrameType::chunk) {
            const IndexEntry entry{frames.frame_offset(), next_event_};
            open_chunk();
            if (parts_->so_far) {
                parts_->so_far->entries.push_back(entry);
            }
        } else if (type == FrameType::declarations && frames.offset() > declared_to_) {
            declarations_ = decode_declarations(message());
            catalog_.append(declarations_);
            declared_to_ = frames.offset();
            if (parts_->so_far) {
                parts_->so_far->declarations.push_back(frames.frame_offset());
            }
            batch = {.first_event = next_event_, .declarations = &declarations_};
            return true;
        } else if (type == FrameType::index) {
            read_ending();
            return false;
        }
    }
    next_event_ += batch.events.size();
    for (const Event& event : parts_->so_far ? batch.events : std::span<const Event>()) {
        if (node_ports.contains(event.port)) {
            parts_->so_far->entries.back().cover(event.subject, event.subject);
        }
    }
    return true;
}

void Reader::skip_values() {
    parts_->decoder.skip_values();
}

void Reader::decode_ahead() {
    if (!parts_->ahead && std::thread::hardware_concurrency() > 1) {
        parts_->ahead.emplace(parts_->decoder);
    }
}

void Reader::index_while_reading() {
    parts_->so_far.emplace();
}

const Index& Reader::index_so_far() const {
    return parts_->so_far.value();
}

/// An index frame may have been read before its trailer was written.
void Reader::read_on() {
    if (!damage_.empty()) {
        parts_->close();
        parts_->frames.seek(parts_->resume_at);
        ended_ = false;
        damage_.clear();
    }
}

void Reader::assume_index(Index index) {
    parts_->index = std::move(index);
    parts_->assumed = true;
}

void Reader::open_chunk() {
    const Chunk chunk = decode_chunk(parts_->frames.payload());
    if (chunk.first_event != next_event_) {
        throw Malformed("a chunk is missing or out of order");
    }
    parts_->close();
    parts_->decoder.open(chunk, parts_->decompressor);
}

void Reader::read_ending() {
    Summary summary = decode_index(message()).summary;
    if (parts_->frames.next() != FrameType::trailer || !parts_->frames.at_end()) {
        throw Malformed("the trace does not end with its trailer");
    }
    if (summary.events() != next_event_) {
        throw Malformed("the summary counts other events than the chunks hold");
    }
    summary_ = std::move(summary);
    ended_ = true;
}

std::string_view Reader::message() {
    parts_->decompressor.decompress(parts_->frames.payload(), max_message_bytes, parts_->message);
    return parts_->message;
}

bool Reader::skip_to_end() {
    FrameReader& frames = parts_->frames;
    if (ended_ || next_event_ > 0 || !frames.can_seek()) {
        return summary_.has_value();
    }
    const std::uint64_t start = frames.offset();
    try {
        for (FrameType type = frames.next(); type != FrameType::index; type = frames.next()) {
            if (type == FrameType::chunk) {
                next_event_ += decode_chunk(frames.payload()).events;
            }
        }
        read_ending();
        return true;
    } catch (const Malformed&) {
        frames.seek(start);
        next_event_ = 0;
        return false;
    }
}

const TraceIndex* Reader::index() {
    FrameReader& frames = parts_->frames;
    if (parts_->has_index || !frames.can_seek()) {
        return parts_->has_index ? &parts_->index : nullptr;
    }
    const std::uint64_t start = frames.offset();
    try {
        if (!parts_->assumed) {
            frames.seek_index();
            if (frames.next() != FrameType::index) {
                throw Malformed("the trailer does not point to the index");
            }
            parts_->index = decode_index(message());
        }
        Catalog rest;
        for (const std::uint64_t offset : parts_->index.declarations) {
            frames.seek(offset);
            if (offset >= declared_to_ && frames.next() == FrameType::declarations) {
                rest.append(decode_declarations(message()));
            }
        }
        catalog_.append(std::move(rest));
        declared_to_ = UINT64_MAX;
        parts_->has_index = true;
    } catch (const Malformed&) {
        parts_->index = {};
    }
    frames.seek(start);
    return parts_->has_index ? &parts_->index : nullptr;
}

TreePosition Reader::seek(const IndexEntry& entry) {
    next_event_ = entry.first_event;
    ended_ = false;
    try {
        parts_->frames.seek(entry.offset);
        if (parts_->frames.next() != FrameType::chunk) {
            throw Malformed("the index does not point to a chunk");
        }
        open_chunk();
        return parts_->decoder.position();
    } catch (const Malformed& fault) {
        end_damaged(fault.what());
        return {};
    }
}

} // namespace cptrace::binary
