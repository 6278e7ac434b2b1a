#include <cptrace/solvers/minizinc/cache/cache_key.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <xxhash.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_entries_in_folder = 20'000;
constexpr std::array random_functions{
    "bernoulli",   "binomial",      "cauchy",  "chisquared", "discrete_distribution",
    "exponential", "fdistribution", "gamma",   "lognormal",  "normal",
    "poisson",     "tdistribution", "uniform", "weibull"};

bool draws_random_numbers(std::string_view text) {
    const auto in_name = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    };
    return std::ranges::any_of(random_functions, [&](std::string_view name) {
        for (auto at = text.find(name); at != std::string_view::npos;
             at = text.find(name, at + 1)) {
            const std::size_t next = text.find_first_not_of(" \t\n'`", at + name.size());
            if ((at == 0 || !in_name(text[at - 1])) && next < text.size() &&
                (text[next] == '(' || text[at + name.size()] == '`')) {
                return true;
            }
        }
        return false;
    });
}

/// The functions throw Error or filesystem_error.
class Digest {
public:
    void add(std::string_view text) {
        const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
        parts_ += fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
    }

    /// Its size and the time of its last change stand for its content.
    void add_stamp(const fs::path& file) {
        add(fmt::format("{} {}", fs::file_size(file),
                        fs::last_write_time(file).time_since_epoch().count()));
    }

    /// Its MiniZinc files, since a library may include any of them.
    void add_folder(const fs::path& folder, bool by_content) {
        std::vector<fs::path> files;
        std::size_t entries = 0;
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
            if (++entries > most_entries_in_folder) {
                throw Error(folder.string() + " has too many files");
            }
            if (entry.path().extension() == ".mzn") {
                files.push_back(entry.path());
            }
        }
        std::ranges::sort(files, {}, &fs::path::native);
        for (const fs::path& file : files) {
            add(file.native());
            by_content ? add(read_file(file, max_source_bytes)) : add_stamp(file);
        }
    }

    [[nodiscard]] std::string text() const {
        Digest whole;
        whole.add(parts_);
        return whole.parts_;
    }

private:
    std::string parts_;
};

} // namespace

std::string compilation_key(const ModelRequest& request, const ModelFiles& files,
                            const Toolchain& toolchain) try {
    Digest digest;
    bool repeats = files.are_all_read();
    // Messages name the files by their whole paths, and a trace as the user gave them.
    digest.add(fs::current_path().native());
    for (const SourceFile& file : files.sources()) {
        digest.add(file.name);
        digest.add(file.text);
        repeats = repeats && !draws_random_numbers(file.text);
    }
    for (const auto* const words : {&request.data, &request.flags, &toolchain.launcher}) {
        digest.add(std::to_string(words->size()));
        for (const std::string& word : *words) {
            digest.add(word);
            const bool names_library = word == "-G" || word.ends_with("-dir");
            repeats = repeats && !draws_random_numbers(word) && !names_library;
        }
    }
    digest.add(std::to_string(request.files.size()));
    for (const fs::path& folder : request.include_folders) {
        digest.add_folder(folder, true);
    }
    digest.add_folder(toolchain.prefix / "share/cptrace" / toolchain.library, true);
    digest.add_folder(toolchain.prefix / "share/cptrace/include", true);
    digest.add(toolchain.minizinc);
    digest.add_stamp(platform::own_program());
    return repeats ? digest.text() : "";
} catch (const Error&) {
    return {};
} catch (const fs::filesystem_error&) {
    return {};
}

std::string standard_library_stamp(const Toolchain& toolchain) try {
    TemporaryFolder folder;
    const MiniZinc minizinc(toolchain, folder, nullptr);
    const auto folders = nlohmann::json::parse(minizinc.run("folders", {"--config-dirs"}).output);
    Digest digest;
    digest.add_folder(fs::path(folders.at("mznStdlibDir").get<std::string>()) / "std", false);
    return digest.text();
} catch (const nlohmann::json::exception&) {
    return {};
} catch (const fs::filesystem_error&) {
    return {};
}

} // namespace cptrace::flatzinc
