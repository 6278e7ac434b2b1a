#include <cptrace/tracer/jsonl/writer.hpp>

#include <cptrace/tracer/jsonl/format.hpp>
#include <cptrace/tracer/records/event_record.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace cptrace::jsonl {

using namespace records;

namespace {

constexpr std::size_t block_size = std::size_t{1} << 20U;

} // namespace

void Writer::begin(const Header& header) {
    file_.emplace(path_, live_);
    Json object{{"version", version}};
    object.update(to_json(header));
    object["ends_with_summary"] = true;
    put("header", object);
    for (std::string_view rest = header.flatzinc; !rest.empty();) {
        std::size_t size = std::min(rest.size(), block_size);
        // A piece does not end inside a character.
        while (size < rest.size() && (static_cast<unsigned char>(rest[size]) & 0xC0U) == 0x80) {
            ++size;
        }
        put("flatzinc", rest.substr(0, size));
        rest.remove_prefix(size);
    }
    flush();
}

void Writer::write(const EventBatch& batch) {
    if (batch.declarations != nullptr) {
        catalog_.append(*batch.declarations);
        for (const List list : {List::files, List::frames, List::enumerations}) {
            declare_up_to(list, UINT64_MAX);
        }
    }
    auto sample = batch.samples.begin();
    EventNumber number = batch.first_event;
    for (const Event& event : batch.events) {
        for (; sample != batch.samples.end() && sample->event <= number; ++sample) {
            put_sample(*sample);
        }
        put_event(batch, event);
        ++number;
    }
    for (; sample != batch.samples.end(); ++sample) {
        put_sample(*sample);
    }
    if (text_.size() >= block_size) {
        flush();
    }
}

void Writer::flush() {
    file_->write(text_);
    flushed_ += text_.size();
    text_.clear();
}

void Writer::end(const Summary& summary) {
    for (const List list : all_lists) {
        declare_up_to(list, UINT64_MAX);
    }
    put("summary", to_json(summary));
    flush();
    file_->commit();
}

std::string Writer::keep_unfinished() {
    return file_ ? file_->keep_unfinished().string() : "";
}

void Writer::put(std::string_view key, const Json& object) {
    text_ += fmt::format("{{\"{}\":{}}}\n", key, json_text(object));
}

void Writer::put_event(const EventBatch& batch, const Event& event) {
    std::string members;
    if (event.port == Port::new_variable) {
        members = take_members(List::variables, number(event.variable));
    } else if (event.port == Port::new_constraint && !is_decision(event.constraint())) {
        members = take_members(List::constraints, event.subject);
    }
    if (event.variable != VariableId::none) {
        declare_up_to(List::variables, number(event.variable) + 1ULL);
    }
    if (constraint_ports.contains(event.port)) {
        declare(event.constraint());
    }
    if (const Extra* extra = batch.extra(event)) {
        for (const ConstraintId id : extra->constraints) {
            declare(id);
        }
    }

    const PlacedEvent placed{catalog_, batch, event, 0, {}};
    const auto cell = [&](EventColumn column) { return cell_of(placed, column); };
    text_.append(R"({"port":")").append(name(event.port)) += '"';
    put_member("node", cell(EventColumn::node));
    put_member("constraint", cell(EventColumn::constraint));
    put_member("decision", cell(EventColumn::decision));
    put_member("variable", cell(EventColumn::variable));
    put_member("values", cell(EventColumn::ranges), true);
    put_member("events", cell(EventColumn::solver_events));
    put_member("relation", cell(EventColumn::relation));
    put_member(value_key(event.port), cell(EventColumn::value));
    put_member(kind_key(event.port), cell(EventColumn::kind));
    put_member(text_key(event.port), cell(EventColumn::text));
    put_member("explanation", cell(EventColumn::explanation), true);
    put_member("worker", batch.worker != 0 ? cell(EventColumn::worker) : Cell());
    text_.append(members).append("}\n");
}

void Writer::put_sample(const Sample& sample) {
    declare(sample.constraint);
    const Row row = to_row(sample, 0);
    text_ += fmt::format(R"({{"sample":{{"event":{})", sample.event);
    put_member("activity", row[2]);
    put_member("constraint", row[3]);
    put_member("decision", row[4]);
    put_member("microseconds", row[5]);
    text_ += "}}\n";
}

void Writer::put_member(std::string_view key, const Cell& cell, bool is_json) {
    if (std::holds_alternative<std::monostate>(cell)) {
        return;
    }
    text_.append(",\"").append(key).append("\":");
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        text_ += fmt::format_int(*whole).c_str();
    } else if (is_json) {
        text_ += std::get<std::string>(cell);
    } else {
        text_ += json_text(to_json(cell, Column::Type::any));
    }
}

void Writer::declare_up_to(List list, std::uint64_t count) {
    std::size_t& declared = declared_.at(number(list));
    for (; declared < count && declared < size_of(catalog_, list); ++declared) {
        if (list == List::constraints) {
            declare_scope(declared);
        }
        Json object{{"id", declared}};
        object.update(to_json(catalog_, list, declared));
        put(entry_keys.at(number(list)), object);
    }
}

void Writer::declare_scope(std::size_t constraint) {
    for (const VariableId variable : catalog_.constraints[constraint].scope) {
        declare_up_to(List::variables, number(variable) + 1ULL);
    }
}

void Writer::declare(ConstraintId id) {
    if (id != ConstraintId::none && !is_decision(id)) {
        declare_up_to(List::constraints, number(id) + 1);
    }
}

std::string Writer::take_members(List list, std::uint64_t position) {
    if (position != declared_.at(number(list)) || position >= size_of(catalog_, list)) {
        return {};
    }
    if (list == List::constraints) {
        declare_scope(position);
    }
    ++declared_.at(number(list));
    std::string members = json_text(to_json(catalog_, list, position));
    members.front() = ',';
    members.pop_back();
    return members;
}

} // namespace cptrace::jsonl
