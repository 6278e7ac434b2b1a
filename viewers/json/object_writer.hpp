// Writes one JSON object in pieces, since its lists may have millions of items.
#pragma once

#include <cptrace/viewers/json/parts.hpp>

namespace cptrace::json {

class ObjectWriter {
public:
    using Write = std::function<void(const std::string&)>;
    enum class Layout : std::uint8_t { one_line, item_per_line };

    /// `withheld` are the fields that only `finish` may give. Nothing is written before the first
    /// item of a list, so an early error leaves no broken object behind.
    explicit ObjectWriter(Write write, std::vector<std::string> withheld = {})
        : write_(std::move(write)), withheld_(std::move(withheld)) {}

    /// Adds the fields of an object.
    void add(const Json& fields);

    /// Starts a field that is a list. It ends with the next field.
    void begin_list(std::string_view name, Layout layout = Layout::one_line);
    void add_item(const Json& item) { add_item_text(json_text(item)); }
    void add_item_text(std::string_view item);

    /// Adds the last fields, and ends the object. There is no line end after it.
    void finish(const Json& fields = Json::object());

private:
    void begin_field(std::string_view name);
    void end_list();

    Write write_;
    std::vector<std::string> withheld_;
    std::string pending_ = "{";
    bool has_fields_ = false;
    std::optional<Layout> list_;
    bool has_items_ = false;
};

/// The object that `fill` writes, and then the `last` fields, as one text.
[[nodiscard]] std::string object_text(const std::function<void(ObjectWriter&)>& fill,
                                      const Json& last = Json::object());

} // namespace cptrace::json
