#include <cptrace/tracer/cpprofiler/database_writer.hpp>

#include <cptrace/schema/naming.hpp>
#include <cptrace/schema/nogoods.hpp>
#include <cptrace/schema/tree_walker.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/sqlite/database.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

namespace cptrace::cpprofiler {
namespace {

constexpr const char* saved_tables = R"(
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;
    CREATE TABLE Nodes(NodeID INTEGER PRIMARY KEY, ParentID int NOT NULL, Alternative int NOT NULL,
                       NKids int NOT NULL, Status int NOT NULL, Label varchar(256));
    CREATE TABLE Bookmarks(NodeID INTEGER PRIMARY KEY, Bookmark varchar(8));
    CREATE TABLE Nogoods(NodeID INTEGER PRIMARY KEY, Nogood varchar(8));
    CREATE TABLE Info(NodeID INTEGER PRIMARY KEY, Info TEXT);
    CREATE TEMP TABLE seen(place INTEGER PRIMARY KEY, node, parent, status, label, nogood, info, used);)";

/// `{0}` is 1 if the roots go under a new one, and else 0. An info that lists nogoods is written
/// afresh, since the nodes have new numbers.
constexpr const char* filling = R"(
    CREATE INDEX temp.by_node ON seen(node); CREATE INDEX temp.by_parent ON seen(parent);
    INSERT INTO Nodes SELECT 0, -1, -1, (SELECT count(*) FROM seen WHERE parent = -1), 2, '' WHERE {0};
    INSERT INTO Nodes
      SELECT place + {0}, ifnull((SELECT place FROM seen WHERE node = own.parent), -1) + {0},
             row_number() OVER (PARTITION BY parent ORDER BY place) - 1 - (parent = -1 AND NOT {0}),
             (SELECT count(*) FROM seen WHERE parent = own.node), status, label FROM seen AS own;
    INSERT INTO Nogoods SELECT place + {0}, nogood FROM seen WHERE nogood != '';
    INSERT INTO Info
      SELECT place + {0}, iif(used = '[]', info, json_object('nogoods', (
               SELECT json_group_array(place + {0}) FROM json_each(own.used) JOIN seen ON node = value)))
      FROM seen AS own WHERE info != '' OR used != '[]';
    COMMIT;)";

class DatabaseWriter final : public Sink {
public:
    explicit DatabaseWriter(std::filesystem::path path) : path_(std::move(path)) {}

    void begin(const Header& header) override {
        file_.emplace(path_);
        walker_ = TreeWalker(header.depth_first);
        database_.execute(saved_tables);
        insertion_.emplace(database_, "INSERT INTO seen VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
    }

    void write(const EventBatch& batch) override {
        if (batch.declarations != nullptr) {
            catalog_.append(*batch.declarations);
        }
        timed_ |= !batch.samples.empty();
        for (const Event& event : batch.events) {
            const NodeId parent = walker_.step(event, 0).parent;
            const std::string text = batch.extra(event) != nullptr ? batch.extra(event)->text : "";
            if (node_ports.contains(event.port)) {
                add_node(event, parent, text);
            } else {
                note(event, text);
            }
        }
    }

    void end(const Summary& /*summary*/) override {
        insertion_.reset();
        database_.execute(fmt::format(filling, roots_ > 1 ? 1 : 0));
        file_.value().write(*open_for_reading(draft_));
        file_.value().commit();
    }

    [[nodiscard]] std::vector<std::string> omissions() const override {
        std::vector<std::string> lost;
        if (catalog_.size() > 0) {
            lost.push_back("the variables and constraints, with their events");
        }
        if (timed_) {
            lost.push_back("the times");
        }
        if (objectives_) {
            lost.push_back("the objective");
        }
        if (roots_ > 1) {
            lost.push_back("the restarts, whose trees are put under one root");
        }
        return lost;
    }

private:
    void note(const Event& event, const std::string& text) {
        const ConstraintDeclaration* posted =
            event.port == Port::post ? catalog_.find(event.constraint()) : nullptr;
        if (event.port == Port::new_constraint && is_decision(event.constraint())) {
            label_ = label_.empty() || event.decision().reason < Reason::bound
                         ? describe(catalog_, event.decision())
                         : label_;
        } else if (posted != nullptr && posted->origin == Origin::search) {
            label_ = posted->text;
        } else if (event.port == Port::nogood) {
            nogood_ = text;
        } else if (event.port == Port::annotation && text == nogood_use_annotation) {
            used_.push_back(event.value);
        } else if (event.port == Port::annotation && text.starts_with(info_annotation)) {
            info_ = text.substr(info_annotation.size());
        }
    }

    void add_node(const Event& event, NodeId parent, const std::string& text) {
        constexpr std::array ports{Port::solution, Port::failure, Port::choice_point};
        roots_ += parent == NodeId::none ? 1 : 0;
        objectives_ |= event.port == Port::solution && event.objective() != Objective{};
        insertion_.value().run(records::Row{
            count_++, static_cast<std::int64_t>(event.subject), static_cast<std::int64_t>(parent),
            std::find(ports.begin(), ports.end(), event.port) - ports.begin(),
            text.empty() ? label_ : text, nogood_, info_,
            fmt::format("[{}]", fmt::join(used_, ","))});
        label_ = nogood_ = info_ = "";
        used_.clear();
    }

    std::filesystem::path path_;
    std::optional<OutputFile> file_;
    TemporaryFolder folder_;
    std::filesystem::path draft_ = std::filesystem::absolute(folder_.path() / "tree.db");
    sqlite::Database database_{draft_, sqlite::Database::Access::write};
    std::optional<sqlite::Statement> insertion_;
    Catalog catalog_;
    TreeWalker walker_{true};
    std::int64_t count_ = 0;
    std::uint64_t roots_ = 0;
    bool timed_ = false;
    bool objectives_ = false;
    /// Of the node that the events are leading up to.
    std::string label_;
    std::string nogood_;
    std::string info_;
    std::vector<std::int64_t> used_;
};

} // namespace

std::unique_ptr<Sink> create_database(const std::filesystem::path& path) {
    return std::make_unique<DatabaseWriter>(path);
}

} // namespace cptrace::cpprofiler
