#include <cptrace/solvers/minizinc/cache/compile_cache.hpp>

#include <cptrace/solvers/minizinc/cache/cache_key.hpp>
#include <cptrace/solvers/minizinc/stored_instance.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/emitter.hpp>
#include <cptrace/tracer/platform/locations.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <algorithm>
#include <istream>

namespace cptrace::flatzinc {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view entry_extension = ".compiled";

CachedModel read_entry(const Source& entry) {
    CachedModel cached{stored_instance(entry.header(), entry.catalog(), entry.name())};
    Instance& instance = cached.instance;
    for (const auto& [name, value] : entry.header().options) {
        if (name == "output-model") {
            cached.output.output_model = value;
        } else if (name == "early-output") {
            cached.output.early_output = value;
        } else if (name == "message") {
            instance.messages.push_back(value);
        } else if (name == "unhalved-for") {
            instance.unhalved_for = value;
        }
    }
    instance.minizinc_version = entry.header().solver_version;
    instance.compilation = CompileProfile::of(entry.header()).value();
    instance.compilation->cached = true;
    return cached;
}

Header entry_header(const Instance& instance, const CachedOutput& output, std::string stamp) {
    Header header{
        .solver_version = instance.minizinc_version,
        .ports = {Port::new_variable, Port::new_constraint},
        .model = instance.name,
        .options = {{"early-output", output.early_output}, {"unhalved-for", instance.unhalved_for}},
        .flatzinc = *instance.model.text,
        .producer = std::move(stamp)};
    if (output.output_model) {
        header.options.push_back({"output-model", *output.output_model});
    }
    for (const std::string& message : instance.messages) {
        header.options.push_back({"message", message});
    }
    instance.compilation.value().add_to(header);
    return header;
}

} // namespace

CompileCache::CompileCache(const ModelRequest& request, const ModelFiles& files,
                           Toolchain toolchain, std::uint64_t size)
    : toolchain_(std::move(toolchain)), size_(size) {
    const fs::path folder = size > 0 ? cache_folder() : "";
    if (const std::string key = folder.empty() ? "" : compilation_key(request, files, toolchain_);
        !key.empty()) {
        entry_ = (folder / "compiled" / key) += entry_extension;
        // With no entry to check, it can wait until the compilations have left a core free.
        if (std::error_code missing; fs::exists(entry_, missing)) {
            prepare();
        }
    }
}

void CompileCache::prepare() {
    if (is_used() && !stamp_.valid()) {
        stamp_ = std::async(std::launch::async, standard_library_stamp, toolchain_);
    }
}

std::optional<CachedModel> CompileCache::find() const try {
    if (!stamp_.valid() || !fs::is_regular_file(entry_)) {
        return std::nullopt;
    }
    TemporaryFolder folder;
    const MiniZinc minizinc(toolchain_, folder, nullptr);
    auto version = std::async(std::launch::async, &MiniZinc::version, &minizinc);
    binary::Reader entry(open_for_reading(entry_), entry_);
    for (EventBatch batch; entry.next(batch);) {
    }
    if (!entry.damage().empty() || entry.header().producer != stamp_.get() ||
        entry.header().solver_version != version.get()) {
        return std::nullopt;
    }
    std::error_code read_only;
    fs::last_write_time(entry_, fs::file_time_type::clock::now(), read_only);
    return read_entry(entry);
} catch (const std::exception&) {
    return std::nullopt;
}

void CompileCache::keep(const Instance& instance, const CachedOutput& output) const try {
    std::string stamp = stamp_.get();
    if (stamp.empty() || instance.minizinc_version.empty()) {
        return;
    }
    // The entries hold the user's data.
    if (fs::create_directories(entry_.parent_path())) {
        fs::permissions(entry_.parent_path(), fs::perms::owner_all);
    }
    binary::Writer writer(entry_, {.live = false});
    Emitter emitter(writer, entry_header(instance, output, std::move(stamp)));
    const Catalog& catalog = instance.description.catalog;
    emitter.add_sources(catalog);
    for (const VariableDeclaration& variable : catalog.variables) {
        emitter.new_variable(variable);
    }
    for (const ConstraintDeclaration& constraint : catalog.constraints) {
        emitter.new_constraint(constraint);
    }
    emitter.finish({});
    trim();
} catch (const std::exception&) {
    // The next run compiles the model again.
}

void CompileCache::trim() const {
    std::vector<std::tuple<fs::file_time_type, fs::path, std::uintmax_t>> entries;
    for (const fs::directory_entry& each : fs::directory_iterator(entry_.parent_path())) {
        // A draft that a killed run has left has the extension inside its name.
        std::error_code gone;
        const std::uintmax_t bytes = each.file_size(gone);
        if (!gone && each.path().filename().string().find(entry_extension) != std::string::npos) {
            entries.emplace_back(each.last_write_time(gone), each.path(), bytes);
        }
    }
    std::ranges::sort(entries, std::greater());
    std::uintmax_t kept = 0;
    for (const auto& [time, path, bytes] : entries) {
        if (std::error_code ignored; kept + bytes > size_) {
            fs::remove(path, ignored);
        } else {
            kept += bytes;
        }
    }
}

} // namespace cptrace::flatzinc
