#include <cptrace/analyzers/nogoods/nogood_reasons.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/schema/words.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace {

NogoodReasons::NogoodReasons(const Source& source, NodeId node)
    : source_(source), lines_(source.catalog()),
      is_analysed_(has_analyses(source.header())), result_{node} {}

void NogoodReasons::consume(const EventBatch& batch) {
    std::vector<LearntFailure::Branch>& path = result_.path;
    for (const Event& event : batch.events) {
        const Extra* const extra = batch.extra(event);
        if (event.port == Port::annotation && extra != nullptr && !satisfied()) {
            read_annotation(batch, event);
        } else if (event.port == Port::level) {
            is_analysed_ = awaits_analysis_ = false;
        } else if (has_node_) {
            continue;
        } else if (event.port == Port::nogood && extra != nullptr) {
            nogood_ = extra->text;
        } else if (event.port == Port::restart) {
            path.clear();
            has_gone_back_ = false;
        } else if (event.port == Port::back_to) {
            while (!path.empty() && path.back().node != event.node()) {
                path.pop_back();
            }
            has_gone_back_ = true;
        } else if (node_ports.contains(event.port)) {
            result_.event =
                batch.first_event + static_cast<EventNumber>(&event - batch.events.data());
            add_node(event, extra != nullptr ? extra->text : "");
        }
    }
}

void NogoodReasons::read_annotation(const EventBatch& batch, const Event& event) {
    std::string_view text = batch.extra(event)->text;
    if (const auto analysis = analysis_in(batch, event)) {
        add_analysis(static_cast<NodeId>(event.value), *analysis);
    } else if (text == nogood_use_annotation) {
        used_.push_back(static_cast<NodeId>(event.value));
    } else if (take_prefix(text, nogood_depths_annotation)) {
        depths_ = text;
    }
}

void NogoodReasons::add_analysis(NodeId node, const ConflictAnalysis& analysis) {
    std::vector<LineSteps> steps = lines_.of(analysis);
    if (node == result_.node) {
        result_.analysis = analysis;
        result_.lines = std::move(steps);
        awaits_analysis_ = false;
        return;
    }
    Lines own;
    for (const LineSteps& each : steps) {
        own.insert(each.line);
    }
    add_lines(node, own);
}

void NogoodReasons::add_lines(NodeId node, const Lines& more) {
    const Lines*& known = behind_[node];
    if (known == nullptr || !std::ranges::includes(*known, more)) {
        Lines all = known != nullptr ? *known : Lines();
        all.insert(more.begin(), more.end());
        known = &*line_sets_.insert(std::move(all)).first;
    }
}

void NogoodReasons::add_node(const Event& event, std::string label) {
    if (event.port != Port::skipped || event.node() == result_.node) {
        result_.path.push_back(
            {event.node(), std::move(label), std::exchange(has_gone_back_, false)});
    }
    if (event.node() != result_.node) {
        for (const NodeId used : std::exchange(used_, {})) {
            if (const auto found = behind_.find(used); found != behind_.end()) {
                add_lines(event.node(), *found->second);
            }
        }
        nogood_.clear();
        depths_.clear();
        return;
    }
    has_node_ = true;
    result_.kind = event.port;
    result_.nogood = nogood_;
    result_.used = used_;
    result_.has_levels = !depths_.empty();
    for (std::string_view depths = depths_; !depths.empty();) {
        const auto depth = number_in<std::size_t>(take_until(depths, ' '));
        if (depth && *depth < result_.path.size()) {
            result_.path[*depth].sets_literal = true;
        }
    }
    awaits_analysis_ =
        is_analysed_ && !result_.analysis && !nogood_.empty() && event.port == Port::failure;
}

LearntFailure NogoodReasons::result() const {
    if (!has_node_) {
        throw Error(fmt::format("{} has no node {}", source_.name(), number(result_.node)));
    }
    LearntFailure result = result_;
    std::erase_if(result.path, [](const LearntFailure::Branch& each) { return each.text.empty(); });
    for (const NodeId used : result.used) {
        if (const auto found = behind_.find(used); found != behind_.end()) {
            result.earlier_lines.insert(found->second->begin(), found->second->end());
        }
    }
    for (const LineSteps& own : result.lines) {
        result.earlier_lines.erase(own.line);
    }
    return result;
}

} // namespace cptrace
