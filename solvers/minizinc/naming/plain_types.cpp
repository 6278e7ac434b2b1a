#include <cptrace/solvers/minizinc/naming/plain_types.hpp>

#include <cptrace/solvers/minizinc/source/model_items.hpp>

namespace cptrace::flatzinc {

std::optional<PlainTypes> plain_types(const ModelFiles& files) {
    const ModelItems model(files.sources());
    if (!files.are_all_read() || !model.is_whole()) {
        return std::nullopt;
    }
    PlainTypes types;
    for (const ModelItem& item : model.items()) {
        const TokenText text = model.text(item.file);
        const std::size_t colon = text.find(item.whole, {":"});
        const bool declares = item.kind == ModelItem::Kind::declaration;
        const Tokens type{item.whole.first, declares ? colon : item.whole.first + 1};
        if (text.find(type, {"enum", "record", "tuple", "type", "any", "list"}) < type.end) {
            return std::nullopt;
        }
        if (declares) {
            const std::size_t open = type.first + 1;
            types[std::string(text.word(colon + 1))] =
                text.word(type.first) == "array"
                    ? text.split({open + 1, text.after(open) - 1}, {","}).size()
                    : 0;
        }
    }
    return types;
}

} // namespace cptrace::flatzinc
