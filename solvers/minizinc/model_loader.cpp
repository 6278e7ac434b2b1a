#include <cptrace/solvers/minizinc/model_loader.hpp>

#include <cptrace/solvers/minizinc/cache/compile_cache.hpp>
#include <cptrace/solvers/minizinc/loading_steps.hpp>
#include <cptrace/solvers/minizinc/naming/written_types.hpp>
#include <cptrace/solvers/minizinc/profiling/compile_watch.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cptrace::flatzinc {
namespace {

using namespace std::chrono_literals;

/// At a microsecond or two each, and 8 bytes, this many take minutes and gigabytes.
constexpr std::uint64_t hopeless_instances = 200'000'000;

/// From an `.ozn` file, MiniZinc prints an enum as a number, and can fail on an optional variable.
bool prints_alone(std::string_view output_model, const ModelFiles& files) {
    const std::optional<WrittenTypes> types = written_types(files);
    return output_model.find("reverse_map") == std::string_view::npos &&
           output_model.find("opt ") == std::string_view::npos && types && types->enums.empty();
}

void drop_paths(Model& model) {
    const auto clear = [](auto& items) {
        for (auto& item : items) {
            item.path = {};
        }
    };
    clear(model.variables);
    clear(model.arrays);
    clear(model.constraints);
    model.path_texts.clear();
}

class ModelLoader {
public:
    ModelLoader(const ModelRequest& request, const Toolchain& toolchain, const LoadOptions& options,
                const std::atomic<bool>& stop)
        : request_(request), toolchain_(toolchain), options_(options), stop_(stop) {}

    LoadedModel load() {
        LoadedModel loaded = load_within_limits();
        loaded.instance.compilation->seconds = elapsed();
        return loaded;
    }

private:
    [[nodiscard]] double elapsed() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }
    [[nodiscard]] bool has_passed(std::uint64_t milliseconds) const {
        return milliseconds != 0 && elapsed() * 1000 >= static_cast<double>(milliseconds);
    }

    LoadedModel load_within_limits() try {
        const Ticker timer(1ms, 10ms, [this](double /*seconds*/) {
            if (stop_ || has_passed(options_.compile_limit)) {
                halt_ = true;
            }
        });
        return load_or_find();
    } catch (const Error&) {
        if (stop_) {
            throw Error(fmt::format("{}: interrupted while compiling, so nothing was recorded. {}",
                                    request_.files[0].string(), watch().interruption()));
        }
        if (!halt_) {
            throw;
        }
        return {unfinished()};
    }

    CompileWatch& watch() {
        if (!watch_) {
            watch_.emplace(files_, toolchain_, &stop_).on_progress = [this] { follow(); };
        }
        return *watch_;
    }

    [[nodiscard]] Compilation compilation() {
        return {request_, toolchain_, files_, folder_, &halt_, &watch()};
    }

    LoadedModel load_or_find() {
        CompileCache cache(request_, files_, toolchain_, options_.cache_size);
        std::optional<CachedModel> cached = cache.find();
        if (!cached) {
            return compile_afresh(cache, std::nullopt);
        }
        Instance& instance = cached->instance;
        if (cached->output.output_model) {
            instance.handover =
                std::make_unique<Handover>(toolchain_, *cached->output.output_model);
            // MiniZinc cannot read every output model that it has written.
            if (instance.handover->await_early_output(&halt_)) {
                (void)instance.handover->take_messages();
                instance.handover->early_output() = std::move(cached->output.early_output);
                return {std::move(instance)};
            }
        }
        Compiled compiled = compilation().compile_plainly();
        if (compiled.flatzinc != *instance.model.text || !compiled.handover) {
            return compile_afresh(cache, std::move(compiled));
        }
        instance.handover = std::move(compiled.handover);
        return {std::move(instance)};
    }

    LoadedModel compile_afresh(CompileCache& cache, std::optional<Compiled> compiled) {
        CachedOutput output;
        CompileProfile profile;
        Instance instance = compilation().load(std::move(compiled), [&](Compiled& plain) {
            cache.prepare();
            options_.on_step(watch().doing());
            profile = watch().profile();
            if (plain.handover) {
                output.early_output = plain.handover->early_output();
            }
            if (cache.is_used() && prints_alone(plain.output_model, files_)) {
                output.output_model = std::move(plain.output_model);
            }
        });
        drop_paths(instance.model);
        add_profile(instance, std::move(profile));
        if (!instance.handover || instance.lacks_paths || !cache.is_used()) {
            return {std::move(instance)};
        }
        return {std::move(instance), [cache, output = std::move(output)](const Instance& loaded) {
                    cache.keep(loaded, output);
                }};
    }

    /// Gives its lines the ids of the catalog's files.
    void add_profile(Instance& instance, CompileProfile profile) {
        const std::vector<SourceFile>& known = instance.description.catalog.files;
        const auto rename = [&](FileId& id) {
            if (id != FileId::none) {
                const std::string& name = files_.find(files_.paths()[number(id)]).name;
                id = static_cast<FileId>(std::ranges::find(known, name, &SourceFile::name) -
                                         known.begin());
            }
        };
        for (CompiledLine& line : profile.lines) {
            rename(line.file);
            rename(line.advice_file);
        }
        instance.compilation = std::move(profile);
    }

    void follow() {
        CompileWatch& own = watch();
        if (std::string doing = own.doing(); doing != doing_) {
            options_.on_step(doing_ = std::move(doing));
            doing_since_ = elapsed();
        }
        const ModelItem* const item = own.current();
        if (item == nullptr || halt_ || !has_passed(options_.time_limit) ||
            elapsed() - doing_since_ < 1) {
            return;
        }
        if (own.loop_instances(*item) >= hopeless_instances) {
            limit_ = "time-limit";
            halt_ = true;
        } else if (!std::exchange(has_warned_, true)) {
            options_.on_note(fmt::format("MiniZinc is still {}. --time-limit starts when the model "
                                         "is compiled, and --compile-limit bounds this part.",
                                         doing_));
        }
    }

    Instance unfinished() {
        Instance instance{.name = request_.files[0].string(), .stopped_by = limit_};
        instance.model.text = std::make_shared<const std::string>();
        instance.model.goal = watch().goal();
        instance.description = describe(instance.model, files_, {}, {});
        instance.messages.push_back(
            fmt::format("--{} ended the run while MiniZinc was {}.", limit_, watch().doing()));
        add_profile(instance, watch().profile());
        return instance;
    }

    const ModelRequest& request_;
    const Toolchain& toolchain_;
    const LoadOptions& options_;
    const std::atomic<bool>& stop_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    /// Set by `stop_` or by a limit.
    std::atomic<bool> halt_ = false;
    std::string limit_ = "compile-limit";
    TemporaryFolder folder_;
    ModelFiles files_{request_, folder_};
    std::optional<CompileWatch> watch_;
    std::string doing_;
    double doing_since_ = 0;
    bool has_warned_ = false;
};

} // namespace

LoadedModel load_for_recording(const ModelRequest& request, const Toolchain& toolchain,
                               const LoadOptions& options, const std::atomic<bool>& stop) {
    const ModelRequest ordered = validated(request);
    if (extension_of(ordered.files[0]) == ".fzn") {
        return {load_instance(ordered, toolchain, &stop)};
    }
    return ModelLoader(ordered, toolchain, options, stop).load();
}

} // namespace cptrace::flatzinc
