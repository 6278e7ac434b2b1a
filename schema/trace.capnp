# The messages of a binary trace. docs/format.md gives the framing and the packed columns, and
# docs/events.md what the events mean. Fields are only ever added.
@0xd3c1f6a85b7e4a29;

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("cptrace::wire");

enum Port {
  newVariable @0;    # variable
  newConstraint @1;  # constraint; for a decision also variable, relation, reason and value
  post @2;           # constraint
  choicePoint @3;    # node, number of alternatives
  backTo @4;         # node
  solution @5;       # node, objective
  failure @6;        # node
  remove @7;         # constraint
  restore @8;        # variable, values, events raised
  reduce @9;         # constraint, variable, values, events raised; Extra.constraints explains it
  suspend @10;       # constraint
  entail @11;        # constraint
  reject @12;        # constraint
  awake @13;         # constraint, solver event
  schedule @14;      # constraint and/or solver event

  restart @15;       # node whose state the next root starts from
  nogood @16;        # Extra.text, and the constraints in Extra.constraints
  skipped @17;       # node
  annotation @18;    # Extra.text, stage, value
  level @19;         # the Level of the events that follow
}

enum Level { none @0; search @1; full @2; }
enum Goal { satisfy @0; minimize @1; maximize @2; }
enum Status { unknown @0; satisfiable @1; optimal @2; unsatisfiable @3; }
enum VariableType { integer @0; boolean @1; set @2; real @3; term @4; }
enum Origin { model @0; search @1; solver @2; }

enum SolverEvent { min @0; max @1; minmax @2; val @3; dom @4; }
# Bit positions in the details column.

enum Relation {
  equal @0; notEqual @1; less @2; lessEqual @3; greater @4; greaterEqual @5;
  includes @6; excludes @7;
}
enum Reason { annotated @0; defaultSearch @1; bound @2; neighbourhood @3; }
enum Stage { mark @0; begin @1; end @2; }
enum Activity { search @0; propagation @1; posting @2; copying @3; tracing @4; completion @5; }

struct Property { name @0 :Text; value @1 :Text; }

struct Header {
  solver @0 :Text;
  solverVersion @1 :Text;
  profile @2 :Text;          # the family of rules that the trace keeps, or empty
  level @3 :Level;
  ports @4 :List(Port);
  depthFirst @5 :Bool;       # back-to and restart only ever name a node on the current path
  sampled @6 :Bool;          # chunks carry time samples
  goal @7 :Goal;
  model @8 :Text;            # a name for people
  options @9 :List(Property);
  flatzinc @10 :Data;
  producer @11 :Text;
}

struct SourceFile {
  name @0 :Text;
  text @1 :Data;             # UTF-8 with LF line ends; empty for a library file
  library @2 :Bool;
}

struct Frame {
  # One step of a source path. Ids of frames, files and enumerations are 0xffffffff for "none".
  parent @0 :UInt32;         # the enclosing frame: always an earlier one
  file @1 :UInt32;
  line @2 :UInt32;
  column @3 :UInt32;
  endLine @4 :UInt32;
  endColumn @5 :UInt32;
  kind @6 :Kind;
  name @7 :Text;
  value @8 :Text;            # of a loop index

  enum Kind { expression @0; call @1; operation @2; loopIndex @3; declaration @4; }
}

struct Enumeration { name @0 :Text; members @1 :List(Text); }  # the first member is 1

struct Variable {
  name @0 :Text;
  type @1 :VariableType;
  domain @2 :List(Int64);    # low, high, low, high, ... ascending
  required @3 :List(Int64);  # of a set: the elements that it must hold
  introduced @4 :Bool;
  path @5 :UInt32;           # innermost frame
  enumeration @6 :UInt32;
  aliases @7 :List(Text);
  solverName @8 :Text;
}

struct Constraint {
  kind @0 :Text;
  text @1 :Text;
  name @2 :Text;
  scope @3 :List(UInt32);
  origin @4 :Origin;
  path @5 :UInt32;
}

struct Declarations {
  # Each list continues the same list of the earlier Declarations: an id is a position in it.
  files @0 :List(SourceFile);
  frames @1 :List(Frame);
  enumerations @2 :List(Enumeration);
  variables @3 :List(Variable);
  constraints @4 :List(Constraint);
}

struct Extra { text @0 :Text; constraints @1 :List(UInt64); }

struct Column {
  id @0 :UInt16;
  data @1 :Data;             # one zstd frame, or empty
}

struct Extras { items @0 :List(Extra); }

struct Chunk {
  firstEvent @0 :UInt64;
  events @1 :UInt32;
  worker @2 :UInt32;
  columns @3 :List(Column);
}

struct Objective { union { none @0 :Void; integer @1 :Int64; real @2 :Float64; } }

struct Summary {
  status @0 :Status;
  objective @1 :Objective;
  solveSeconds @2 :Float64;
  stoppedBy @3 :Text;
  answer @4 :Text;
  notes @5 :List(Text);
  statistics @6 :List(Property);
  portCounts @7 :List(UInt64);  # by Port
  variables @8 :UInt64;
  constraints @9 :UInt64;
  nodes @10 :UInt64;
  failures @11 :UInt64;
  solutions @12 :UInt64;
}

struct Index {
  chunks @0 :List(Entry);
  declarations @1 :List(UInt64);  # file offsets of the Declarations frames
  summary @2 :Summary;

  struct Entry {
    offset @0 :UInt64;
    firstEvent @1 :UInt64;
    lowestNode @2 :UInt64;   # of the nodes created in the chunk; above highestNode if none is
    highestNode @3 :UInt64;
  }
}
