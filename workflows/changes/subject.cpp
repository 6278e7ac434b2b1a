#include <cptrace/workflows/changes/subject.hpp>

#include <algorithm>

namespace cptrace::tuning {

double Subject::heat_of(const ModelItem& item) const {
    double sum = 0;
    for (auto at = heat.lower_bound(item.first_line); at != heat.upper_bound(item.last_line);
         ++at) {
        sum += at->second;
    }
    return sum;
}

std::vector<const ModelItem*> Subject::hot_items(double least) const {
    std::vector<const ModelItem*> items;
    for (const ModelItem& item : text.own_items()) {
        if (heat_of(item) >= least) {
            items.push_back(&item);
        }
    }
    std::ranges::stable_sort(items, std::greater(),
                             [this](const ModelItem* item) { return heat_of(*item); });
    return items;
}

const DeclaredArray* Subject::find(std::string_view name) const {
    const auto found = std::ranges::find(arrays, name, &DeclaredArray::name);
    return found != arrays.end() ? &*found : nullptr;
}

} // namespace cptrace::tuning
