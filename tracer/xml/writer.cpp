#include <cptrace/tracer/xml/writer.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/schema/tree_walker.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/xml/words.hpp>

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <set>

namespace cptrace::xml {
namespace {

/// XML cannot hold most control characters at all.
std::string escaped(std::string_view text) {
    std::string result;
    for (const char c : text) {
        if (std::string_view("<>&\"\t\n\r").find(c) != std::string_view::npos) {
            result += fmt::format("&#{};", static_cast<int>(c));
        } else {
            result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
        }
    }
    return result;
}

std::string attribute(std::string_view name, std::string_view value) {
    return value.empty() ? "" : fmt::format(R"( {}="{}")", name, escaped(value));
}

std::string identifier(VariableId id) {
    return id == VariableId::none ? "" : fmt::format("v{}", number(id));
}

std::string identifier(ConstraintId id) {
    return id == ConstraintId::none ? "" : label(id);
}

template <class Ids>
std::string identifiers(const Ids& ids) {
    std::string text;
    for (const auto id : ids) {
        text += (text.empty() ? "" : " ") + identifier(id);
    }
    return text;
}

class DocumentWriter final : public Sink {
public:
    DocumentWriter(std::filesystem::path path, bool live) : path_(std::move(path)), live_(live) {}

    void begin(const Header& header) override {
        walker_ = TreeWalker(header.depth_first);
        file_.emplace(path_, live_);
        text_ = fmt::format(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gentra4cp>\n<header><date>"
            "{:%Y-%m-%d %H:%M:%S}</date><source>{}</source><solver>{}</solver></header>\n",
            fmt::gmtime(std::time(nullptr)), escaped(header.model), escaped(header.solver));
        lose(!header.flatzinc.empty(), "the FlatZinc");
        flush();
    }

    void write(const EventBatch& batch) override {
        if (batch.declarations != nullptr) {
            catalog_.append(*batch.declarations);
        }
        lose(!batch.samples.empty(), "the time samples");
        lose(batch.worker != 0, "the workers");
        const std::size_t before = text_.size();
        for (const Event& event : batch.events) {
            add(batch, event, walker_.step(event, 0).depth);
        }
        bytes_ += text_.size() - before;
        file_.value().drain(text_);
    }

    void flush() override {
        file_.value().write(text_);
        text_.clear();
    }

    void end(const Summary& summary) override {
        lose(!catalog_.files.empty(), "the model's text and loop indices");
        lose(!catalog_.enumerations.empty(), "the names of enum values");
        lose(summary.status != Status::unknown, "the status and the answer");
        text_ += "</gentra4cp>\n";
        flush();
        file_.value().commit();
    }

    std::string keep_unfinished() override {
        return file_ ? file_->keep_unfinished().string() : "";
    }

    [[nodiscard]] std::uint64_t bytes() const override { return bytes_; }
    [[nodiscard]] std::vector<std::string> omissions() const override {
        return {lost_.begin(), lost_.end()};
    }

private:
    /// What follows an element's common attributes.
    struct Parts {
        std::string attributes;
        std::string children;
    };

    void lose(bool happens, const char* what) {
        if (happens) {
            lost_.insert(what);
        }
    }

    void add(const EventBatch& batch, const Event& event, std::uint64_t depth) {
        const bool requires_elements =
            (event.port == Port::reduce || event.port == Port::restore) &&
            event.change() == Change::require_elements;
        lose(requires_elements, "the elements that sets must hold");
        lose(event.port == Port::skipped, "the skipped nodes");
        lose(event.port == Port::restart, "the restarts, which become back-to");
        lose(event.port == Port::nogood, "the nogoods, which become annotations");
        lose(event.port == Port::level, "the point at which propagation events stop");
        if (requires_elements || event.port == Port::skipped || event.port == Port::level) {
            return;
        }
        const Port port = event.port == Port::restart  ? Port::back_to
                          : event.port == Port::nogood ? Port::annotation
                                                       : event.port;
        const Extra* extra = batch.extra(event);
        if (extra != nullptr && constraint_ports.contains(port)) {
            lose(port != Port::reduce || !extra->text.empty(), "which rule did what");
            extra = port == Port::reduce ? extra : nullptr;
        }
        const Parts parts =
            parts_of(port, event, batch.values(event), extra != nullptr ? *extra : Extra{});
        text_ += fmt::format(R"(<{} chrono="{}" depth="{}"{})", element_name(port), ++chrono_,
                             depth, parts.attributes);
        text_ += parts.children.empty()
                     ? "/>\n"
                     : fmt::format(">{}</{}>\n", parts.children, element_name(port));
    }

    Parts parts_of(Port port, const Event& event, Ranges values, const Extra& extra) {
        const std::string node = std::to_string(event.subject);
        switch (port) {
        case Port::new_variable:
            return variable(event.variable);
        case Port::new_constraint:
            return constraint(event);
        case Port::choice_point:
        case Port::failure:
        case Port::solution:
            return {
                attribute("nident", node) + attribute("nname", extra.text) +
                attribute("val", port == Port::solution ? objective_text(event.objective()) : "")};
        case Port::back_to:
            return {attribute("node", node)};
        case Port::annotation:
            lose(event.value != 0 || event.detail != 0, "the numbers and stages of annotations");
            return {attribute("aident", fmt::format("a{}", chrono_ + 1)) +
                    attribute("type", name(event.port)) + attribute("aname", extra.text)};
        default:
            return propagation(event, values, extra);
        }
    }

    [[nodiscard]] std::string ranges(VariableId id, Ranges values) const {
        const bool real =
            catalog_.find(id) != nullptr && catalog_.find(id)->type == VariableType::real;
        const auto text = [real](std::int64_t value) {
            return real ? fmt::format("{}", decode_real(value)) : std::to_string(value);
        };
        std::string list;
        for (const Range& range : values) {
            list += fmt::format(R"(<range from="{}" to="{}"/>)", text(range.low), text(range.high));
        }
        return list;
    }

    [[nodiscard]] std::string place(FrameId path) const {
        const std::optional<SourceSpan> span = catalog_.user_span(path);
        return span ? attribute("line", std::to_string(span->line)) +
                          attribute("file", catalog_.find(span->file)->name)
                    : "";
    }

    Parts variable(VariableId id) {
        constexpr std::array types{"int", "bool", "set", "real", "int"};
        const VariableDeclaration own =
            catalog_.find(id) != nullptr ? *catalog_.find(id) : VariableDeclaration{};
        lose(own.introduced || !own.aliases.empty(),
             "which variables are introduced or have aliases");
        lose(!own.domain.required.empty(), "the elements that sets must hold");
        return {place(own.path) + attribute("vident", identifier(id)) +
                    attribute("vname", own.name) + attribute("vinternal", own.solver_name) +
                    attribute("type", types.at(number(own.type))),
                "<vardomain>" + ranges(id, own.domain.values.ranges()) + "</vardomain>"};
    }

    Parts constraint(const Event& event) {
        const ConstraintId id = event.constraint();
        ConstraintDeclaration own =
            catalog_.find(id) != nullptr ? *catalog_.find(id) : ConstraintDeclaration{};
        if (is_decision(id)) {
            lose(true, "the parts of decisions, which become text");
            own = {"decision",
                   describe(catalog_, event.decision()),
                   "",
                   {event.variable},
                   Origin::search};
        }
        constexpr std::array origins{"user", "search", "system"};
        return {place(own.path) + attribute("cident", identifier(id)) +
                    attribute("cname", own.name) + attribute("cinternal", own.kind) +
                    attribute("cexternal", own.text) +
                    attribute("orig", origins.at(number(own.origin))),
                "<variables>" + identifiers(own.scope) + "</variables>"};
    }

    [[nodiscard]] Parts propagation(const Event& event, Ranges values, const Extra& extra) const {
        Parts parts{
            attribute("cident", event.port == Port::restore ? "" : identifier(event.constraint()))};
        const std::string own = attribute("vident", identifier(event.variable));
        if (event.port == Port::reduce || event.port == Port::restore) {
            parts = {parts.attributes + own,
                     "<delta>" + ranges(event.variable, values) + "</delta>"};
        }
        std::string types;
        for (unsigned bit = 0; bit < solver_event::names.size(); ++bit) {
            if (((event.solver_events() >> bit) & 1U) != 0) {
                types.append(types.empty() ? "" : " ").append(solver_event::names.at(bit));
            }
        }
        parts.children += own.empty() ? "" : "<update" + own + attribute("types", types) + "/>";
        if (!extra.constraints.empty()) {
            parts.children += fmt::format("<explanation>{}<constraints{}/></explanation>",
                                          ranges(event.variable, values),
                                          attribute("cidents", identifiers(extra.constraints)));
        }
        return parts;
    }

    std::filesystem::path path_;
    bool live_;
    std::optional<OutputFile> file_;
    std::string text_;
    std::uint64_t bytes_ = 0;
    std::uint64_t chrono_ = 0;
    Catalog catalog_;
    TreeWalker walker_{true};
    std::set<std::string> lost_;
};

} // namespace

std::unique_ptr<Sink> create(const std::filesystem::path& path, bool live) {
    return std::make_unique<DocumentWriter>(path, live);
}

} // namespace cptrace::xml
