#include "formula.hpp"

#include <algorithm>
#include <set>

namespace systems::modal {
namespace {

constexpr std::size_t longest_text = 60;

std::vector<Formula> negated(std::vector<Formula> parts) {
    for (Formula& part : parts) {
        part = !part;
    }
    return parts;
}

} // namespace

Formula Formulas::add(Node node) {
    std::vector<Formula> sorted = node.parts;
    std::ranges::sort(sorted);
    const auto [entry, is_new] =
        known_.try_emplace({node.kind, std::move(sorted), node.name}, nodes_.size());
    if (is_new) {
        nodes_.push_back(std::move(node));
    }
    return {entry->second};
}

Formula Formulas::proposition(std::string_view name, Place place) {
    return add({.kind = Node::Kind::proposition, .name = std::string(name), .place = place});
}

Formula Formulas::box(Formula part, Place place) {
    return part == truth ? truth
                         : add({Node::Kind::box, {part}, {}, (*this)[part].depth + 1, place});
}

Formula Formulas::all(const std::vector<Formula>& parts, Place place) {
    if (parts.size() == 1) {
        return parts.front();
    }
    Node node{.place = place};
    std::set<Formula> seen;
    for (const Formula part : parts) {
        for (const Formula conjunct : conjuncts(part)) {
            if (seen.insert(conjunct).second) {
                node.parts.push_back(conjunct);
                node.depth = std::max(node.depth, (*this)[conjunct].depth);
            }
        }
    }
    return seen.contains(!truth) ? !truth
           : seen.size() == 1    ? node.parts.front()
                                 : add(std::move(node));
}

Formula Formulas::any(std::vector<Formula> parts, Place place) {
    return !all(negated(std::move(parts)), place);
}

std::vector<Formula> Formulas::conjuncts(Formula formula) const {
    const Node& node = (*this)[formula];
    return formula.positive && node.kind == Node::Kind::conjunction ? node.parts
                                                                    : std::vector{formula};
}

std::vector<Formula> Formulas::disjuncts(Formula formula) const {
    return negated(conjuncts(!formula));
}

std::string Formulas::text(Formula formula) const {
    std::string result;
    append(result, formula, false);
    return result.size() > longest_text ? result.substr(0, longest_text) + "..." : result;
}

void Formulas::append(std::string& text, Formula formula, bool bracketed) const {
    const Node& node = (*this)[formula];
    if (text.size() > longest_text) {
        return;
    }
    if (node.kind != Node::Kind::conjunction) {
        text += formula.positive ? "" : "~";
        text += node.kind == Node::Kind::box ? "box " : node.name;
        return node.kind == Node::Kind::box ? append(text, node.parts.front(), true) : void();
    }
    if (node.parts.empty()) {
        text += formula.positive ? "true" : "false";
        return;
    }
    text += bracketed ? "(" : "";
    for (std::size_t i = 0; i < node.parts.size() && text.size() <= longest_text; ++i) {
        text += i == 0 ? "" : formula.positive ? " & " : " | ";
        append(text, formula.positive ? node.parts[i] : !node.parts[i], true);
    }
    text += bracketed ? ")" : "";
}

} // namespace systems::modal
