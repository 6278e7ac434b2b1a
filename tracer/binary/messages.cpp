#include <cptrace/tracer/binary/messages.hpp>

#include <capnp/message.h>
#include <capnp/serialize.h>
#include <fmt/format.h>
#include <trace.capnp.h>

#include <cstring>

namespace cptrace::binary {
namespace {

static_assert(number(Port::level) == number(wire::Port::LEVEL));
static_assert(number(Activity::completion) == number(wire::Activity::COMPLETION));

// Writing: one `put` for each type.

capnp::Text::Reader text(const std::string& value) {
    return {value.c_str(), value.size()};
}

capnp::Data::Reader data(const std::string& value) {
    return {reinterpret_cast<const capnp::byte*>(value.data()), value.size()};
}

template <class List, class T, class Convert>
void set_all(List list, const std::vector<T>& items, Convert convert) {
    for (unsigned i = 0; i < list.size(); ++i) {
        list.set(i, convert(items[i]));
    }
}

void put(capnp::List<std::int64_t>::Builder list, const RangeSet& set) {
    unsigned i = 0;
    for (const Range& range : set.ranges()) {
        list.set(i++, range.low);
        list.set(i++, range.high);
    }
}

void put(wire::Property::Builder out, const Property& property) {
    out.setName(text(property.name));
    out.setValue(text(property.value));
}

void put(wire::SourceFile::Builder out, const SourceFile& file) {
    out.setName(text(file.name));
    out.setText(data(file.text));
    out.setLibrary(file.library);
}

void put(wire::Frame::Builder out, const Frame& frame) {
    out.setParent(number(frame.parent));
    out.setFile(number(frame.span.file));
    out.setLine(frame.span.line);
    out.setColumn(frame.span.column);
    out.setEndLine(frame.span.end_line);
    out.setEndColumn(frame.span.end_column);
    out.setKind(static_cast<wire::Frame::Kind>(frame.kind));
    out.setName(text(frame.name));
    if (!frame.value.empty()) {
        out.setValue(text(frame.value));
    }
}

void put(wire::Enumeration::Builder out, const Enumeration& enumeration) {
    out.setName(text(enumeration.name));
    set_all(out.initMembers(enumeration.members.size()), enumeration.members, text);
}

void put(wire::Variable::Builder out, const VariableDeclaration& variable) {
    out.setName(text(variable.name));
    out.setType(static_cast<wire::VariableType>(variable.type));
    put(out.initDomain(2 * variable.domain.values.ranges().size()), variable.domain.values);
    put(out.initRequired(2 * variable.domain.required.ranges().size()), variable.domain.required);
    out.setIntroduced(variable.introduced);
    out.setPath(number(variable.path));
    out.setEnumeration(number(variable.enumeration));
    set_all(out.initAliases(variable.aliases.size()), variable.aliases, text);
    out.setSolverName(text(variable.solver_name));
}

void put(wire::Constraint::Builder out, const ConstraintDeclaration& constraint) {
    out.setKind(text(constraint.kind));
    out.setText(text(constraint.text));
    if (!constraint.name.empty()) {
        out.setName(text(constraint.name));
    }
    set_all(out.initScope(constraint.scope.size()), constraint.scope, number<VariableId>);
    out.setOrigin(static_cast<wire::Origin>(constraint.origin));
    out.setPath(number(constraint.path));
}

void put(wire::Extra::Builder out, const Extra& extra) {
    out.setText(text(extra.text));
    set_all(out.initConstraints(extra.constraints.size()), extra.constraints, number<ConstraintId>);
}

void put(wire::Index::Entry::Builder out, const IndexEntry& entry) {
    out.setOffset(entry.offset);
    out.setFirstEvent(entry.first_event);
    out.setLowestNode(entry.lowest_node);
    out.setHighestNode(entry.highest_node);
}

template <class List, class T>
void put_all(List list, const std::vector<T>& items) {
    for (unsigned i = 0; i < list.size(); ++i) {
        put(list[i], items[i]);
    }
}

void put(wire::Summary::Builder out, const Summary& summary) {
    out.setStatus(static_cast<wire::Status>(summary.status));
    if (const auto* integer = std::get_if<std::int64_t>(&summary.objective)) {
        out.initObjective().setInteger(*integer);
    } else if (const auto* real = std::get_if<double>(&summary.objective)) {
        out.initObjective().setReal(*real);
    }
    out.setSolveSeconds(summary.solve_seconds);
    out.setStoppedBy(text(summary.stopped_by));
    out.setAnswer(text(summary.answer));
    set_all(out.initNotes(summary.notes.size()), summary.notes, text);
    put_all(out.initStatistics(summary.statistics.size()), summary.statistics);
    out.setPortCounts(kj::arrayPtr(summary.ports.data(), summary.ports.size()));
    out.setVariables(summary.variables);
    out.setConstraints(summary.constraints);
    out.setNodes(summary.nodes);
    out.setFailures(summary.failures);
    out.setSolutions(summary.solutions);
}

template <class Root, class Fill>
std::string build(Fill fill) {
    capnp::MallocMessageBuilder message;
    fill(message.initRoot<Root>());
    std::string bytes(capnp::computeSerializedSizeInWords(message) * sizeof(capnp::word), '\0');
    kj::ArrayOutputStream stream({reinterpret_cast<kj::byte*>(bytes.data()), bytes.size()});
    capnp::writeMessage(stream, message);
    return bytes;
}

// Reading: one `get` for each type.

std::string get(capnp::Text::Reader value) {
    return {value.begin(), value.size()};
}

std::string get(capnp::Data::Reader value) {
    return {value.asChars().begin(), value.size()};
}

template <class Enum, class Wire>
Enum get_enum(Wire value, Enum last) {
    return number(value) <= number(last) ? static_cast<Enum>(value) : Enum{};
}

template <class List>
void require_within_limit(const List& list) {
    if (list.size() > max_list_entries) {
        throw Malformed(fmt::format("a list claims {} entries, past the limit of {}", list.size(),
                                    max_list_entries));
    }
}

template <class Id, class List>
std::vector<Id> get_ids(List list) {
    std::vector<Id> ids;
    ids.reserve(list.size());
    for (const auto id : list) {
        ids.push_back(Id{id});
    }
    return ids;
}

std::vector<std::string> get(capnp::List<capnp::Text>::Reader list) {
    require_within_limit(list);
    std::vector<std::string> items;
    for (const auto item : list) {
        items.push_back(get(item));
    }
    return items;
}

RangeSet get(capnp::List<std::int64_t>::Reader list) {
    std::vector<Range> ranges;
    for (unsigned i = 0; i + 1 < list.size(); i += 2) {
        ranges.push_back({list[i], list[i + 1]});
    }
    return RangeSet(std::move(ranges));
}

Property get(wire::Property::Reader in) {
    return {get(in.getName()), get(in.getValue())};
}

SourceFile get(wire::SourceFile::Reader in) {
    return {get(in.getName()), get(in.getText()), in.getLibrary()};
}

Frame get(wire::Frame::Reader in) {
    return {
        FrameId{in.getParent()},
        {FileId{in.getFile()}, in.getLine(), in.getColumn(), in.getEndLine(), in.getEndColumn()},
        get_enum(in.getKind(), FrameKind::declaration),
        get(in.getName()),
        get(in.getValue())};
}

Enumeration get(wire::Enumeration::Reader in) {
    return {get(in.getName()), get(in.getMembers())};
}

VariableDeclaration get(wire::Variable::Reader in) {
    return {get(in.getName()),
            get_enum(in.getType(), VariableType::term),
            {get(in.getDomain()), get(in.getRequired())},
            in.getIntroduced(),
            FrameId{in.getPath()},
            EnumerationId{in.getEnumeration()},
            get(in.getAliases()),
            get(in.getSolverName())};
}

ConstraintDeclaration get(wire::Constraint::Reader in) {
    return {get(in.getKind()),
            get(in.getText()),
            get(in.getName()),
            get_ids<VariableId>(in.getScope()),
            get_enum(in.getOrigin(), Origin::solver),
            FrameId{in.getPath()}};
}

Extra get(wire::Extra::Reader in) {
    return {get(in.getText()), get_ids<ConstraintId>(in.getConstraints())};
}

IndexEntry get(wire::Index::Entry::Reader in) {
    return {in.getOffset(), in.getFirstEvent(), in.getLowestNode(), in.getHighestNode()};
}

template <class List>
auto get_all(List list) {
    require_within_limit(list);
    std::vector<decltype(get(list[0]))> items;
    items.reserve(list.size());
    for (const auto item : list) {
        items.push_back(get(item));
    }
    return items;
}

Summary get(wire::Summary::Reader in) {
    Summary summary;
    summary.status = get_enum(in.getStatus(), Status::unsatisfiable);
    if (const auto objective = in.getObjective(); objective.isInteger()) {
        summary.objective = objective.getInteger();
    } else if (objective.isReal()) {
        summary.objective = objective.getReal();
    }
    summary.solve_seconds = in.getSolveSeconds();
    summary.stopped_by = get(in.getStoppedBy());
    summary.answer = get(in.getAnswer());
    summary.notes = get(in.getNotes());
    summary.statistics = get_all(in.getStatistics());
    const auto counts = in.getPortCounts();
    for (unsigned i = 0; i < counts.size(); ++i) {
        summary.ports[i < port_count ? i : number(Port::annotation)] += counts[i];
    }
    summary.variables = in.getVariables();
    summary.constraints = in.getConstraints();
    summary.nodes = in.getNodes();
    summary.failures = in.getFailures();
    summary.solutions = in.getSolutions();
    return summary;
}

/// Without this, Cap'n Proto may log a fault in a message and carry on with a default value.
class ThrowOnFault final : public kj::ExceptionCallback {
public:
    void onRecoverableException(kj::Exception&& fault) override { onFatalException(kj::mv(fault)); }
    void onFatalException(kj::Exception&& fault) override {
        throw Malformed(fmt::format("a message is broken ({})", fault.getDescription().cStr()));
    }
};

template <class Root, class Take>
auto parse(std::string_view bytes, Take take) {
    if (bytes.empty() || bytes.size() % sizeof(capnp::word) != 0) {
        throw Malformed("a message is not a whole number of words");
    }
    auto words = kj::heapArray<capnp::word>(bytes.size() / sizeof(capnp::word));
    std::memcpy(words.asBytes().begin(), bytes.data(), bytes.size());
    // Each part is read once, so a message that takes much more reading has pointers that overlap.
    const capnp::ReaderOptions limits{2 * words.size() + 64, max_nesting};
    const ThrowOnFault guard;
    capnp::FlatArrayMessageReader message(words, limits);
    return take(message.getRoot<Root>());
}

} // namespace

std::string encode(const Header& header) {
    return build<wire::Header>([&](wire::Header::Builder out) {
        out.setSolver(text(header.solver));
        out.setSolverVersion(text(header.solver_version));
        out.setProfile(text(header.profile));
        out.setLevel(static_cast<wire::Level>(header.level));
        const std::vector<Port> ports = header.ports.members();
        set_all(out.initPorts(ports.size()), ports,
                [](Port port) { return static_cast<wire::Port>(port); });
        out.setDepthFirst(header.depth_first);
        out.setSampled(header.sampled);
        out.setGoal(static_cast<wire::Goal>(header.goal));
        out.setModel(text(header.model));
        put_all(out.initOptions(header.options.size()), header.options);
        out.setFlatzinc(data(header.flatzinc));
        out.setProducer(text(header.producer));
    });
}

Header decode_header(std::string_view message) {
    return parse<wire::Header>(message, [](wire::Header::Reader in) {
        Header header;
        header.solver = get(in.getSolver());
        header.solver_version = get(in.getSolverVersion());
        header.profile = get(in.getProfile());
        header.level = get_enum(in.getLevel(), Level::full);
        for (const wire::Port port : in.getPorts()) {
            header.ports.insert(number(port) < port_count ? static_cast<Port>(port)
                                                          : Port::annotation);
        }
        header.depth_first = in.getDepthFirst();
        header.sampled = in.getSampled();
        header.goal = get_enum(in.getGoal(), Goal::maximize);
        header.model = get(in.getModel());
        header.options = get_all(in.getOptions());
        header.flatzinc = get(in.getFlatzinc());
        header.producer = get(in.getProducer());
        return header;
    });
}

std::string encode(const Catalog& declarations) {
    return build<wire::Declarations>([&](wire::Declarations::Builder out) {
        put_all(out.initFiles(declarations.files.size()), declarations.files);
        put_all(out.initFrames(declarations.frames.size()), declarations.frames);
        put_all(out.initEnumerations(declarations.enumerations.size()), declarations.enumerations);
        put_all(out.initVariables(declarations.variables.size()), declarations.variables);
        put_all(out.initConstraints(declarations.constraints.size()), declarations.constraints);
    });
}

Catalog decode_declarations(std::string_view message) {
    return parse<wire::Declarations>(message, [](wire::Declarations::Reader in) {
        return Catalog{get_all(in.getFiles()), get_all(in.getFrames()),
                       get_all(in.getEnumerations()), get_all(in.getVariables()),
                       get_all(in.getConstraints())};
    });
}

std::string encode(const Chunk& chunk) {
    return build<wire::Chunk>([&](wire::Chunk::Builder out) {
        out.setFirstEvent(chunk.first_event);
        out.setEvents(chunk.events);
        out.setWorker(chunk.worker);
        auto columns = out.initColumns(column_count);
        for (std::uint16_t id = 0; id < column_count; ++id) {
            columns[id].setId(id);
            columns[id].setData(data(chunk.columns[id]));
        }
    });
}

Chunk decode_chunk(std::string_view message) {
    return parse<wire::Chunk>(message, [](wire::Chunk::Reader in) {
        Chunk chunk{in.getFirstEvent(), in.getEvents(), in.getWorker(), {}};
        for (const wire::Column::Reader column : in.getColumns()) {
            if (column.getId() < column_count) {
                chunk.columns[column.getId()] = get(column.getData());
            }
        }
        return chunk;
    });
}

std::string encode(const std::vector<Extra>& extras) {
    return build<wire::Extras>(
        [&](wire::Extras::Builder out) { put_all(out.initItems(extras.size()), extras); });
}

std::vector<Extra> decode_extras(std::string_view message) {
    return parse<wire::Extras>(message,
                               [](wire::Extras::Reader in) { return get_all(in.getItems()); });
}

std::string encode(const Index& index) {
    return build<wire::Index>([&](wire::Index::Builder out) {
        put_all(out.initChunks(index.entries.size()), index.entries);
        out.setDeclarations(kj::arrayPtr(index.declarations.data(), index.declarations.size()));
        put(out.initSummary(), index.summary);
    });
}

Index decode_index(std::string_view message) {
    return parse<wire::Index>(message, [](wire::Index::Reader in) {
        return Index{{get_all(in.getChunks()), get(in.getSummary())},
                     get_ids<std::uint64_t>(in.getDeclarations())};
    });
}

} // namespace cptrace::binary
