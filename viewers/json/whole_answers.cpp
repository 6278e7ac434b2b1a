// Each result as the text of a whole answer, for a library user who has no Session.
#include <cptrace/viewers/json/results.hpp>

namespace cptrace::json {
namespace {

std::string with_complete(Json result, bool complete) {
    result["complete"] = complete;
    return json_text(result);
}

} // namespace

Json standing_of(const Standing& standing) {
    return {{"complete", known(standing.complete.has_value(), standing.complete == true)},
            {"stopped_by", known(!standing.stopped_by.empty(), standing.stopped_by)}};
}

std::string render_audit(const AuditResult& result, const Catalog& catalog, std::size_t most,
                         bool complete) {
    return with_complete(audit_of(result, catalog, most), complete);
}

std::string render_check(const CheckResult& result, bool complete) {
    return with_complete(check_of(result), complete);
}

std::string render_diagnosis(const Diagnosis& diagnosis, const Catalog& catalog, bool complete) {
    return with_complete(diagnosis_of(diagnosis, catalog), complete);
}

std::string render_diff(const Run& first, const Run& second, const Diff& diff,
                        std::uint64_t most_rows) {
    return json_text(diff_of(first, second, diff, most_rows));
}

std::string render_nogoods(const NogoodRanking& ranking, std::uint64_t most, bool complete) {
    return with_complete(nogoods_of(ranking, most), complete);
}

std::string render_why(const Why& why, const Catalog& catalog, bool complete) {
    return with_complete(why_of(why, catalog), complete);
}

std::string render_network(const Network& network, const Catalog& catalog, const Slice& slice,
                           bool complete) {
    return object_text([&](ObjectWriter& writer) { write_network(writer, network, catalog); },
                       {{"slice", slice_of(slice)}, {"complete", complete}});
}

std::string render_state(const State& state, const Catalog& catalog, bool complete) {
    return object_text([&](ObjectWriter& writer) { write_state(writer, state, catalog); },
                       {{"complete", complete}});
}

std::string render_profile(const Profile& profile, const Catalog& catalog, std::uint64_t limit,
                           const TraceInfo& info) {
    return render_profile(profile, catalog, limit, info, {});
}

std::string render_profile(const Profile& profile, const Catalog& catalog, std::uint64_t limit,
                           const TraceInfo& info, const Slice& slice) {
    return object_text([&](ObjectWriter& writer) {
        writer.add(info_of(info));
        writer.add({{"slice", slice_of(slice)}});
        write_profile(writer, profile, catalog, limit);
    });
}

std::string render_run(const Profile& profile, const Diagnosis& diagnosis, const Catalog& catalog,
                       const TraceInfo& info) {
    return object_text([&](ObjectWriter& writer) {
        writer.add(info_of(info));
        writer.add({{"slice", nullptr}});
        write_profile(writer, profile, catalog, UINT64_MAX);
        writer.add(diagnosis_of(diagnosis, catalog));
    });
}

void write_tree(NamedTree named, const TraceInfo& info, const TreeRequest& request,
                const std::function<void(const std::string&)>& write) {
    ObjectWriter writer(write);
    write_tree(writer, named, info.header, request);
    writer.finish(standing_of(Standing::of(info)));
}

} // namespace cptrace::json
