#include <cptrace/viewers/json/object_writer.hpp>

#include <algorithm>
#include <utility>

namespace cptrace::json {

void ObjectWriter::end_list() {
    pending_ += std::exchange(list_, std::nullopt) ? "]" : "";
}

void ObjectWriter::begin_field(std::string_view name) {
    end_list();
    pending_.append(std::exchange(has_fields_, true) ? "," : "").append(json_text(name)) += ':';
}

void ObjectWriter::add(const Json& fields) {
    for (const auto& field : fields.items()) {
        if (std::ranges::count(withheld_, field.key()) == 0) {
            begin_field(field.key());
            pending_ += json_text(field.value());
        }
    }
}

void ObjectWriter::begin_list(std::string_view name, Layout layout) {
    begin_field(name);
    pending_ += '[';
    list_ = layout;
    has_items_ = false;
}

void ObjectWriter::add_item_text(std::string_view item) {
    pending_.append(std::exchange(has_items_, true) ? "," : "")
        .append(list_ == Layout::item_per_line ? "\n" : "")
        .append(item);
    write_(pending_);
    pending_.clear();
}

void ObjectWriter::finish(const Json& fields) {
    withheld_.clear();
    add(fields);
    end_list();
    write_(pending_ + "}");
}

std::string object_text(const std::function<void(ObjectWriter&)>& fill, const Json& last) {
    std::string text;
    ObjectWriter writer([&](const std::string& piece) { text += piece; });
    fill(writer);
    writer.finish(last);
    return text;
}

} // namespace cptrace::json
