#include <cptrace/solvers/minizinc/source/free_locals.hpp>

#include <map>

namespace cptrace::flatzinc {
namespace {

bool has_free_local(const TokenText& text, Tokens part) {
    for (std::size_t at = part.first; at < part.end; ++at) {
        if (text.word(at) != "let") {
            continue;
        }
        for (const Tokens local : text.split({at + 2, text.after(at + 1) - 1}, {",", ";"})) {
            if (text.find(local, {"var"}) < text.find(local, {":"}) &&
                text.find(local, {"="}) == local.end) {
                return true;
            }
        }
    }
    return false;
}

} // namespace

std::vector<const ModelItem*> with_free_locals(const ModelItems& model) {
    std::multimap<std::string, const ModelItem*, std::less<>> callers;
    std::vector<const ModelItem*> waiting;
    for (const ModelItem& item : model.items()) {
        if (item.kind != ModelItem::Kind::function && item.kind != ModelItem::Kind::constraint) {
            continue;
        }
        const TokenText text = model.text(item.file);
        if (has_free_local(text, item.whole)) {
            waiting.push_back(&item);
            continue;
        }
        for (const std::string& name : text.names_in(item.whole)) {
            callers.emplace(name, &item);
        }
    }
    std::set<const ModelItem*> found;
    while (!waiting.empty()) {
        const ModelItem* const item = waiting.back();
        waiting.pop_back();
        if (item->kind == ModelItem::Kind::constraint) {
            found.insert(item);
            continue;
        }
        const auto [first, end] = callers.equal_range(item->name);
        for (auto each = first; each != end; ++each) {
            waiting.push_back(each->second);
        }
        callers.erase(first, end);
    }
    return {found.begin(), found.end()};
}

} // namespace cptrace::flatzinc
