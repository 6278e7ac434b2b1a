#include <cptrace/tracer/xml/reader.hpp>

#include <cptrace/schema/state.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/reading/translation.hpp>
#include <cptrace/tracer/xml/attributes.hpp>
#include <cptrace/tracer/xml/survey.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::xml {
namespace {

class DocumentSource final : public Translation {
public:
    DocumentSource(std::unique_ptr<std::istream> stream, const std::string& name)
        : Translation(name), stream_(std::move(stream)) {
        if (stream_->tellg() != 0) {
            stream_->clear();
            OutputFile copy(folder_.emplace().path() / "copy.xml");
            copy.write(*stream_);
            copy.commit();
            stream_ = open_for_reading(folder_->path() / "copy.xml");
        }
        survey_ = survey(*stream_, name);
        header_ = survey_.header;
        stream_->clear();
        stream_->seekg(0);
        elements_.emplace(*stream_, name);
    }

private:
    bool translate_more() override {
        const std::optional<Element> element = elements_.value().next();
        if (!element) {
            damage_ = elements_.value().cut_short()
                          ? "the document is cut short, or still being written"
                          : "";
            return false;
        }
        try {
            if (const std::optional<Port> port = port_of(*element)) {
                translate(*port, *element);
            } else if (element->name == "new-stage") {
                stages_[(*element)["sident"]] = (*element)["sname"];
            }
        } catch (const BadElement& fault) {
            throw Error(fmt::format("{}:{}: in <{}>: {}", name_, element->line, element->name,
                                    fault.what()));
        }
        return true;
    }

    void translate(Port port, const Element& element) {
        Event event{port};
        RangeSet values;
        Extra extra;
        if (port == Port::new_variable) {
            event.variable = declare_variable(element);
        } else if (port == Port::new_constraint) {
            event.subject = number(declare_constraint(element));
        } else if (node_ports.contains(port) || port == Port::back_to) {
            event.subject = port == Port::back_to ? target_of(element) : new_node(port, element);
            extra.text = element["nname"];
            event.set_objective(port == Port::solution ? objective_in(element["val"])
                                                       : Objective{});
        } else if (port == Port::annotation) {
            annotate(element, event, extra);
        } else {
            ids_.fill(event, element);
            values = changed_values(event, element);
            extra.constraints = explanation_of(element);
        }
        at_branch_ = port == Port::choice_point || port == Port::back_to;
        buffer_.add(event, values.ranges(), std::move(extra));
        if (survey_.needs_domains) {
            event.range_count = static_cast<std::uint32_t>(values.ranges().size());
            state_.apply({.ranges = values.ranges()}, event);
        }
    }

    FrameId place_of(const Element& element) {
        const std::int64_t line = integer_in(element["line"]).value_or(0);
        if (line <= 0 || line > UINT32_MAX) {
            return FrameId::none;
        }
        const std::string& name = element["file"].empty() ? header_.model : element["file"];
        const auto [file, is_new] = files_.try_emplace(name, static_cast<FileId>(files_.size()));
        if (is_new) {
            buffer_.declarations().files.push_back({name});
        }
        const auto own = static_cast<std::uint32_t>(line);
        const auto [frame, added] =
            frames_.try_emplace({file->second, own}, static_cast<FrameId>(frames_.size()));
        if (added) {
            buffer_.declarations().frames.push_back({.span = {file->second, own, 1, own, 1}});
        }
        return frame->second;
    }

    VariableId declare_variable(const Element& element) {
        const std::string& type = element["type"];
        const Element& domain = element.child("vardomain");
        VariableDeclaration variable{.name = element["vname"].empty() ? element["vident"]
                                                                      : element["vname"],
                                     .path = place_of(element),
                                     .solver_name = element["vinternal"]};
        variable.type = type == "real" || type == "float" ? VariableType::real
                        : type == "set"                   ? VariableType::set
                        : type == "bool"                  ? VariableType::boolean
                                                          : VariableType::integer;
        variable.domain.values = domain.name.empty()
                                     ? RangeSet{all_values}
                                     : values_in(domain, variable.type == VariableType::real);
        variables_.variables.push_back(variable);
        buffer_.declarations().variables.push_back(std::move(variable));
        return ids_.declare_variable(element);
    }

    /// One that the system adds straight after a branching is a decision of the search.
    ConstraintId declare_constraint(const Element& element) {
        const ConstraintId id = ids_.declare_constraint(element);
        const std::string& internal = element["cinternal"];
        const std::string& origin = element["orig"];
        std::vector<VariableId> scope = ids_.variables_in(element.child("variables").text);
        std::set<VariableId> more = survey_.touched.at(number(id));
        for (const VariableId each : ids_.variables_in(scope.empty() ? internal : "")) {
            more.insert(each);
        }
        std::copy_if(more.begin(), more.end(), std::back_inserter(scope), [&](VariableId each) {
            return variables_.find(each) != nullptr &&
                   std::count(scope.begin(), scope.end(), each) == 0;
        });
        ConstraintDeclaration constraint{internal.substr(0, internal.find('(')),
                                         element["cexternal"].empty() ? internal
                                                                      : element["cexternal"],
                                         element["cname"], scope};
        constraint.origin = origin.empty() || origin == "user" ? Origin::model
                            : at_branch_ || origin == "search" ? Origin::search
                                                               : Origin::solver;
        constraint.path = place_of(element);
        buffer_.declarations().constraints.push_back(std::move(constraint));
        return id;
    }

    std::uint64_t new_node(Port port, const Element& element) {
        const std::uint64_t id =
            survey_.numbered_nodes ? integer_in(element["nident"]).value_or(0) : node_count_++;
        if (port == Port::choice_point) {
            latest_at_depth_[element["depth"]] = id;
        }
        if (port == Port::choice_point && !survey_.numbered_nodes) {
            nodes_[element["nident"]] = id;
        }
        return id;
    }

    /// One that names no node goes to the latest choice point at its depth.
    std::uint64_t target_of(const Element& element) const {
        const std::string& node = element["node"];
        if (const auto id = integer_in(node); survey_.numbered_nodes && id >= 0) {
            return *id;
        }
        const auto& known = node.empty() ? latest_at_depth_ : nodes_;
        const auto found = known.find(node.empty() ? element["depth"] : node);
        if (found == known.end()) {
            throw BadElement("it goes back to no choice point");
        }
        return found->second;
    }

    void annotate(const Element& element, Event& event, Extra& extra) {
        const bool staged = element.name != "annotation";
        const bool begins = element.name == "start-stage" || element.name == "resume-stage";
        event.detail = number(!staged ? Stage::mark : begins ? Stage::begin : Stage::end);
        for (const std::string& text :
             {staged ? stages_[element["sident"]] : element["aname"],
              on_one_line(element.child("acmd").text), element["sident"], element["aident"]}) {
            extra.text = extra.text.empty() ? text : extra.text;
        }
    }

    RangeSet changed_values(const Event& event, const Element& element) const {
        if (event.port != Port::reduce && event.port != Port::restore) {
            return {};
        }
        const bool real = variables_.find(event.variable)->type == VariableType::real;
        if (const Element& delta = element.child("delta"); !delta.name.empty()) {
            return values_in(delta, real);
        }
        if (element.child("vardomain").name.empty()) {
            throw BadElement("it has neither a delta nor a vardomain");
        }
        const RangeSet after = values_in(element.child("vardomain"), real);
        const RangeSet& before = state_.domain(event.variable).values;
        return event.port == Port::reduce ? before - after : after - before;
    }

    std::vector<ConstraintId> explanation_of(const Element& element) const {
        std::set<ConstraintId> members;
        for (const Element& part : element.children) {
            for (const std::string& word : words_in(part.child("constraints")["cidents"])) {
                members.insert(ids_.constraint(word));
            }
        }
        return {members.begin(), members.end()};
    }

    std::optional<TemporaryFolder> folder_;
    std::unique_ptr<std::istream> stream_;
    Survey survey_;
    std::optional<ElementReader> elements_;
    Identifiers ids_;
    /// With only the variables, as soon as they are read.
    Catalog variables_;
    ObservedState state_{variables_, false};
    std::map<std::string, FileId> files_;
    std::map<std::pair<FileId, std::uint32_t>, FrameId> frames_;
    std::map<std::string, std::string> stages_;
    std::map<std::string, std::uint64_t> nodes_;
    std::map<std::string, std::uint64_t> latest_at_depth_;
    std::uint64_t node_count_ = 0;
    bool at_branch_ = false;
};

} // namespace

std::unique_ptr<Source> open(std::unique_ptr<std::istream> stream, const std::string& name) {
    return std::make_unique<DocumentSource>(std::move(stream), name);
}

} // namespace cptrace::xml
