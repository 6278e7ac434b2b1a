#include <cptrace/workflows/scripts/script_model.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>

namespace cptrace {
namespace {

records::Json question_for(const Trial& trial, ModelSolver::Duration patience) {
    return {{"items", trial.items},
            {"instances", trial.instances},
            {"widened", trial.widened ? records::Json(*trial.widened) : records::Json()},
            {"seconds", patience.count()}};
}

} // namespace

ModelPiece piece_in(const records::Json& piece) {
    return {piece.at("file"),      piece.at("line"), piece.at("line"),
            piece.at("last_line"), piece.at("name"), piece.at("text")};
}

std::vector<ModelPiece> pieces_in(const records::Json& list) {
    std::vector<ModelPiece> pieces;
    for (const records::Json& each : list) {
        pieces.push_back(piece_in(each));
    }
    return pieces;
}

Verdict verdict_in(const records::Json& answer) {
    const std::string status = answer.at("status");
    return status == "satisfiable"     ? Verdict::satisfiable
           : status == "unsatisfiable" ? Verdict::unsatisfiable
                                       : Verdict::unknown;
}

ScriptModel::ScriptModel(const ScriptRequest& request, Choice choice, std::uint64_t time_limit,
                         const std::atomic<bool>& stop)
    : stop_(stop), process_(std::make_unique<ScriptProcess>(request, false, stop)),
      limit_(time_limit == 0 ? 1e9 : static_cast<double>(time_limit) / 1000) {
    const records::Json answer = process_->run(
        "take", {{"infeasible", choice == Choice::infeasible}, {"seconds", limit_.count() / 2}});
    start_ = std::chrono::steady_clock::now();
    limit_ -= Duration(answer.at("solve_seconds").get<double>());
    files_ = files_in(answer);
    items_ = pieces_in(answer.at("items"));
    answer.at("notes").get_to(notes_);
}

ModelSolver::Duration ScriptModel::time_left() const {
    return limit_ - (std::chrono::steady_clock::now() - start_);
}

void ScriptModel::split_by_names(const std::vector<std::string>& hard,
                                 const std::vector<std::string>& soft) {
    if (!hard.empty() || !soft.empty()) {
        items_ = pieces_in(ask("split", {{"hard", hard}, {"soft", soft}}).at("items"));
    }
}

std::vector<ModelPiece> ScriptModel::instances(std::size_t item) {
    return pieces_in(ask("instances", {{"item", item}}).at("pieces"));
}

std::vector<ModelPiece> ScriptModel::domains(const Members& items) const {
    return pieces_in(ask("domains", {{"items", items}}).at("pieces"));
}

ModelSolver::Recorded ScriptModel::record(Duration patience) {
    return {solve({first_positions(items_.size())}, patience)};
}

Verdict ScriptModel::solve(const Trial& trial, Duration patience) {
    return verdict_in(ask("solve", question_for(trial, patience)));
}

std::string ScriptModel::solution(const Trial& trial, Duration patience) {
    return ask("solution", question_for(trial, patience)).at("text");
}

} // namespace cptrace
