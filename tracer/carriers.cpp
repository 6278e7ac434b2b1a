#include <cptrace/tracer/carriers.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/carrier_list.hpp>
#include <cptrace/tracer/copy.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/reading/peeked_stream.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <istream>

namespace cptrace {
namespace {

namespace fs = std::filesystem;

std::string name_of(const fs::path& path) {
    return path == "-" ? "standard input" : path.string();
}

std::unique_ptr<Source> open_named(const fs::path& path, const std::string& name,
                                   std::shared_ptr<const TemporaryFolder> owner,
                                   const fs::path& paths_file = {}) {
    OpeningTrace trace{path, name, open_for_reading(path), {}, std::move(owner), paths_file};
    trace.first_bytes = peek_opening(trace.stream, OpeningTrace::bytes_looked_at);
    std::unique_ptr<Source> source;
    for (auto entry = all_carriers().begin(); !source; ++entry) {
        source = entry->open(trace);
    }
    return source;
}

Carrier carrier_named_by(const fs::path& path) {
    constexpr std::array other_files{".mzn", ".dzn", ".fzn", ".json", ".csv", ".folded"};
    if (std::ranges::count(other_files, extension_of(path)) > 0) {
        throw Error(
            fmt::format("{}: cannot write a trace as a {} file. End its name with one of {}.",
                        path.string(), extension_of(path), trace_extensions()));
    }
    return carrier_of(path).value_or(Carrier::binary);
}

} // namespace

std::optional<Carrier> carrier_of(const fs::path& path) {
    for (const CarrierEntry& entry : all_carriers()) {
        if (std::ranges::count(entry.extensions, extension_of(path)) > 0) {
            return entry.carrier;
        }
    }
    return std::nullopt;
}

std::unique_ptr<Source> open_trace(const fs::path& path) {
    return open_named(path, name_of(path), nullptr);
}

std::unique_ptr<Source> open_trace(const fs::path& path, const fs::path& paths_file) {
    return open_named(path, name_of(path), nullptr, paths_file);
}

std::unique_ptr<Source> open_text_trace(std::unique_ptr<std::istream> stream,
                                        const std::string& name) {
    OpeningTrace trace{.name = name, .stream = std::move(stream)};
    trace.first_bytes = peek_opening(trace.stream, OpeningTrace::bytes_looked_at);
    const char first = trace.first_character();
    auto source = first == '<' || first == '{'
                      ? entry_of(first == '<' ? Carrier::xml : Carrier::jsonl).open(trace)
                      : nullptr;
    if (!source) {
        throw Error(name + " is not a trace in any format that cptrace reads");
    }
    return source;
}

TraceFile TraceFile::opened_by(std::function<std::unique_ptr<Source>()> opener) {
    TraceFile file;
    file.opener_ = std::move(opener);
    return file;
}

TraceFile::TraceFile(const fs::path& path) : path_(path), name_(name_of(path)) {
    if (is_stream(path)) {
        copy_ = OpeningTrace::copy_of(*open_for_reading(path));
        path_ = copy_->path() / OpeningTrace::copy_name;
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
        result.path_ = result.copy_->path() / OpeningTrace::copy_name;
        copy_trace(*source, *create_trace(result.path_, {Carrier::binary}), on_batch);
        damage = source->damage();
    }
    return result;
}

std::unique_ptr<Sink> create_trace(const fs::path& path, const SinkOptions& options) {
    return entry_of(options.carrier ? *options.carrier : carrier_named_by(path))
        .create(path, options);
}

} // namespace cptrace
