#include <cptrace/tracer/carriers.hpp>

#include <cptrace/tracer/binary/format.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/copy.hpp>
#include <cptrace/tracer/cpprofiler/database_writer.hpp>
#include <cptrace/tracer/cpprofiler/messages.hpp>
#include <cptrace/tracer/cpprofiler/readers.hpp>
#include <cptrace/tracer/jsonl/reader.hpp>
#include <cptrace/tracer/jsonl/writer.hpp>
#include <cptrace/tracer/peeked_stream.hpp>
#include <cptrace/tracer/sqlite/reader.hpp>
#include <cptrace/tracer/sqlite/writer.hpp>
#include <cptrace/tracer/text_file.hpp>
#include <cptrace/tracer/xml/reader.hpp>
#include <cptrace/tracer/xml/writer.hpp>

#include <fmt/format.h>

#include <istream>

namespace cptrace {
namespace {

namespace fs = std::filesystem;

constexpr const char* copy_name = "trace";

std::string name_of(const fs::path& path) {
    return path == "-" ? "standard input" : path.string();
}

std::shared_ptr<const TemporaryFolder> copy_of(std::istream& stream) {
    auto folder = std::make_shared<TemporaryFolder>();
    OutputFile copy(folder->path() / copy_name);
    copy.write(stream);
    copy.commit();
    return folder;
}

constexpr std::size_t opening_bytes = 16;

/// The first character of a text in any encoding, past its mark and any blanks. It is 0 if the
/// opening has none.
char first_character(std::string_view opening) {
    using namespace std::string_view_literals;
    const std::size_t at = opening.find_first_not_of(" \t\r\n\xEF\xBB\xBF\xFF\xFE\0"sv);
    return at == std::string_view::npos ? '\0' : opening[at];
}

std::unique_ptr<Source> open_named(const fs::path& path, const std::string& name,
                                   std::shared_ptr<const TemporaryFolder> owner,
                                   const fs::path& paths_file = {}) {
    using namespace std::string_view_literals;
    constexpr std::string_view opens_text = "{< \t\r\n\xEF\xFF\xFE\0"sv;
    std::unique_ptr<std::istream> stream = open_for_reading(path);
    const std::string opening = peek_opening(stream, opening_bytes);
    const auto names = [&] {
        return paths_file.empty() ? cpprofiler::Names::beside(path) : cpprofiler::Names(paths_file);
    };
    // The name counts only for a file that is none of these, so that its bad line is named.
    const bool named_jsonl =
        carrier_of(path) == Carrier::jsonl && !opening.starts_with(binary::magic[0]);
    if (cpprofiler::opens_stream(opening)) {
        return cpprofiler::open_stream(std::move(stream), name, names());
    }
    if (opening.starts_with(named_jsonl ? "SQLite format" : "S")) {
        owner = is_stream(path) ? copy_of(*stream) : owner;
        const fs::path file = owner ? owner->path() / copy_name : path;
        // Closing any descriptor of a file drops the locks that SQLite holds on it.
        stream.reset();
        auto saved = cpprofiler::open_database(file, name, names, owner);
        return saved ? std::move(saved) : std::make_unique<sqlite::Reader>(file, name, owner);
    }
    if (opening.starts_with('[')) {
        throw Error(name + ": is a JSON list, and a trace is one JSON object on each line");
    }
    if (first_character(opening) == '<' && !named_jsonl) {
        return xml::open(std::move(stream), name);
    }
    if (named_jsonl ||
        (!opening.empty() && opens_text.find(opening[0]) != std::string_view::npos)) {
        return std::make_unique<jsonl::Reader>(std::move(stream), name);
    }
    return std::make_unique<binary::Reader>(std::move(stream), name);
}

bool ends_with_any(const fs::path& path, std::initializer_list<const char*> extensions) {
    return std::count(extensions.begin(), extensions.end(), extension_of(path)) > 0;
}

Carrier carrier_named_by(const fs::path& path) {
    if (ends_with_any(path, {".mzn", ".dzn", ".fzn", ".json", ".csv", ".folded"})) {
        throw Error(fmt::format("{}: cannot write a trace as a {} file. End its name with "
                                ".cptrace, .sqlite, .jsonl, .xml or .db.",
                                path.string(), extension_of(path)));
    }
    return carrier_of(path).value_or(Carrier::binary);
}

} // namespace

std::optional<Carrier> carrier_of(const fs::path& path) {
    if (ends_with_any(path, {".sqlite", ".sqlite3"})) {
        return Carrier::sqlite;
    }
    if (ends_with_any(path, {".jsonl", ".ndjson"})) {
        return Carrier::jsonl;
    }
    if (ends_with_any(path, {".xml", ".db"})) {
        return extension_of(path) == ".xml" ? Carrier::xml : Carrier::cpprofiler;
    }
    return ends_with_any(path, {".cptrace"}) ? std::optional(Carrier::binary) : std::nullopt;
}

std::unique_ptr<Source> open_trace(const fs::path& path) {
    return open_named(path, name_of(path), nullptr);
}

std::unique_ptr<Source> open_trace(const fs::path& path, const fs::path& paths_file) {
    return open_named(path, name_of(path), nullptr, paths_file);
}

std::unique_ptr<Source> open_text_trace(std::unique_ptr<std::istream> stream,
                                        const std::string& name) {
    const char first = first_character(peek_opening(stream, opening_bytes));
    if (first != '<' && first != '{') {
        throw Error(name + " is not a trace in any format that cptrace reads");
    }
    return first == '<' ? xml::open(std::move(stream), name)
                        : std::make_unique<jsonl::Reader>(std::move(stream), name);
}

TraceFile TraceFile::opened_by(std::function<std::unique_ptr<Source>()> opener) {
    TraceFile file;
    file.opener_ = std::move(opener);
    return file;
}

TraceFile::TraceFile(const fs::path& path) : path_(path), name_(name_of(path)) {
    if (is_stream(path)) {
        copy_ = copy_of(*open_for_reading(path));
        path_ = copy_->path() / copy_name;
    }
}

std::unique_ptr<Source> TraceFile::open() const {
    return opener_ ? opener_() : open_named(path_, name_, copy_);
}

TraceFile TraceFile::indexed(std::string& damage,
                             const std::function<void(EventNumber)>& on_batch) const {
    TraceFile result = *this;
    if (const auto source = open(); source->index() == nullptr) {
        result.copy_ = std::make_shared<TemporaryFolder>();
        result.path_ = result.copy_->path() / copy_name;
        copy_trace(*source, *create_trace(result.path_, {Carrier::binary}), on_batch);
        damage = source->damage();
    }
    return result;
}

std::unique_ptr<Sink> create_trace(const fs::path& path, const SinkOptions& options) {
    const Carrier carrier = options.carrier ? *options.carrier : carrier_named_by(path);
    if (carrier == Carrier::sqlite) {
        return std::make_unique<sqlite::Writer>(path, options.live);
    }
    if (carrier == Carrier::jsonl) {
        return std::make_unique<jsonl::Writer>(path, options.live);
    }
    if (carrier != Carrier::binary) {
        return carrier == Carrier::xml ? xml::create(path, options.live)
                                       : cpprofiler::create_database(path);
    }
    binary::WriterOptions writer{.live = options.live};
    constexpr std::uint64_t smallest_chunk = 1024;
    writer.chunk_events = static_cast<std::uint32_t>(std::clamp<std::uint64_t>(
        options.size_of_interest / 8, smallest_chunk, writer.chunk_events));
    return std::make_unique<binary::Writer>(path, writer);
}

} // namespace cptrace
