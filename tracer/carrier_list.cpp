#include <cptrace/tracer/carrier_list.hpp>

#include <cptrace/tracer/binary/format.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/cpprofiler/database_writer.hpp>
#include <cptrace/tracer/cpprofiler/messages.hpp>
#include <cptrace/tracer/cpprofiler/readers.hpp>
#include <cptrace/tracer/jsonl/reader.hpp>
#include <cptrace/tracer/jsonl/writer.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/sqlite/reader.hpp>
#include <cptrace/tracer/sqlite/writer.hpp>
#include <cptrace/tracer/xml/reader.hpp>
#include <cptrace/tracer/xml/writer.hpp>

#include <algorithm>
#include <istream>

namespace cptrace {
namespace {

using namespace std::string_view_literals;

/// The name counts only for a file that is in no other format, so that its bad line is named.
bool is_named_jsonl(const OpeningTrace& trace) {
    return carrier_of(trace.path) == Carrier::jsonl &&
           !trace.first_bytes.starts_with(binary::magic[0]);
}

/// The file, if the trace is a SQLite database. A pipe is copied to one.
std::optional<std::filesystem::path> database_file(OpeningTrace& trace) {
    if (!trace.first_bytes.starts_with(is_named_jsonl(trace) ? "SQLite format" : "S")) {
        return std::nullopt;
    }
    if (trace.stream && is_stream(trace.path)) {
        trace.owner = OpeningTrace::copy_of(*trace.stream);
    }
    // Closing any descriptor of a file drops the locks that SQLite holds on it.
    trace.stream.reset();
    return trace.owner ? trace.owner->path() / OpeningTrace::copy_name : trace.path;
}

std::unique_ptr<Source> open_cpprofiler(OpeningTrace& trace) {
    const auto names = [&] {
        return trace.paths_file.empty() ? cpprofiler::Names::beside(trace.path)
                                        : cpprofiler::Names(trace.paths_file);
    };
    if (cpprofiler::opens_stream(trace.first_bytes)) {
        return cpprofiler::open_stream(std::move(trace.stream), trace.name, names());
    }
    const auto file = database_file(trace);
    return file ? cpprofiler::open_database(*file, trace.name, names, trace.owner) : nullptr;
}

std::unique_ptr<Source> open_sqlite(OpeningTrace& trace) {
    const auto file = database_file(trace);
    return file ? std::make_unique<sqlite::Reader>(*file, trace.name, trace.owner) : nullptr;
}

std::unique_ptr<Source> open_xml(OpeningTrace& trace) {
    return trace.first_character() == '<' && !is_named_jsonl(trace)
               ? xml::open(std::move(trace.stream), trace.name)
               : nullptr;
}

std::unique_ptr<Source> open_jsonl(OpeningTrace& trace) {
    constexpr std::string_view opens_text = "{< \t\r\n\xEF\xFF\xFE\0"sv;
    if (trace.first_bytes.starts_with('[')) {
        throw Error(trace.name + ": is a JSON list, and a trace is one JSON object on each line");
    }
    return is_named_jsonl(trace) || trace.first_bytes.find_first_of(opens_text) == 0
               ? std::make_unique<jsonl::Reader>(std::move(trace.stream), trace.name)
               : nullptr;
}

std::unique_ptr<Source> open_binary(OpeningTrace& trace) {
    return std::make_unique<binary::Reader>(std::move(trace.stream), trace.name);
}

std::unique_ptr<Sink> create_cpprofiler(const std::filesystem::path& path,
                                        const SinkOptions& /*options*/) {
    return cpprofiler::create_database(path);
}

std::unique_ptr<Sink> create_xml(const std::filesystem::path& path, const SinkOptions& options) {
    return xml::create(path, options.live);
}

template <class Writer>
std::unique_ptr<Sink> create_with(const std::filesystem::path& path, const SinkOptions& options) {
    return std::make_unique<Writer>(path, options.live);
}

std::unique_ptr<Sink> create_binary(const std::filesystem::path& path, const SinkOptions& options) {
    constexpr std::uint64_t smallest_chunk = 1024;
    binary::WriterOptions writer{.live = options.live};
    writer.chunk_events = static_cast<std::uint32_t>(std::clamp<std::uint64_t>(
        options.size_of_interest / 8, smallest_chunk, writer.chunk_events));
    return std::make_unique<binary::Writer>(path, writer);
}

} // namespace

const std::vector<CarrierEntry>& all_carriers() {
    // clang-format off
    static const std::vector<CarrierEntry> list{
        {Carrier::cpprofiler, "db", {".db"}, false, open_cpprofiler, create_cpprofiler},
        {Carrier::sqlite, "sqlite", {".sqlite", ".sqlite3"}, false, open_sqlite, create_with<sqlite::Writer>},
        {Carrier::xml, "xml", {".xml"}, true, open_xml, create_xml},
        {Carrier::jsonl, "jsonl", {".jsonl", ".ndjson"}, true, open_jsonl, create_with<jsonl::Writer>},
        {Carrier::binary, "cptrace", {".cptrace"}, false, open_binary, create_binary},
    };
    // clang-format on
    return list;
}

const CarrierEntry& entry_of(Carrier carrier) {
    return *std::ranges::find(all_carriers(), carrier, &CarrierEntry::carrier);
}

std::string trace_extensions() {
    std::string text;
    for (const CarrierEntry& entry : all_carriers()) {
        text.insert(0, entry.extensions.front() + (text.empty() ? "" : ", "));
    }
    return text;
}

std::shared_ptr<const TemporaryFolder> OpeningTrace::copy_of(std::istream& stream) {
    auto folder = std::make_shared<TemporaryFolder>();
    OutputFile copy(folder->path() / copy_name);
    copy.write(stream);
    copy.commit();
    return folder;
}

char OpeningTrace::first_character() const {
    const std::size_t at = first_bytes.find_first_not_of(" \t\r\n\xEF\xBB\xBF\xFF\xFE\0"sv);
    return at == std::string::npos ? '\0' : first_bytes[at];
}

} // namespace cptrace
