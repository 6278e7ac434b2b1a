#include <cptrace/workflows/bench/plan.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/bench/trial_json.hpp>

#include <fmt/format.h>
#include <xxhash.h>

#include <set>

namespace cptrace {
namespace {

bool is_data(const std::filesystem::path& file) {
    return extension_of(file) == ".dzn" || extension_of(file) == ".json";
}

std::set<std::string> data_in_folder(const std::string& folder) {
    std::set<std::string> files;
    std::error_code fault;
    for (const auto& entry : std::filesystem::directory_iterator(folder, fault)) {
        if (is_data(entry.path())) {
            files.insert(entry.path().lexically_normal());
        }
    }
    if (files.empty()) {
        throw Error(folder + ": " + (fault ? fault.message() : "has no .dzn or .json file"));
    }
    return files;
}

struct Entrant {
    Contender contender;
    flatzinc::ModelRequest model;
    /// Of all that it is made from, beside the trial's own options.
    std::string digest;
};

std::string sources_digest(const flatzinc::ModelRequest& model) {
    const std::filesystem::path& file = model.files.front();
    if (extension_of(file) == ".fzn") {
        return digest_of(read_file(file, flatzinc::max_source_bytes));
    }
    if (extension_of(file) != ".mzn") {
        throw Error(file.string() +
                    ": is not a model (.mzn or .fzn). Give data files with --data.");
    }
    std::string digests;
    for (const SourceFile& each : flatzinc::read_model_files(model)) {
        digests += digest_of(each.text);
    }
    return digest_of(digests);
}

std::vector<std::string> solvers_of(const BenchRequest& request) {
    std::vector<std::string> solvers;
    bool takes_flags = false;
    for (const std::string& name :
         request.solvers.empty() ? std::vector{default_backend().name} : request.solvers) {
        const Backend& backend = backend_named(name);
        require_supported(backend, {.level = Level::search, .node_limit = request.limits.nodes});
        takes_flags = takes_flags || backend.can.flags;
        if (std::ranges::count(solvers, name) == 0) {
            solvers.push_back(name);
        }
    }
    if (!takes_flags) {
        require_supported(backend_named(solvers.front()), {.flags = request.solver_flags});
    }
    return solvers;
}

std::vector<Entrant> entrants_of(const BenchRequest& request) {
    const std::vector<std::string> solvers = solvers_of(request);
    std::vector<Entrant> entrants;
    std::map<std::string, int> copies;
    for (const std::string& file : request.models) {
        flatzinc::ModelRequest model = request.common;
        model.files.insert(model.files.begin(), file);
        const std::string digest = sources_digest(model);
        const int copy = ++copies[file];
        for (const std::string& solver : solvers) {
            entrants.push_back(
                {{copy == 1 ? file : fmt::format("{} ({})", file, copy), solver}, model, digest});
        }
    }
    return entrants;
}

} // namespace

std::string digest_of(std::string_view text) {
    const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
    return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::vector<Property> data_files(const std::vector<std::string>& paths) {
    std::vector<Property> files;
    std::set<std::string> seen;
    for (const std::string& path : paths) {
        std::error_code unknown;
        for (const std::string& file :
             std::filesystem::is_directory(path, unknown) ? data_in_folder(path) : std::set{path}) {
            const std::string content = read_file(file, flatzinc::max_source_bytes);
            if (!is_data(file)) {
                throw Error(file + ": --data takes .dzn and .json files, and folders of them");
            }
            if (seen.insert(file).second) {
                files.push_back({file, digest_of(content)});
            }
        }
    }
    return files.empty() ? std::vector<Property>(1) : files;
}

std::vector<BenchTrial> plan_trials(const BenchRequest& request) {
    const std::vector<Entrant> entrants = entrants_of(request);
    const std::vector<Property> data = data_files(request.data);
    if (const std::uint64_t count = entrants.size() * data.size() * request.seeds;
        count == 0 || count > BenchRequest::max_runs) {
        throw Error(fmt::format("a bench takes from 1 to {} runs, and this one has {}",
                                fmt::group_digits(BenchRequest::max_runs),
                                fmt::group_digits(count)));
    }
    const std::filesystem::path folder = std::filesystem::current_path();
    std::vector<BenchTrial> trials;
    for (const auto& [file, content] : data) {
        for (std::uint32_t seed = 1; seed <= request.seeds; ++seed) {
            for (const Entrant& entrant : entrants) {
                BenchTrial& trial =
                    trials.emplace_back(BenchTrial{.run = {entrant.contender, file, seed},
                                                   .model = entrant.model,
                                                   .limits = request.limits,
                                                   .free_search = request.free_search,
                                                   .solver_flags = request.solver_flags,
                                                   .checks = request.checks && seed == 1});
                trial.model.files.insert(trial.model.files.end(), file.empty() ? 0 : 1, file);
                // Without the folder, so that a bench can be moved with its files.
                trial.key =
                    digest_of(fmt::format("{}{}{}{}{}", trial_text(trial), entrant.contender.model,
                                          entrant.digest, content, CPTRACE_VERSION));
                trial.folder = folder;
            }
        }
    }
    return trials;
}

} // namespace cptrace
