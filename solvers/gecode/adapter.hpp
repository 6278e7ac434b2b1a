// Traces a model that is written in C++ for Gecode. docs/embedding.md shows how.
#pragma once

#include <cptrace/solvers/gecode/open_variables.hpp>
#include <cptrace/tracer/sink.hpp>

#include <filesystem>
#include <memory>

namespace cptrace::gecode {

/// A name, and the line of C++ on which it stands.
struct Label {
    Label(std::string name, const char* file = __builtin_FILE(), unsigned line = __builtin_LINE())
        : name(std::move(name)), file(file), line(line) {}
    Label(const char* name, const char* file = __builtin_FILE(), unsigned line = __builtin_LINE())
        : Label(std::string(name), file, line) {}

    std::string name;
    const char* file;
    unsigned line;
};

struct TracerOptions {
    std::string model = "Gecode model";
    Goal goal = Goal::satisfy;
    /// The size of the trace, in bytes, past which it has only the tree and the time.
    std::uint64_t max_size = std::uint64_t{2} << 30U;
};

/// Records one model and one search of it, without changing the search. The functions throw Error.
class Tracer {
public:
    /// The extension names the carrier.
    explicit Tracer(const std::filesystem::path& path, const TracerOptions& options = {});
    Tracer(std::unique_ptr<Sink> sink, const TracerOptions& options);
    Tracer(const Tracer&) = delete;
    Tracer& operator=(const Tracer&) = delete;
    /// Finishes the trace if that is still to do, and reports a failure on standard error.
    ~Tracer();

    /// Names a variable, or an array of them. Only those that are named are traced.
    template <class Variables>
    void variables(Gecode::Space& home, const Label& label, const Variables& variables) {
        std::vector<OpenVariable> list;
        collect(list, variables);
        add_variables(
            home, label, list, requires { variables[0]; });
    }

    /// Says that what is posted from here on is one constraint. The variables or arrays in `scope`
    /// must include every named variable that it can change. With none, its scope is all of them,
    /// which is always right but slower.
    template <class... Variables>
    void constraint(Gecode::Space& home, const Label& label, const Variables&... scope) {
        std::vector<OpenVariable> list;
        (collect(list, scope), ...);
        begin_constraint(home, label, sizeof...(scope) > 0 ? &list : nullptr);
    }

    /// Ends the search, and makes the trace whole.
    Summary finish();

private:
    template <class Model, bool Improving>
    friend class Engine;
    class Implementation;

    static void collect(std::vector<OpenVariable>& list, const Gecode::IntVar& variable) {
        list.push_back({variable.varimp(), VariableId::none, VariableType::integer});
    }
    static void collect(std::vector<OpenVariable>& list, const Gecode::BoolVar& variable) {
        list.push_back({variable.varimp(), VariableId::none, VariableType::boolean});
    }
    static void collect(std::vector<OpenVariable>& list, const Gecode::SetVar& variable) {
        list.push_back({variable.varimp(), VariableId::none, VariableType::set});
    }
    static void collect(std::vector<OpenVariable>& list, const Gecode::FloatVar& variable) {
        list.push_back({variable.varimp(), VariableId::none, VariableType::real});
    }
    template <class Array>
    static auto collect(std::vector<OpenVariable>& list, const Array& array)
        -> decltype(void(array[0])) {
        for (int i = 0; i < array.size(); ++i) {
            collect(list, array[i]);
        }
    }

    void add_variables(Gecode::Space& home, const Label& label,
                       std::span<const OpenVariable> variables, bool is_array);
    void begin_constraint(Gecode::Space& home, const Label& label,
                          const std::vector<OpenVariable>* scope);
    void begin_search(Gecode::Space& root, bool improving);
    Gecode::Space* next_solution();

    std::unique_ptr<Implementation> implementation_;
};

/// Used as Gecode's own engines are. It copies the space at every node, on one thread.
template <class Model, bool Improving>
class Engine {
public:
    /// The tracer must outlive it. The root need not.
    Engine(Model* root, Tracer& tracer) : tracer_(tracer) { tracer.begin_search(*root, Improving); }

    /// The next solution, which the caller deletes, or null if there are no more.
    [[nodiscard]] Model* next() { return static_cast<Model*>(tracer_.next_solution()); }

private:
    Tracer& tracer_;
};

template <class Model>
using DFS = Engine<Model, false>;
template <class Model>
using BAB = Engine<Model, true>;

} // namespace cptrace::gecode
