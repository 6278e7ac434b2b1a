#include <cptrace/workflows/bench/slurm.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/process.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <sstream>

namespace cptrace {
namespace {

constexpr std::uint64_t most_output_bytes = 16U << 20U;

/// The number after `NAME =` or `NAME=`.
std::optional<std::uint64_t> setting_in(const std::string& text, std::string_view name) {
    const std::size_t at = text.find(name);
    std::istringstream rest(at == std::string::npos ? "" : text.substr(at + name.size(), 80));
    char sign = 0;
    std::uint64_t value = 0;
    return rest >> sign >> value && sign == '=' ? std::optional(value) : std::nullopt;
}

std::string own_user() {
    return fmt::format("--user={}", ::getuid());
}

} // namespace

Slurm::Slurm(std::string job_name) : job_name_(std::move(job_name)) {
    cancel();
}

Slurm::~Slurm() {
    try {
        cancel();
    } catch (const std::exception&) {
        // The jobs end at their time limits.
    }
}

void Slurm::cancel() {
    (void)output_of({"scancel", "--name=" + job_name_, own_user()});
}

std::optional<std::string> Slurm::output_of(std::vector<std::string> command) {
    const std::string program = command.at(0);
    const Descriptor output = Descriptor::create(folder_.path() / "output");
    const Descriptor errors = Descriptor::create(folder_.path() / "errors");
    int exit_code = 0;
    try {
        // In a group of its own, so that Ctrl-C cannot cut off a submission or a cancellation.
        exit_code =
            Process(std::move(command),
                    {.output = output.number(), .error = errors.number(), .own_group = true})
                .wait();
    } catch (const std::system_error& fault) {
        throw Error(fmt::format("--on slurm: cannot start {}: {}. Use it on a machine that has "
                                "Slurm's commands.",
                                program, fault.code().message()));
    }
    complaint = read_file(folder_.path() / "errors", most_output_bytes);
    complaint.erase(complaint.find_last_not_of('\n') + 1);
    return exit_code == 0 ? std::optional(read_file(folder_.path() / "output", most_output_bytes))
                          : std::nullopt;
}

std::uint64_t Slurm::array_limit() {
    constexpr std::uint64_t usual_size = 1001;
    const std::optional<std::string> settings = output_of({"scontrol", "show", "config"});
    if (!settings) {
        throw Error("--on slurm: the cluster does not answer: " + complaint);
    }
    const std::uint64_t size = setting_in(*settings, "MaxArraySize").value_or(usual_size);
    if (size == 0) {
        throw Error("--on slurm: this cluster allows no job arrays");
    }
    return std::clamp<std::uint64_t>(setting_in(*settings, "max_array_tasks").value_or(size), 1,
                                     size);
}

std::optional<std::string> Slurm::submit(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"sbatch", "--parsable", "--job-name=" + job_name_});
    if (const std::optional<std::string> id = output_of(std::move(arguments))) {
        return id->substr(0, id->find_first_of(";\n"));
    }
    if (complaint.find("MaxSubmit") == std::string::npos) {
        throw Error("--on slurm: the cluster refused the jobs: " + complaint);
    }
    return std::nullopt;
}

std::optional<bool> Slurm::has_jobs() {
    const std::optional<std::string> ids = output_of(
        {"squeue", "--noheader", "--all", "--format=%i", "--name=" + job_name_, own_user()});
    return ids ? std::optional(!ids->empty()) : std::nullopt;
}

} // namespace cptrace
