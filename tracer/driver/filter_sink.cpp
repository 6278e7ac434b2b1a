#include <cptrace/tracer/driver/filter_sink.hpp>

#include <cptrace/schema/naming.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

namespace cptrace {
namespace {

constexpr PortSet optional_ports = propagation_ports | PortSet{Port::nogood, Port::annotation};

} // namespace

std::vector<std::string> SourceFilter::lines() const {
    std::vector<std::string> all;
    if (!ports.contains(optional_ports)) {
        all.emplace_back("ports");
        for (const Port port : ports.members()) {
            all.back().append(" ").append(name(port));
        }
    }
    for (const std::string& each : constraints) {
        all.push_back("constraint " + each);
    }
    for (const std::string& each : variables) {
        all.push_back("variable " + each);
    }
    if (least_depth > 0 || most_depth < UINT64_MAX) {
        all.push_back(fmt::format("depth {} {}", least_depth, most_depth));
    }
    return all;
}

void SourceFilter::read_line(const std::string& line) {
    std::istringstream words(line);
    std::string word;
    words >> word;
    if (word == "ports") {
        for (ports = {}; words >> word;) {
            ports.insert(port_named(word).value_or(Port::post));
        }
    } else if (word == "constraint" || word == "variable") {
        std::getline(words.ignore(), (word == "variable" ? variables : constraints).emplace_back());
    } else if (word == "depth") {
        words >> least_depth >> most_depth;
    }
}

void FilterSink::begin(const Header& header) {
    Header own = header;
    ports_ = own.ports = header.ports - (optional_ports - filter_.ports);
    own.profile = "";
    for (const std::string& line : filter_.lines()) {
        own.options.push_back({line.starts_with("ports") ? "only" : "filter", line});
    }
    walker_ = TreeWalker(header.depth_first);
    inner_.begin(own);
}

void FilterSink::match(const Catalog& more) {
    places_.append({.files = more.files, .frames = more.frames});
    const auto& names = filter_.variables;
    for (const VariableDeclaration& variable : more.variables) {
        variables_.push_back(std::any_of(names.begin(), names.end(), [&](const std::string& each) {
            return answers_to(variable, each);
        }));
    }
    for (const ConstraintDeclaration& constraint : more.constraints) {
        const std::array own{
            constraint.name, constraint.kind, label(ConstraintId{constraints_.size()}),
            std::to_string(places_.user_span(constraint.path).value_or(SourceSpan{}).line)};
        constraints_.push_back(std::find_first_of(own.begin(), own.end(),
                                                  filter_.constraints.begin(),
                                                  filter_.constraints.end()) != own.end());
    }
}

bool FilterSink::passes(const Event& event, std::uint64_t depth) const {
    const auto among = [](const std::vector<bool>& chosen, std::uint64_t id) {
        return id < chosen.size() && chosen[id];
    };
    return !optional_ports.contains(event.port) ||
           (filter_.ports.contains(event.port) && filter_.least_depth <= depth &&
            depth <= filter_.most_depth &&
            (filter_.constraints.empty() || !constraint_ports.contains(event.port) ||
             among(constraints_, event.subject)) &&
            (filter_.variables.empty() || event.variable == VariableId::none ||
             among(variables_, number(event.variable))));
}

void FilterSink::write(const EventBatch& batch) {
    if (batch.declarations != nullptr) {
        match(*batch.declarations);
    }
    events_.clear();
    std::vector<Sample> samples(batch.samples.begin(), batch.samples.end());
    auto sample = samples.begin();
    EventNumber now = batch.first_event;
    for (const Event& event : batch.events) {
        for (; sample != samples.end() && sample->event <= now; ++sample) {
            sample->event = passed_ + events_.size();
        }
        if (passes(event, walker_.step(event, now++).depth)) {
            events_.push_back(event);
        }
    }
    for (; sample != samples.end(); ++sample) {
        sample->event = passed_ + events_.size();
    }
    EventBatch part = batch;
    part.first_event = passed_;
    part.events = events_;
    part.samples = samples;
    passed_ += events_.size();
    tally_.add(part);
    inner_.write(part);
}

void FilterSink::end(const Summary& summary) {
    Summary own = summary;
    tally_.fill(own, ports_);
    own.notes.push_back(fmt::format("The trace has only some of the events ({}).",
                                    fmt::join(filter_.lines(), "; ")));
    inner_.end(own);
}

} // namespace cptrace
