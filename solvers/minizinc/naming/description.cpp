#include <cptrace/solvers/minizinc/naming/description.hpp>

#include <cptrace/solvers/flatzinc/interruption.hpp>
#include <cptrace/solvers/minizinc/naming/line_lender.hpp>
#include <cptrace/solvers/minizinc/naming/model_notes.hpp>
#include <cptrace/solvers/minizinc/naming/variable_names.hpp>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

/// A larger file is named in the trace, but its text is left out.
constexpr std::size_t largest_stored_text = std::size_t{64} << 20U;

class Describer {
public:
    Describer(const Model& model, ModelFiles& files, const ModelFacts& facts,
              const DescribeOptions& options)
        : model_(model), options_(options), paths_(result_.catalog, files, facts),
          names_(model, facts, result_.catalog, paths_) {
        result_.catalog.enumerations = facts.enumerations;
        for (const std::string& path : files.paths()) {
            paths_.add_file(path);
        }
    }

    Description describe() && {
        result_.variable_ids.resize(model_.variables.size(), VariableId::none);
        for (VariableIndex index = 0; index < model_.variables.size(); ++index) {
            throw_if_stopped(options_.stop);
            add_variable(index);
        }
        seen_in_.resize(result_.catalog.variables.size(), nullptr);
        result_.catalog.constraints.reserve(model_.constraints.size());
        for (const Constraint& constraint : model_.constraints) {
            throw_if_stopped(options_.stop);
            add_constraint(constraint);
        }
        lend_lines(model_, result_);
        share_names();
        std::size_t room = 2 * largest_stored_text;
        for (SourceFile& file : result_.catalog.files) {
            if (file.text.size() > std::min(room, largest_stored_text)) {
                file.text = std::string();
            }
            room -= file.text.size();
        }
        return std::move(result_);
    }

private:
    void add_variable(VariableIndex index) {
        const Variable& variable = model_.variables[index];
        if (variable.representative != index) {
            result_.variable_ids[index] = result_.variable_ids[variable.representative];
            return;
        }
        const VariableNames::Entry& entry = names_.entry(index);
        const bool fixed = variable.type == VariableType::set
                               ? variable.domain.values == variable.domain.required
                               : variable.domain.values.is_single();
        if (variable.name.empty() && !entry.declared && variable.bounded && fixed &&
            index != model_.objective) {
            return;
        }
        result_.variable_ids[index] = static_cast<VariableId>(result_.catalog.variables.size());
        result_.variable_indices.push_back(index);
        const FrameId path = locate(variable.path, variable.line);
        result_.catalog.variables.push_back({entry.name.text, variable.type, variable.domain,
                                             !entry.declared, path, entry.enumeration,
                                             entry.aliases, std::string(variable.name)});
    }

    void add_constraint(const Constraint& constraint) {
        ConstraintDeclaration declaration;
        declaration.kind = kind_of(constraint);
        declaration.text = write_constraint(model_, constraint, names_);
        declaration.name = unescape(constraint.name);
        if (!constraint.expression_name.empty()) {
            declaration.name += declaration.name.empty() ? "" : ": ";
            declaration.name += unescape(constraint.expression_name);
        }
        scope_.clear();
        model_.for_each_variable(constraint.arguments, [&](VariableIndex index) {
            const VariableId id = result_.variable_ids[index];
            if (id != VariableId::none && seen_in_[number(id)] != &constraint) {
                seen_in_[number(id)] = &constraint;
                scope_.push_back(id);
            }
        });
        declaration.scope = scope_;
        declaration.path = locate(constraint.path, constraint.line);
        if (declaration.scope.empty() && !result_.catalog.user_span(declaration.path)) {
            declaration.path = paths_.add(options_.inconsistency);
        }
        result_.catalog.constraints.push_back(std::move(declaration));
    }

    /// MiniZinc names only some of the constraints that come from a named item.
    void share_names() {
        Catalog& catalog = result_.catalog;
        const auto item_of = [&](const ConstraintDeclaration& constraint) {
            const Frame* frame = catalog.find(constraint.path);
            while (frame != nullptr && frame->parent != FrameId::none) {
                frame = catalog.find(frame->parent);
            }
            return frame;
        };
        std::unordered_map<const Frame*, std::string> names;
        for (std::size_t i = 0; i < catalog.constraints.size(); ++i) {
            if (const std::string_view name = model_.constraints[i].name; !name.empty()) {
                names.try_emplace(item_of(catalog.constraints[i]), unescape(name));
            }
        }
        names.erase(nullptr);
        for (std::size_t i = 0; i < catalog.constraints.size() && !names.empty(); ++i) {
            ConstraintDeclaration& constraint = catalog.constraints[i];
            const auto named = names.find(item_of(constraint));
            if (named != names.end() && model_.constraints[i].name.empty()) {
                constraint.name.insert(0, named->second + (constraint.name.empty() ? "" : ": "));
            }
        }
    }

    FrameId locate(std::string_view path, std::uint32_t line) {
        Catalog& catalog = result_.catalog;
        const FrameId frame = paths_.add(path);
        if (frame != FrameId::none || options_.flatzinc_file.empty()) {
            return frame;
        }
        if (flatzinc_ == FileId::none) {
            flatzinc_ = static_cast<FileId>(catalog.files.size());
            catalog.files.push_back(
                {options_.flatzinc_file,
                 model_.text->size() <= largest_stored_text ? *model_.text : std::string()});
            catalog.frames.reserve(model_.variables.size() + model_.constraints.size());
        }
        catalog.frames.push_back({.span = {flatzinc_, line, 1, line, 1}});
        return static_cast<FrameId>(catalog.frames.size() - 1);
    }

    const Model& model_;
    const DescribeOptions& options_;
    Description result_;
    SourcePaths paths_;
    VariableNames names_;
    FileId flatzinc_ = FileId::none;
    /// For each variable, the latest constraint whose scope took it.
    std::vector<const Constraint*> seen_in_;
    /// Gathers a scope, so that the declaration's own is allocated once.
    std::vector<VariableId> scope_;
};

} // namespace

Description describe(const Model& model, ModelFiles& files, const ModelFacts& facts,
                     const DescribeOptions& options) {
    Description description = Describer(model, files, facts, options).describe();
    note_presence(model, facts, description);
    note_index_sets(facts, description.catalog);
    return description;
}

} // namespace cptrace::flatzinc
