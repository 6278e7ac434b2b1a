#include <cptrace/analyzers/info/info.hpp>

#include <cptrace/schema/compile_profile.hpp>

namespace cptrace {

bool TraceInfo::is_partly_compiled() const {
    const std::optional<CompileProfile> compilation = CompileProfile::of(header);
    return compilation && !compilation->finished;
}

TraceInfo read_info(Source& source) {
    TraceInfo info = make_info(source.name(), source.header(), read_summary(source));
    info.complete = source.damage().empty();
    return info;
}

TraceInfo make_info(std::string trace, const Header& header, Summary summary) {
    TraceInfo info{std::move(trace), header, std::move(summary)};
    info.header.flatzinc = std::string();
    return info;
}

} // namespace cptrace
