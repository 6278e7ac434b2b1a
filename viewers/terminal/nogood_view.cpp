#include <cptrace/viewers/terminal/nogood_view.hpp>

#include <fmt/format.h>

namespace cptrace::terminal {

std::string render_nogoods(const NogoodRanking& ranking, std::uint64_t most, const Style& style) {
    constexpr std::size_t figures_width = 22;
    std::string text = fmt::format("The solver learnt {}.\n", counted(ranking.count(), "nogood"));
    if (ranking.count() > 0) {
        text += "\n" + style.faint(fmt::format("{:>8}  {:>10}  nogood", "uses", "node")) + "\n";
    }
    for (const Nogood& each : ranking.most_used(most)) {
        text += fmt::format("{:>8}  {:>10}  {}\n", grouped(each.uses), number(each.node),
                            fitted(each.text, style.width - std::min(style.width, figures_width)));
    }
    return text;
}

} // namespace cptrace::terminal
