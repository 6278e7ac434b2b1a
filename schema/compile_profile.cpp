#include <cptrace/schema/compile_profile.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace cptrace {
namespace {

constexpr std::string_view whole_option = "compile-profile";
constexpr std::string_view line_option = "compile-line-";

std::uint64_t microseconds_in(double seconds) {
    return std::llround(seconds * 1e6);
}

double read_seconds(std::istream& fields) {
    std::uint64_t microseconds = 0;
    fields >> microseconds;
    return static_cast<double>(microseconds) / 1e6;
}

FileId read_file_id(std::istream& fields) {
    std::uint32_t id = 0;
    fields >> id;
    return FileId{id};
}

CompiledLine read_compiled_line(std::istream& fields) {
    CompiledLine line{read_file_id(fields)};
    fields >> line.line >> line.last_line;
    line.seconds = read_seconds(fields);
    fields >> line.loop_instances;
    line.advice_file = read_file_id(fields);
    if (fields >> line.advice_line && !fields.eof() && fields.ignore().peek() != EOF) {
        std::getline(fields, line.advice);
    }
    return line;
}

} // namespace

std::optional<CompileProfile> CompileProfile::of(const Header& header) {
    std::optional<CompileProfile> profile;
    std::vector<CompiledLine> lines;
    for (const Property& option : header.options) {
        std::istringstream fields(owns(option) ? option.value : "");
        if (option.name == whole_option) {
            profile = {read_seconds(fields), read_seconds(fields)};
            fields >> profile->cached >> profile->finished;
        } else if (owns(option)) {
            lines.push_back(read_compiled_line(fields));
        }
        if (fields.fail()) {
            return std::nullopt;
        }
    }
    if (profile) {
        std::ranges::stable_sort(lines, std::greater(), &CompiledLine::seconds);
        profile->lines = std::move(lines);
    }
    return profile;
}

void CompileProfile::add_to(Header& header) const {
    header.options.push_back({std::string(whole_option),
                              fmt::format("{} {} {:d} {:d}", microseconds_in(seconds),
                                          microseconds_in(minizinc_seconds), cached, finished)});
    std::size_t count = 0;
    for (const CompiledLine& each : lines) {
        header.options.push_back(
            {fmt::format("{}{}", line_option, ++count),
             fmt::format("{} {} {} {} {} {} {} {}", number(each.file), each.line, each.last_line,
                         microseconds_in(each.seconds), each.loop_instances,
                         number(each.advice_file), each.advice_line, each.advice)});
    }
}

bool CompileProfile::owns(const Property& option) {
    return option.name == whole_option || option.name.starts_with(line_option);
}

} // namespace cptrace
