#include <cptrace/workflows/tune/observation.hpp>

#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/analyzers/tree/tree_builder.hpp>
#include <cptrace/solvers/backends.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/workflows/record/processor_meter.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

constexpr std::size_t no_array = SIZE_MAX;

class Observer {
public:
    Observer(const flatzinc::Instance& instance, const TreeIndex& tree, Subject& subject)
        : instance_(instance), catalog_(instance.description.catalog), tree_(tree),
          subject_(subject), owners_(catalog_.variables.size(), no_array) {}

    void read(const Profiler& profiler) && {
        read_annotation(instance_.model.search);
        for (const VariableGroup& group : variable_groups(catalog_)) {
            add_array(group);
        }
        count_decisions();
        share_failures(profiler.constraint_costs());
        for (const Grouping by : {Grouping::line, Grouping::inner_line}) {
            add_heat(profiler.result(by));
        }
        std::ranges::stable_sort(subject_.arrays, {}, [this](const DeclaredArray& array) {
            const auto found = places_.find(array.name);
            return std::pair(found != places_.end() ? found->second : SIZE_MAX, -array.failures);
        });
    }

private:
    void read_annotation(const flatzinc::Value& annotation) {
        const flatzinc::Model& model = instance_.model;
        const std::string_view name = model.word(annotation);
        if (annotation.is(flatzinc::Value::Kind::call)) {
            subject_.annotations.emplace(name);
        }
        if (name.ends_with("_search") && name != "seq_search") {
            model.for_each_variable(annotation, [&](flatzinc::VariableIndex index) {
                searched_.try_emplace(instance_.description.variable_ids[index], searched_.size());
            });
        } else {
            for (const flatzinc::Value& part : model.elements(annotation)) {
                read_annotation(part);
            }
        }
    }

    void add_array(const VariableGroup& group) {
        const auto declared = subject_.text.variables().find(
            group.array.empty() ? group.members[0].name : group.array);
        if (declared == subject_.text.variables().end()) {
            return;
        }
        DeclaredArray array{.name = declared->first, .is_optional = declared->second.is_optional};
        const bool is_flat = group.members[0].name.find(',') == std::string_view::npos;
        array.list = group.array.empty() ? "[" + array.name + "]"
                     : is_flat           ? array.name
                                         : "array1d(" + array.name + ")";
        std::vector<std::size_t> places;
        for (const VariableGroup::Member& member : group.members) {
            const VariableDeclaration& variable = *catalog_.find(member.id);
            const RangeSet& values = variable.domain.values;
            array.type = variable.type;
            array.largest_domain =
                std::max(array.largest_domain, values.empty() ? UINT64_MAX : values.size());
            if (!values.is_single()) {
                ++array.open;
                owners_[number(member.id)] =
                    std::min(owners_[number(member.id)], subject_.arrays.size());
                places.push_back(searched_.contains(member.id) ? searched_.at(member.id)
                                                               : SIZE_MAX);
            }
        }
        // An array may share a few of its variables with one that is searched.
        std::ranges::sort(places);
        array.is_searched = !places.empty() && places[(places.size() - 1) / 2] != SIZE_MAX;
        if (array.is_searched) {
            places_[array.name] = places[0];
        }
        array.order = group.array.empty() ? std::nullopt : search_order(catalog_, tree_, group);
        subject_.arrays.push_back(std::move(array));
    }

    void count_decisions() {
        tree_.nodes().scan(0, tree_.size(), [this](Position, const TreeNode& node) {
            const Decision& decision = node.label.decision;
            if (node.label.kind == NodeLabel::Kind::decision && decision.reason < Reason::bound &&
                number(decision.variable) < owners_.size() &&
                owners_[number(decision.variable)] != no_array) {
                ++subject_.arrays[owners_[number(decision.variable)]].decisions;
            }
            return true;
        });
    }

    [[nodiscard]] std::set<std::size_t> arrays_in(const ConstraintDeclaration& constraint) const {
        std::set<std::size_t> arrays;
        for (const VariableId id : constraint.scope) {
            arrays.insert(owners_[number(id)]);
        }
        arrays.erase(no_array);
        return arrays;
    }

    /// A variable that MiniZinc has introduced counts for an array that shares a constraint with
    /// it.
    void share_failures(const std::vector<Cost>& costs) {
        for (int pass = 0; pass < 2; ++pass) {
            for (const ConstraintDeclaration& constraint : catalog_.constraints) {
                const std::set<std::size_t> arrays = arrays_in(constraint);
                for (const VariableId id : constraint.scope) {
                    if (arrays.size() == 1 && owners_[number(id)] == no_array) {
                        owners_[number(id)] = *arrays.begin();
                    }
                }
            }
        }
        for (std::size_t id = 0; id < std::min(costs.size(), catalog_.constraints.size()); ++id) {
            const std::set<std::size_t> arrays = arrays_in(catalog_.constraints[id]);
            for (const std::size_t array : arrays) {
                subject_.arrays[array].failures +=
                    static_cast<double>(costs[id].failures) / static_cast<double>(arrays.size());
            }
        }
    }

    void add_heat(const Profile& profile) {
        const auto share = [](std::uint64_t part, std::uint64_t whole) {
            return static_cast<double>(part) /
                   static_cast<double>(std::max<std::uint64_t>(whole, 1));
        };
        for (const ProfileRow& row : profile.rows) {
            const SourceFile* const file = catalog_.find(row.file);
            if (file != nullptr && file->name == subject_.text.name()) {
                double& heat = subject_.heat[row.line];
                heat = std::max({heat, profile.share(row.cost.seconds + row.cost.copying_seconds),
                                 share(row.cost.failures, profile.constraints.failures)});
            }
        }
    }

    const flatzinc::Instance& instance_;
    const Catalog& catalog_;
    const TreeIndex& tree_;
    Subject& subject_;
    /// By variable: a position in the subject's arrays.
    std::vector<std::size_t> owners_;
    /// Where the search annotation first has a variable, and an array.
    std::map<VariableId, std::size_t> searched_;
    std::map<std::string, std::size_t> places_;
};

} // namespace

flatzinc::Instance load_with_lines(const flatzinc::ModelRequest& model,
                                   const std::atomic<bool>& stop) {
    flatzinc::Instance instance =
        load_instance(model, default_backend().with_library(flatzinc::Toolchain::locate()), &stop);
    instance.handover.reset();
    return instance;
}

void observe(const flatzinc::Instance& instance, std::uint64_t milliseconds,
             const std::atomic<bool>& stop, Subject& subject) {
    const TemporaryFolder folder;
    const std::filesystem::path path = folder.path() / "observed.cptrace";
    subject.goal = instance.model.goal;
    {
        flatzinc::SolveMonitor monitor;
        const ProcessorMeter meter(default_backend(), 1, milliseconds, monitor);
        const Ticker relay(std::chrono::milliseconds(20), std::chrono::milliseconds(20),
                           [&](double /*seconds*/) {
                               if (stop) {
                                   monitor.stop = true;
                               }
                           });
        default_backend().solve_into(*create_trace(path), instance,
                                     {.solution_limit = subject.goal == Goal::satisfy ? 1U : 0U},
                                     monitor);
    }
    const std::unique_ptr<Source> source = open_trace(path);
    Profiler profiler(*source, Grouping::line);
    TreeBuilder builder(*source);
    const std::array<Analyzer*, 2> both{&profiler, &builder};
    analyze(*source, both);
    Observer(instance, builder.tree(), subject).read(profiler);
}

} // namespace cptrace::tuning
