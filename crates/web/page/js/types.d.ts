// What the gateway answers. Most are messages of proto/timeweave/v1, with the fields that the page reads. Those of
// the calls named `Show…` are made in src/views.

export type Permission = "read" | "schedule" | "manage" | "send_events";
export type Caller = { name: string; role: string; department: string; permissions: Permission[] };
export type Stamp = { who: string; time: string };
export type Token = { id: number; name: string; role: string; department: string; created?: Stamp; revoked?: Stamp };

export type Time = { weekdays: number[]; start_minute: number; end_minute: number; weeks: number[] };
export type Calendar = { first_date: string; last_date: string; time_zone: string | null };
export type Counts = { sections: number; rooms: number; instructors: number; students: number };
export type Costs = Record<string, number>;
export type Score = { unplaced: number; violations: number; cost: number };
export type Violation = { rule: string; sections: string[]; message: string };

export type Fault = {
  file: string;
  row?: number;
  line?: number;
  column?: string;
  value?: string;
  problem: string;
  mend: string;
};
export type TablePreview = {
  label: string;
  key: string;
  table: string | null;
  header_row: number;
  columns: { header: string; meaning: string | null; guessed: boolean }[];
  meanings: string[];
  row_count: number;
  rows: { number: number; cells: string[] }[];
  terms: string[];
};
export type Preview = {
  tables: TablePreview[];
  table_names: string[];
  faults: Fault[];
  warnings: Fault[];
  notes: string[];
  term: { name: string; calendar: Calendar | null; counts: Counts } | null;
};

export type StoredTerm = { name: string; created?: Stamp; version: number; publication: number };
export type Version = { number: number; created?: Stamp; note: string };
export type Catalog = { sections: { name: string }[]; rooms: { name: string }[] };
export type TimetableInfo = {
  id: string;
  label: string;
  department: string;
  created?: Stamp;
  score?: Score;
  base: number;
  what_if_edits: number;
  revision: number;
  undoable: number;
  redoable: number;
  pinned: string[];
};

export type Summary = {
  feasible: boolean;
  optimal: boolean;
  cost: number;
  costs: Costs;
  lower_bound: number;
  timed: number;
  placed: number;
  rooms_used: number;
  requests: number;
  requests_met: number;
  worst_student_conflict: number;
  changed: number;
};
export type Figures = Summary & {
  unplaced: number;
  violations: number;
  student_clashes: number;
  room_fit: number | null;
};
export type Overview = {
  info: TimetableInfo;
  summary: Figures;
  counts: Counts;
  weeks: number;
  usual_weeks: number[];
  calendar: Calendar | null;
  weights: Costs;
  departments: string[];
  owners: string[];
  notes: string[];
};

export type Meeting = {
  id: number;
  name: string;
  section: string;
  index: number;
  sections: string[];
  course: number;
  time: Time | null;
  room: string;
  instructors: string[];
  placed: boolean;
  broken: boolean;
  fixed: boolean;
  pinned: boolean;
  may_change: boolean;
};
export type Section = {
  name: string;
  title: string;
  course: string;
  department: string;
  size: number;
  limit: number | null;
  enrolled: number;
  pinned: boolean;
  meetings: Meeting[];
};
export type SectionDetails = {
  section: Section;
  problems: string[];
  features: string[];
  room_type: string;
  may_edit: boolean;
};
export type Room = {
  name: string;
  capacity: number | null;
  building: string;
  type: string;
  features: string[];
  department: string;
};
export type Block = { day: number; start: number; end: number; meeting: number; lane: number; lanes: number };
export type Week = {
  by: string;
  name: string;
  owners: { name: string; meetings: number }[];
  days: number[];
  blocks: Block[];
  meetings: Meeting[];
  has_section: boolean;
  room: Room | null;
  unavailable: Time[];
  may_edit: boolean;
};
export type RoomUse = {
  days: number[];
  hours: number[];
  busy: number[][];
  rooms: (Room & { hours: number; seats_used: number | null; busy: number[][] })[];
};
export type DepartmentOutcome = {
  department: string;
  sections: number;
  placed: number;
  changed: number;
  stating: number;
  preferences_met: number | null;
  good_times: number | null;
  near_rooms: number | null;
  worst_off: boolean;
};
export type Problems = {
  unplaced: string[];
  impossible: { sections: string[]; message: string }[];
  violations: Violation[];
  unmet: { course: string; reason: string; students: number; who: string[]; more: number }[];
  advice: {
    pairs: { courses: string[]; want_both: number; in_conflict: number; keep_apart: [string, string][] }[];
    shortages: { course: string; remedy: string; students: number; detail: string }[];
  };
};

export type Position = { time?: Time; room: string };
export type Move = { meeting: { section: string; index: number }; from?: Position; to?: Position };
export type Offer = {
  moves: Move[];
  price: number;
  prices: Costs;
  mended: number;
  reseated: number;
  dropped: number;
  admitted: number;
};
export type Place = { position: Position; state: string; clashes: { rule: string; message: string }[]; offer?: Offer };
export type Alternatives = { times: Place[]; best: Offer[] };
export type Slots = { alternatives: Alternatives; layouts: { weekdays: number[]; blocks: Block[] }[] };
export type MovePreview = { place: Place; before: Costs; alternatives: Offer[]; rooms: Place[] };

type Held = Position & { placed: boolean };
export type Comparison = {
  before: Summary;
  after: Summary;
  meetings: { section: string; department: string; before?: Held; after?: Held }[];
  students: number;
};

export type Search = {
  index: number;
  finished: boolean;
  worker_id: string;
  iterations: number;
  conflicts: number;
  best?: Score;
};
export type Run = {
  id: string;
  term_name: string;
  options?: { operation: string; keep_times: boolean; time_limit?: string };
  state: string;
  waiting_for: string;
  cancel_requested: boolean;
  create_time: string;
  end_time?: string;
  best?: Score;
  lower_bound: number;
  searches: Search[];
  failure?: { message: string; faults: Fault[] };
  draft: string;
  /** From WatchRun: its age by the gateway's clock. */
  seconds?: number;
  /** The page's own: that of its draft. */
  label?: string;
};
export type RoomPlan = {
  needed: number;
  lower_bound: number;
  by_size: { seats?: number; rooms: number; lower_bound_with_larger: number }[];
  to_give_up: string[];
  to_add: string[];
  prime_time_share: number;
};
export type Farm = {
  workers: { id: string; host: string; version: string; roles: string[]; cores: number; tasks: { role: string }[] }[];
  queues: { role: string; waiting: number; taken: number }[];
};

type EventCounts = Record<"applied" | "superseded" | "repeated" | "set_aside", number>;
export type SetAside = {
  number: number;
  term: string;
  id: string;
  reason: string;
  waiting: boolean;
  time: string;
  text: string;
};
export type EventStatus = {
  terms: {
    term: string;
    counts?: EventCounts;
    change_time?: string;
    settled: boolean;
    outcome: string;
    repair_run: string;
    repair_draft: string;
  }[];
  set_aside: number;
  queue?: { events: number; batches: number; lag?: string; waiting_for: string };
};

export type Answers = {
  ApplyMoves: TimetableInfo;
  CancelRun: Run;
  CompareTimetables: Comparison;
  CompareVersions: { differences: Record<"kind" | "name" | "field" | "before" | "after", string>[]; students: number };
  CreateCalendarLink: { path: string };
  CreateDraft: TimetableInfo;
  CreateToken: { secret: string; warnings: string[] };
  DeleteTerm: StoredTerm;
  DiscardDraft: TimetableInfo;
  DiscardEvents: { discarded: number };
  EditTerm: Version;
  GetCaller: Caller;
  GetCatalog: Catalog;
  GetEventStatus: EventStatus;
  GetReading: { settings: { key: string; value: string }[] };
  GetRun: Run;
  ListActions: { actions: { stamp?: Stamp; what: string }[] };
  ListFiles: { path: string; bytes: number }[];
  ListRuns: { runs: Run[] };
  ListSetAside: { events: SetAside[] };
  ListTermRuns: { runs: Run[] };
  ListTerms: { terms: StoredTerm[] };
  ListTimetables: { drafts: TimetableInfo[]; publications: TimetableInfo[] };
  ListTokens: { tokens: Token[] };
  ListVersions: { versions: Version[] };
  ListWorkers: Farm;
  Pin: TimetableInfo;
  PreviewFiles: Preview;
  PreviewMove: MovePreview;
  Publish: { obstacles: Violation[]; changed: number; unplaced: number; kept: number; requests_lost: number };
  Redo: TimetableInfo;
  RenameDraft: TimetableInfo;
  ReplayEvents: { counts?: EventCounts };
  RestoreVersion: Version;
  RevokeToken: Token;
  SaveTerm: { faults: Fault[] };
  ShowAlternatives: Slots;
  ShowDepartments: DepartmentOutcome[];
  ShowExample: { name: string; text: string }[];
  ShowOverview: Overview;
  ShowProblems: Problems;
  ShowRoomPlan: RoomPlan;
  ShowRooms: RoomUse;
  ShowSection: SectionDetails;
  ShowSections: Section[];
  ShowWeek: Week;
  SolveTerm: Run;
  Undo: TimetableInfo;
};
