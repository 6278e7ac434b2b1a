#include <cptrace/solvers/minizinc/naming/written_types.hpp>

#include <cptrace/solvers/minizinc/source/declared_variables.hpp>

namespace cptrace::flatzinc {
namespace {

/// Of declarations whose domains name each other.
constexpr unsigned longest_domain_chain = 50;

class TypeReader {
public:
    explicit TypeReader(const ModelItems& model) : model_(model) {}

    std::optional<WrittenTypes> read() && {
        for (const ModelItem& item : model_.items()) {
            if (!add(item)) {
                return std::nullopt;
            }
        }
        for (const auto& [name, declaration] : declarations_) {
            const TokenText text = model_.text(declaration.file);
            WrittenTypes::Type& type = types_.declarations[name];
            type.enumeration = enum_of_values(name, 0);
            for (const Tokens index_set : declaration.index_sets) {
                type.index_enumerations.push_back(enum_in(text, index_set, 0));
            }
        }
        return is_known_ ? std::optional(std::move(types_)) : std::nullopt;
    }

private:
    struct Written {
        std::size_t file = 0;
        std::vector<Tokens> index_sets;
        Tokens domain;
    };

    /// Returns false if its type is not one that can be read.
    bool add(const ModelItem& item) {
        const TokenText text = model_.text(item.file);
        const bool declares = item.kind == ModelItem::Kind::declaration;
        Tokens type{item.whole.first,
                    declares ? text.find(item.whole, {":"}) : item.whole.first + 1};
        if (text.find(type, {"record", "tuple", "type", "any", "list"}) < type.end) {
            return false;
        }
        const std::string name(without_quotes(name_declared_by(model_, item)));
        if (text.word(type.first) == "enum") {
            types_.enums.insert(name);
            types_.declarations[name].enumeration = name;
        } else if (declares) {
            Written& written = declarations_[name] = {item.file};
            if (text.word(type.first) == "array") {
                const std::size_t of = text.after(type.first + 1);
                written.index_sets = text.split({type.first + 2, of - 1}, {","});
                type.first = of;
            }
            while (!type.empty() && text.is(type.first, {"var", "par", "opt", "set", "of"})) {
                ++type.first;
            }
            written.domain = type;
        }
        return true;
    }

    /// Each of these gives an empty name for plain numbers.
    std::string enum_of_values(std::string_view name, unsigned depth) {
        if (types_.enums.empty()) {
            return {};
        }
        if (types_.enums.contains(std::string(name))) {
            return std::string(name);
        }
        const auto found = declarations_.find(name);
        if (found == declarations_.end() || depth == longest_domain_chain) {
            is_known_ = false;
            return {};
        }
        if (!enums_.contains(found->first)) {
            enums_[found->first] =
                enum_in(model_.text(found->second.file), found->second.domain, depth + 1);
        }
        return enums_[found->first];
    }

    std::string enum_in(const TokenText& text, Tokens set, unsigned depth) {
        for (std::size_t at = set.first; at < set.end && is_known_; ++at) {
            if (text.is(at, {"card", "length", "sum"}) && text.word(at + 1) == "(") {
                at = text.after(at + 1) - 1;
            } else if (text.word(at) == "_" ||
                       (text.is_name(at) &&
                        !text.is(at, {"int", "bool", "float", "string", "ann", "div", "mod",
                                      "union", "diff", "min", "max"}))) {
                std::string name = enum_of_values(without_quotes(text.word(at)), depth);
                if (set.end - set.first == 1) {
                    return name;
                }
                is_known_ = is_known_ && name.empty();
            }
        }
        return {};
    }

    const ModelItems& model_;
    std::map<std::string, Written, std::less<>> declarations_;
    /// By declaration, as far as it has been worked out.
    std::map<std::string, std::string> enums_;
    WrittenTypes types_;
    bool is_known_ = true;
};

} // namespace

std::optional<WrittenTypes> written_types(const ModelFiles& files) {
    return files.are_all_read() ? written_types(ModelItems(files.sources())) : std::nullopt;
}

std::optional<WrittenTypes> written_types(const ModelItems& model) {
    return model.is_whole() ? TypeReader(model).read() : std::nullopt;
}

} // namespace cptrace::flatzinc
