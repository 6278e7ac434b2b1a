#include <cptrace/workflows/relax/relax.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/relax/concessions.hpp>
#include <cptrace/workflows/relax/soft_search.hpp>

namespace cptrace {

RelaxResult relax(const RelaxRequest& request) {
    Inquiry inquiry(request);
    RelaxResult result;
    bool is_whole = true;
    if (has_soft_constraints(inquiry.source())) {
        is_whole = search_soft(inquiry, request, result);
    } else if (request.threshold) {
        throw Error("--threshold: " + inquiry.source().name() + " has no soft constraints");
    }
    if (!result.soft || result.verdict == Verdict::unsatisfiable) {
        is_whole = find_concessions(inquiry, request, result) && is_whole;
    }
    inquiry.close(result, is_whole);
    return result;
}

} // namespace cptrace
