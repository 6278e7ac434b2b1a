#include "listening.hpp"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace cptrace::test {
namespace {

std::string four_bytes(std::uint32_t value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::string big_endian(std::int64_t value) {
    return four_bytes(htobe32(static_cast<std::uint32_t>(value)));
}

std::string text_field(char id, const std::string& text) {
    return text.empty() ? "" : id + big_endian(std::ssize(text)) + text;
}

std::string framed(const std::string& payload) {
    return four_bytes(htole32(payload.size())) + payload;
}

} // namespace

Listening::Listening(const Arguments& options) {
    const bool named = std::count(options.begin(), options.end(), "-o") != 0;
    process = folder.start(Arguments{built("cptrace"), "listen", "--port", "0"} + options +
                           (named ? Arguments{} : Arguments{"-o", "run.cptrace"}));
    const std::string opening = "Listening on 127.0.0.1:";
    await(opening);
    const std::string said = folder.read("stderr");
    port = static_cast<std::uint16_t>(std::stoul(said.substr(said.find(opening) + opening.size())));
}

void Listening::await(const std::string& words, std::size_t times) const {
    wait_until([&] {
        const std::string said = folder.read("stderr");
        std::size_t count = 0;
        for (auto at = said.find(words); at != std::string::npos; at = said.find(words, at + 1)) {
            ++count;
        }
        return count >= times && said.ends_with('\n');
    });
}

std::uint64_t Listening::peak_memory() const {
    std::ifstream status("/proc/" + std::to_string(process->id()) + "/status");
    std::uint64_t kibibytes = 0;
    for (std::string word; status >> word && word != "VmHWM:";) {
    }
    status >> kibibytes;
    return kibibytes << 10U;
}

Client::Client(const Listening& listener) {
    descriptor_.reset(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const sockaddr_in place{AF_INET, htons(listener.port), {htonl(INADDR_LOOPBACK)}};
    const int on = 1;
    ::setsockopt(descriptor_.number(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (::connect(descriptor_.number(), reinterpret_cast<const sockaddr*>(&place), sizeof place) !=
        0) {
        throw std::runtime_error("cannot connect to " + listener.address());
    }
}

void Client::send(std::string_view bytes) const {
    (void)::send(descriptor_.number(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

void Client::send_in_pieces(std::string_view bytes, Random& random) const {
    for (std::size_t done = 0; done < bytes.size();) {
        const std::string_view piece = bytes.substr(done, 1 + random.below(1U << random.below(11)));
        send(piece);
        done += piece.size();
        // Otherwise the first pieces would arrive together.
        ::usleep(done < 200 ? 1000 : 0);
    }
}

std::string start_frame(const std::string& info) {
    return framed("\2\3" + big_endian(3) + text_field(2, info));
}

std::string node_frame(std::int32_t node, std::int32_t parent, int status, const std::string& label,
                       const std::string& nogood, const std::string& info) {
    std::string payload(1, '\0');
    for (const std::int32_t value : {node, 0, 0, parent, 0, 0, 0, status == 2 ? 2 : 0}) {
        payload += big_endian(value);
    }
    return framed(payload + static_cast<char>(status) + text_field(0, label) +
                  text_field(1, nogood) + text_field(2, info));
}

} // namespace cptrace::test
