// What a first pass over OADymPPaC XML finds out.
#pragma once

#include <cptrace/schema/event.hpp>
#include <cptrace/tracer/xml/elements.hpp>

#include <set>
#include <unordered_map>

namespace cptrace::xml {

/// Numbers the document's identifiers. One that is declared again names the new declaration.
class Identifiers {
public:
    VariableId declare_variable(const Element& element);
    ConstraintId declare_constraint(const Element& element);

    /// These throw BadElement for an identifier that was not declared.
    [[nodiscard]] VariableId variable(const std::string& identifier) const;
    [[nodiscard]] ConstraintId constraint(const std::string& identifier) const;
    /// The variables that a text mentions.
    [[nodiscard]] std::vector<VariableId> variables_in(std::string_view text) const;

    /// Sets the event's constraint and variable. A reduction that names no constraint is by the one
    /// that was last posted or woken.
    void fill(Event& event, const Element& element);

private:
    std::unordered_map<std::string, VariableId> variables_;
    std::unordered_map<std::string, ConstraintId> constraints_;
    std::uint32_t variable_count_ = 0;
    std::uint64_t constraint_count_ = 0;
    ConstraintId active_ = ConstraintId::none;
};

/// That of an element, if it is an event.
[[nodiscard]] std::optional<Port> port_of(const Element& element);

struct Survey {
    Header header;
    /// By constraint: the variables that it reduced, or was woken by.
    std::vector<std::set<VariableId>> touched;
    /// Whether each node's identifier is a number of its own, which can be its id.
    bool numbered_nodes = true;
    /// Whether some change is given only by the domain that it leaves.
    bool needs_domains = false;
};

/// Throws Error.
[[nodiscard]] Survey survey(std::istream& stream, const std::string& name);

} // namespace cptrace::xml
