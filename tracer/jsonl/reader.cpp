#include <cptrace/tracer/jsonl/reader.hpp>

#include <cptrace/tracer/jsonl/format.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <istream>

namespace cptrace::jsonl {

using namespace records;

namespace {

constexpr PortSet variable_needed{Port::new_variable, Port::reduce, Port::restore};
constexpr PortSet constraint_optional{Port::reduce, Port::schedule};

std::string solver_events_of(const Fields& fields) {
    const Json* events = fields.find("events");
    return events != nullptr && events->is_array()
               ? fmt::format("{}", fmt::join(fields.texts("events"), " "))
               : fields.text("events");
}

NodeId node_of(const Fields& fields, std::string_view key) {
    (void)fields.require(key);
    return NodeId{fields.count(key)};
}

bool is_root(const Fields& fields) {
    const Json* parent = fields.find("parent");
    return parent != nullptr && *parent == -1;
}

bool has_parent(const Fields& fields) {
    return fields.find("parent") != nullptr && !is_root(fields);
}

} // namespace

Reader::Reader(std::unique_ptr<std::istream> stream, std::string name)
    : name_(std::move(name)), stream_(std::move(stream)) {
    const bool can_seek = stream_->tellg() == 0;
    stream_->clear();
    lines_.emplace(*stream_, name_, max_line_bytes);
    try {
        advance();
        if (!line_) {
            throw Error(name_ + (damage_.empty() ? ": the file is empty"
                                                 : ": the trace is cut short in its first line"));
        }
        const Json* header = Fields(*line_, "a line").find("header");
        if (header != nullptr && Fields(*header, "the header").find("ports") != nullptr) {
            read_opening();
        } else {
            if (!can_seek) {
                keep_copy();
            }
            find_ports();
        }
    } catch (const BadRecord& fault) {
        throw lines_->error(fault.what());
    }
}

Reader::~Reader() = default;

/// Writes what is left of a pipe to a file, with each line in its place, and starts on that.
void Reader::keep_copy() {
    const std::filesystem::path path = folder_.emplace().path() / "copy.jsonl";
    OutputFile copy(path);
    std::string text = std::string(lines_->number() - 1, '\n') + json_text(*line_) + '\n';
    while (const auto line = lines_->next()) {
        copy.drain(text.append(*line).append(lines_->unended() ? "" : "\n"));
    }
    copy.write(text);
    copy.commit();
    stream_ = open_for_reading(path);
    rewind();
}

void Reader::rewind() {
    stream_->clear();
    stream_->seekg(0);
    lines_.emplace(*stream_, name_, max_line_bytes);
    damage_.clear();
    advance();
}

void Reader::read_opening() {
    const Json* object = line_ ? Fields(*line_, "a line").find("header") : nullptr;
    if (object == nullptr) {
        return;
    }
    const Fields fields(*object, "the header");
    if (fields.count("version") > version) {
        throw BadRecord(fmt::format("the trace has version {} of the JSON Lines format, and this "
                                    "cptrace reads version {}. Use a newer cptrace.",
                                    fields.count("version"), version));
    }
    header_ = read_header(fields);
    summary_promised_ = fields.flag("ends_with_summary");
    for (advance(); line_ && line_->contains("flatzinc"); advance()) {
        header_.flatzinc += Fields(*line_, "a line").text("flatzinc");
    }
}

void Reader::find_ports() {
    PortSet ports;
    bool sampled = false;
    for (; line_; advance()) {
        const Fields fields(*line_, "a line");
        if (const Json* port = fields.find("port")) {
            if (is_root(fields) && ports.contains(Port::choice_point)) {
                ports.insert(Port::restart);
            }
            ports.insert(to_port(to_text(*port, "port")));
            ports = has_parent(fields) ? ports | PortSet{Port::back_to} : ports;
        }
        sampled |= fields.find("sample") != nullptr;
    }
    // A short run may happen to lack some ports that go with those it has.
    if (node_ports - ports != node_ports) {
        ports = ports | PortSet{Port::choice_point, Port::solution, Port::failure};
    }
    rewind();
    read_opening();
    header_.ports = ports;
    header_.sampled |= sampled;
    if (propagation_ports - ports == propagation_ports && header_.level == Level::full) {
        header_.level = Level::search;
    }
}

void Reader::advance() {
    line_.reset();
    while (const auto text = lines_->next()) {
        // Files that were joined end to end may have a mark on any line.
        const std::size_t first = text->find_first_not_of(" \t\xEF\xBB\xBF");
        if (first == std::string_view::npos) {
            continue;
        }
        try {
            line_ = std::make_unique<Json>(parse_json(*text));
        } catch (const UnfinishedJson&) {
            if (!lines_->unended() || (*text)[first] != '{') {
                throw;
            }
            damage_ = fmt::format("the trace is cut short, or still being written, in line {}",
                                  lines_->number());
        }
        return;
    }
}

bool Reader::next(EventBatch& batch) {
    builder_.clear();
    try {
        // A node with a parent is two events.
        while (line_ && builder_.size() + 2 <= BatchBuilder::capacity && take_line()) {
            advance();
        }
    } catch (const BadRecord& fault) {
        throw lines_->error(fault.what());
    }
    new_declarations_ = declarations_.take_new();
    if (builder_.size() == 0 && new_declarations_.size() == 0) {
        finish();
        return false;
    }
    batch = builder_.batch(next_event_, worker_);
    batch.declarations = new_declarations_.size() > 0 ? &new_declarations_ : nullptr;
    next_event_ += batch.events.size();
    tally_.add(batch);
    return true;
}

void Reader::finish() {
    if (damage_.empty() && summary_promised_ && !stated_) {
        damage_ = fmt::format("the trace is cut short, or still being written, after line {}",
                              lines_->number());
    }
    if (!damage_.empty()) {
        return;
    }
    summary_ = stated_.value_or(tally_.summary(header_.ports));
    tally_.fill(*summary_, header_.ports);
    if (std::holds_alternative<std::monostate>(summary_->objective)) {
        summary_->objective = tally_.summary(header_.ports).objective;
    }
}

bool Reader::take_line() {
    const Fields fields(*line_, "a line");
    if (stated_) {
        throw BadRecord("the summary must be the last line");
    }
    if (fields.find("port") != nullptr) {
        const auto worker = static_cast<std::uint32_t>(fields.count("worker", UINT32_MAX));
        if (worker != worker_ && builder_.events() > 0) {
            return false;
        }
        worker_ = worker;
        take_event(fields);
    } else if (const Json* sample = fields.find("sample")) {
        take_sample(Fields(*sample, "a sample"));
    } else if (const Json* summary = fields.find("summary")) {
        stated_ = records::read_summary(Fields(*summary, "the summary"));
    } else {
        take_entry(fields);
    }
    return true;
}

void Reader::take_entry(const Fields& fields) {
    for (const List list : all_lists) {
        const std::string_view key = entry_keys.at(number(list));
        if (const Json* entry = fields.find(key); entry != nullptr && entry->is_object()) {
            const Json& id = Fields(*entry, key).require("id");
            if (declarations_.knows(list, id)) {
                throw BadRecord(fmt::format("the {} {} is on an earlier line", key, json_text(id)));
            }
            declarations_.declare(list, id, *entry);
            return;
        }
    }
    throw BadRecord(fields.find("header") != nullptr ? "the header must be the first line"
                                                     : "\"port\" is missing");
}

void Reader::take_event(const Fields& fields) {
    EventRecord record{to_port(to_text(fields.require("port"), "port"))};
    const Port port = record.port;
    const bool decides = port == Port::new_constraint && fields.find("decision") != nullptr;
    const bool declares = port == Port::new_variable || (port == Port::new_constraint && !decides);
    if (port == Port::new_variable) {
        declarations_.declare(List::variables, fields.require("variable"), *line_);
    } else if (declares) {
        declarations_.declare(List::constraints, fields.require("constraint"), *line_);
    }

    if (variable_needed.contains(port) || decides || fields.find("variable") != nullptr) {
        record.variable = static_cast<VariableId>(
            declarations_.position(List::variables, fields.require("variable")));
    }
    if (constraint_ports.contains(port)) {
        record.constraint = constraint_of(fields);
        if (record.constraint == ConstraintId::none && !constraint_optional.contains(port)) {
            throw BadRecord(R"("constraint" or "decision" is missing)");
        }
    } else if (node_ports.contains(port)) {
        take_node(fields, record);
    } else if (port == Port::back_to || port == Port::restart) {
        record.node = open_node_ = node_of(fields, "node");
        propagated_ = false;
        restarted_ = port == Port::restart;
    }
    propagated_ |= port == Port::post || propagation_ports.contains(port);

    const std::string events = solver_events_of(fields);
    const std::string kind = fields.text(kind_key(port));
    const std::string relation = fields.text("relation");
    record.solver_events = events;
    record.kind = kind;
    record.relation = relation;
    record.ranges = fields.find("values");
    record.value = decides ? &fields.require("value") : fields.find(value_key(port));
    record.extra = declares ? std::nullopt : extra_of(fields, port);
    builder_.add(std::move(record), catalog());
}

void Reader::take_node(const Fields& fields, EventRecord& record) {
    record.node = fields.find("node") != nullptr ? node_of(fields, "node") : NodeId{next_node_};
    next_node_ = std::max(next_node_, number(record.node) + 1);
    if (has_parent(fields) && node_of(fields, "parent") != open_node_) {
        imply(Port::back_to, node_of(fields, "parent"));
    } else if (is_root(fields) && first_root_ != NodeId::none && !restarted_) {
        imply(Port::restart, first_root_);
    }
    if (record.port != Port::skipped) {
        open_node_ = record.port == Port::choice_point ? record.node : NodeId::none;
        first_root_ = first_root_ == NodeId::none ? open_node_ : first_root_;
    }
    propagated_ = false;
    restarted_ = false;
}

void Reader::imply(Port port, NodeId node) {
    if (propagated_) {
        throw BadRecord(fmt::format(
            R"(going back for this "parent" would undo the events since the last node. )"
            R"(Write {{"port":"{}","node":{}}} before them.)",
            cptrace::name(port), number(node)));
    }
    open_node_ = node;
    builder_.add({port, node}, catalog());
}

void Reader::take_sample(const Fields& fields) {
    const ConstraintId constraint = constraint_of(fields);
    const bool propagating = fields.find("activity") == nullptr && constraint != ConstraintId::none;
    builder_.add(
        {fields.find("event") != nullptr ? fields.count("event") : next_event_ + builder_.events(),
         propagating ? Activity::propagation
                     : fields.choice<Activity>("activity", words::activities),
         constraint, fields.count("microseconds")});
}

ConstraintId Reader::constraint_of(const Fields& fields) {
    if (fields.find("decision") != nullptr) {
        return decision_id(fields.count("decision"));
    }
    const Json* id = fields.find("constraint");
    return id != nullptr ? ConstraintId{declarations_.position(List::constraints, *id)}
                         : ConstraintId::none;
}

std::optional<Extra> Reader::extra_of(const Fields& fields, Port port) {
    if (fields.find(text_key(port)) == nullptr && fields.find("explanation") == nullptr) {
        return std::nullopt;
    }
    Extra extra{fields.text(text_key(port))};
    for (const Json& id : fields.list("explanation")) {
        const auto decision = id.is_string() && !declarations_.knows(List::constraints, id)
                                  ? decision_labelled(to_text(id, "explanation"))
                                  : std::nullopt;
        extra.constraints.push_back(
            decision ? *decision : ConstraintId{declarations_.position(List::constraints, id)});
    }
    return extra;
}

} // namespace cptrace::jsonl
