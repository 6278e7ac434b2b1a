#include <cptrace/tracer/reading/peeked_stream.hpp>

#include <algorithm>

namespace cptrace {
namespace {

class PeekedStream final : private std::streambuf, public std::istream {
public:
    PeekedStream(std::string opening, std::unique_ptr<std::istream> rest)
        : std::istream(this), opening_(std::move(opening)), rest_(std::move(rest)) {
        setg(opening_.data(), opening_.data(), opening_.data() + opening_.size());
    }

private:
    using Next = std::streambuf::int_type;

    Next underflow() override { return rest_->rdbuf()->sgetc(); }
    Next uflow() override { return rest_->rdbuf()->sbumpc(); }
    std::streamsize showmanyc() override { return rest_->rdbuf()->in_avail(); }

    std::streamsize xsgetn(char* into, std::streamsize count) override {
        const std::streamsize own = std::min<std::streamsize>(count, egptr() - gptr());
        std::copy_n(gptr(), own, into);
        gbump(static_cast<int>(own));
        return own + (own < count ? rest_->rdbuf()->sgetn(into + own, count - own) : 0);
    }

    std::string opening_;
    std::unique_ptr<std::istream> rest_;
};

} // namespace

std::string peek_opening(std::unique_ptr<std::istream>& stream, std::size_t count) {
    const bool can_seek = stream->tellg() == 0;
    stream->clear();
    std::string opening(count, '\0');
    opening.resize(stream->read(opening.data(), std::ssize(opening)).gcount());
    stream->clear();
    if (can_seek) {
        stream->seekg(0);
    } else {
        stream = std::make_unique<PeekedStream>(opening, std::move(stream));
    }
    return opening;
}

} // namespace cptrace
