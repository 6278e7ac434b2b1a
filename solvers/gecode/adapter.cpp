#include <cptrace/solvers/gecode/adapter.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/gecode/adapter_search.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/salvage.hpp>

#include <fmt/format.h>

#include <map>

namespace cptrace::gecode {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::uint64_t largest_source = std::uint64_t{16} << 20U;

Header header_for(const TracerOptions& options) {
    Header header = header_at(Level::full);
    header.goal = options.goal;
    header.model = options.model;
    return header;
}

/// The source is at hand only where the program was built.
std::string text_if_any(const char* file) {
    try {
        return decode_text(read_file(file, largest_source), file);
    } catch (const Error&) {
        return {};
    }
}

} // namespace

class Tracer::Implementation {
public:
    Implementation(std::unique_ptr<Sink> sink, const TracerOptions& options)
        : sink_(std::move(sink)), emitter_(*sink_, header_for(options)),
          recorder_(emitter_, Level::full, options.max_size, [this] { dropped_ = true; }) {}

    void add_variables(Gecode::Space& home, const Label& label,
                       std::span<const OpenVariable> variables, bool is_array) {
        end_constraint(home, label);
        const FrameId path = frame_for(label, label.line);
        for (std::size_t i = 0; i < variables.size(); ++i) {
            OpenVariable variable = variables[i];
            variable.id = static_cast<VariableId>(variables_.size());
            if (ids_.emplace(variable.implementation, variable.id).second) {
                variables_.push_back(variable);
                recorder_.declare(
                    variable, {.name = is_array ? fmt::format("{}[{}]", label.name, i) : label.name,
                               .type = variable.type,
                               .domain = domain_of(variable),
                               .path = path});
            }
        }
        open_ = {{"after " + label.name, label.file, label.line}, std::nullopt, true};
    }

    void begin_constraint(Gecode::Space& home, const Label& label,
                          const std::vector<OpenVariable>* scope) {
        end_constraint(home, label);
        open_ = {label};
        if (scope != nullptr) {
            std::vector<VariableId>& ids = open_.scope.emplace();
            for (const OpenVariable& variable : *scope) {
                if (const auto known = ids_.find(variable.implementation); known != ids_.end()) {
                    ids.push_back(known->second);
                }
            }
            std::sort(ids.begin(), ids.end());
            ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
        }
    }

    void begin_search(Gecode::Space& root, bool improving) {
        end_constraint(root, open_.label);
        recorder_.declare({"search", "what the search posts", "", all_variables(), Origin::search});
        start_ = Clock::now();
        recorder_.sampler().start(emitter_);
        search_.emplace(recorder_, root, variables_, ConstraintId{constraints_++}, improving);
    }

    Gecode::Space* next_solution() { return search_ ? search_->next().release() : nullptr; }

    Summary finish() {
        if (!finished_) {
            finished_.emplace();
            recorder_.sampler().stop();
            Summary summary = search_ ? search_->summary() : Summary();
            summary.solve_seconds =
                search_ ? std::chrono::duration<double>(Clock::now() - start_).count() : 0;
            if (dropped_) {
                summary.notes.emplace_back("The trace passed its size limit, so the rest of it has "
                                           "no decisions or propagation events.");
            }
            search_.reset();
            try {
                finished_ = emitter_.finish(summary);
            } catch (const std::exception&) {
                salvage_and_rethrow(*sink_);
            }
        }
        return *finished_;
    }

private:
    struct OpenConstraint {
        Label label;
        std::optional<std::vector<VariableId>> scope;
        /// Nobody asked for it, so it is left out if nothing was posted.
        bool implied = false;
    };

    void end_constraint(Gecode::Space& home, const Label& next) {
        if (search_ || finished_) {
            throw Error("a Tracer records one model and one search, and its search has begun");
        }
        if (failed_ || (open_.implied && !recorder_.has_unrecorded(home, variables_))) {
            return;
        }
        const Label& label = open_.label;
        const bool follows = std::string_view(next.file) == label.file && next.line > label.line;
        const std::vector<VariableId> scope = open_.scope ? *open_.scope : all_variables();
        recorder_.declare({label.name, label.name, label.name, scope, Origin::model,
                           frame_for(label, follows ? next.line - 1 : label.line + 1)});
        recorder_.post(ConstraintId{constraints_++}, scope, home, [] {});
        failed_ = home.failed();
    }

    [[nodiscard]] std::vector<VariableId> all_variables() const {
        std::vector<VariableId> all(variables_.size());
        std::transform(variables_.begin(), variables_.end(), all.begin(),
                       [](const OpenVariable& variable) { return variable.id; });
        return all;
    }

    FrameId frame_for(const Label& label, unsigned end_line) {
        if (label.line == 0) {
            return FrameId::none;
        }
        const auto [file, added] = files_.try_emplace(label.file);
        if (added) {
            file->second = emitter_.add_file({label.file, text_if_any(label.file)});
        }
        return emitter_.add_frame({.span = {file->second, label.line, 1, end_line, 1}});
    }

    std::unique_ptr<Sink> sink_;
    Emitter emitter_;
    Recorder recorder_;
    std::map<std::string, FileId> files_;
    std::vector<OpenVariable> variables_;
    std::unordered_map<const Gecode::VarImpBase*, VariableId> ids_;
    OpenConstraint open_{{"before any variable was named", "", 0}, std::nullopt, true};
    std::uint64_t constraints_ = 0;
    bool failed_ = false;
    bool dropped_ = false;
    Clock::time_point start_;
    std::optional<AdapterSearch> search_;
    std::optional<Summary> finished_;
};

Tracer::Tracer(const std::filesystem::path& path, const TracerOptions& options)
    : Tracer(create_trace(path, {.size_of_interest = options.max_size}), options) {}

Tracer::Tracer(std::unique_ptr<Sink> sink, const TracerOptions& options)
    : implementation_(std::make_unique<Implementation>(std::move(sink), options)) {}

Tracer::~Tracer() {
    try {
        finish();
    } catch (const std::exception& error) {
        (void)std::fprintf(stderr, "cptrace: %s\n", error.what());
    }
}

void Tracer::add_variables(Gecode::Space& home, const Label& label,
                           std::span<const OpenVariable> variables, bool is_array) {
    implementation_->add_variables(home, label, variables, is_array);
}

void Tracer::begin_constraint(Gecode::Space& home, const Label& label,
                              const std::vector<OpenVariable>* scope) {
    implementation_->begin_constraint(home, label, scope);
}

void Tracer::begin_search(Gecode::Space& root, bool improving) {
    implementation_->begin_search(root, improving);
}

Gecode::Space* Tracer::next_solution() {
    return implementation_->next_solution();
}

Summary Tracer::finish() {
    return implementation_->finish();
}

} // namespace cptrace::gecode
