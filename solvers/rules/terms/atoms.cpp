#include <cptrace/solvers/rules/terms/atoms.hpp>

#include <array>

namespace cptrace::rules {
namespace {

struct StandardOperators {
    int priority;
    std::string_view type;
    std::string_view names;
};

constexpr std::array<StandardOperators, 20> standard_operators{{
    {1200, "xfx", ":- --> => @"},
    {1200, "fx", ":- ?-"},
    {1190, "xfx", "pragma"},
    {1180, "xfx", "<=> ==>"},
    {1150, "fx",
     "dynamic discontiguous initialization meta_predicate multifile table ? chr_constraint "
     "chr_type chr_declaration constraints handler rules"},
    {1130, "xfx", "--->"},
    {1105, "xfy", "|"},
    {1100, "xfy", ";"},
    {1100, "xfx", "\\"},
    {1050, "xfy", "-> *->"},
    {1000, "xfy", ","},
    {900, "fy", "\\+"},
    {800, "xfx", ":="},
    {700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= as"},
    {600, "xfy", ":"},
    {500, "yfx", "+ - /\\ \\/ #"},
    {400, "yfx", "* / // mod rem div rdiv xor << >>"},
    {200, "xfx", "**"},
    {200, "xfy", "^"},
    {200, "fy", "- + \\"},
}};

} // namespace

Atoms::Atoms() {
    for (const std::string_view name : {"[]", "[|]", ",", "{}", "-", "true", ":-", ":"}) {
        intern(name);
    }
    for (auto [priority, type, names] : standard_operators) {
        while (!names.empty()) {
            const std::string_view name = names.substr(0, names.find(' '));
            declare_operator(priority, type, intern(name));
            names.remove_prefix(std::min(name.size() + 1, names.size()));
        }
    }
}

Atom Atoms::intern(std::string_view text) {
    constexpr std::size_t most_bytes = std::size_t{512} << 20U;
    if (const auto found = positions_.find(text); found != positions_.end()) {
        return found->second;
    }
    bytes_ += text.size() + 2 * sizeof(Entry);
    if (bytes_ > most_bytes) {
        throw Fault("the program's atoms take more than 512 MiB, the limit");
    }
    const auto atom = static_cast<Atom>(entries_.size());
    positions_.emplace(entries_.emplace_back(Entry{std::string(text)}).text, atom);
    return atom;
}

void Atoms::declare_operator(std::int64_t priority, std::string_view type, Atom name) {
    if (priority < 0 || priority > top_priority) {
        throw Fault("an operator's priority is from 0 to 1200");
    }
    const int own = static_cast<int>(priority);
    const Operator made{own, type.starts_with('y') ? own : own - 1,
                        type.ends_with('y') ? own : own - 1};
    Operators& operators = entries_[static_cast<std::size_t>(name)].operators;
    if (type == "fx" || type == "fy") {
        operators.prefix = made;
    } else if (type == "xf" || type == "yf") {
        operators.postfix = made;
    } else if (type == "xfx" || type == "xfy" || type == "yfx") {
        operators.infix = made;
    } else {
        throw Fault(std::string(type) + " is no type of operator");
    }
}

std::string character_text(std::int64_t code) {
    if (code < 0 || code > 0x10FFFF) {
        throw Fault(std::to_string(code) + " is no character code");
    }
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    std::string text{static_cast<char>(more == 0 ? code : (0xFF80 >> more) | code >> (6 * more))};
    for (int left = more; left-- > 0;) {
        text += static_cast<char>(0x80 | ((code >> (6 * left)) & 0x3F));
    }
    return text;
}

std::int64_t take_character(std::string_view& text) {
    const auto first = static_cast<unsigned char>(text[0]);
    const auto ones = static_cast<std::size_t>(std::countl_one(first));
    const std::size_t length = ones < 2 || ones > 4 || ones > text.size() ? 1 : ones;
    std::int64_t code = length == 1 ? first : first & (0x7FU >> length);
    for (const char c : text.substr(1, length - 1)) {
        code = code << 6 | (c & 0x3F);
    }
    text.remove_prefix(length);
    return code;
}

} // namespace cptrace::rules
