#include <cptrace/workflows/scripts/script_process.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/locations.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <utility>

namespace cptrace {

ScriptProcess::ScriptProcess(ScriptRequest request, bool keeps_output,
                             const std::atomic<bool>& stop)
    : request_(std::move(request)), stop_(stop) {
    (void)open_for_reading(request_.file);
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) {
        throw Error(fmt::format("cannot start Python: {}", std::strerror(errno)));
    }
    channel_.reset(ends[0]);
    const Descriptor theirs(ends[1]);
    for (const int end : ends) {
        (void)::fcntl(end, F_SETFD, FD_CLOEXEC);
    }
    const char* const chosen = std::getenv("CPTRACE_PYTHON");
    const std::string python = chosen != nullptr ? chosen : "python3";
    try {
        process_ = std::make_unique<Process>(
            std::vector<std::string>{python, install_prefix() / "share/cptrace/python/serve.py"},
            Process::Options{.input = STDIN_FILENO,
                             .output = keeps_output ? STDOUT_FILENO : STDERR_FILENO,
                             .error = STDERR_FILENO,
                             .channel = theirs.number(),
                             .tied = true});
    } catch (const std::system_error& error) {
        throw Error(
            fmt::format("cannot start Python ({}): {}. Put it on PATH, or set CPTRACE_PYTHON.",
                        python, error.code().message()));
    }
}

records::Json ScriptProcess::ask(const std::string& verb, records::Json question) {
    constexpr int poll_milliseconds = 50;
    question["do"] = verb;
    const std::string line = records::json_text(question) + "\n";
    for (std::size_t sent = 0; sent < line.size();) {
        const ssize_t count =
            ::send(channel_.number(), &line[sent], line.size() - sent, MSG_NOSIGNAL);
        sent = count >= 0 ? sent + count : errno == EINTR ? sent : line.size();
    }
    std::string text;
    std::array<char, 1U << 16U> buffer{};
    while (!text.ends_with('\n')) {
        if (stop_ && !std::exchange(has_interrupted_, true)) {
            ::kill(process_->id(), SIGINT);
        }
        pollfd waiting{channel_.number(), POLLIN, 0};
        const bool is_ready = ::poll(&waiting, 1, poll_milliseconds) > 0;
        const ssize_t count =
            is_ready ? ::read(channel_.number(), buffer.data(), buffer.size()) : 0;
        if (count > 0) {
            text.append(buffer.data(), count);
        } else if (is_ready || process_->has_ended()) {
            const int exit_code = process_->wait();
            const std::string killing = killing_of(exit_code);
            throw Error(
                fmt::format("{}: Python {} before it had answered", request_.file,
                            killing.empty() ? fmt::format("exited with {}", exit_code) : killing));
        }
    }
    records::Json answer = records::Json::parse(text);
    if (answer.contains("error")) {
        throw Error(answer["error"].get<std::string>());
    }
    return answer;
}

records::Json ScriptProcess::run(const std::string& verb, records::Json question) {
    question.update(
        {{"script", request_.file}, {"arguments", request_.arguments}, {"solve", request_.solve}});
    return ask(verb, std::move(question));
}

void ScriptProcess::finish() {
    channel_.reset();
    (void)process_->wait(&stop_);
}

std::vector<SourceFile> files_in(const records::Json& answer) {
    std::vector<SourceFile> files;
    for (const auto& [name, text] : answer.at("files").items()) {
        files.push_back({name, text});
    }
    return files;
}

} // namespace cptrace
