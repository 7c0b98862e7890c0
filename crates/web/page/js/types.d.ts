// What the gateway answers. Do not edit it, for this writes it:
// TIMEWEAVE_WRITE_TYPES=1 cargo test --package timeweave-web

export type AccessRole = "ACCESS_ROLE_UNSPECIFIED" | "ACCESS_ROLE_REGISTRAR" | "ACCESS_ROLE_DEPARTMENT" | "ACCESS_ROLE_VIEWER" | "ACCESS_ROLE_FEED" | "ACCESS_ROLE_CALENDAR";

export type Action = {
  stamp?: Stamp;
  what: string;
};

export type AddedRules = {
  sentences: Array<string>;
};

export type Advice = {
  pairs: Array<CoursePair>;
  shortages: Array<Shortage>;
};

export type Answer = {
  cannot: Array<AnsweredHours>;
  rather_not: Array<AnsweredHours>;
  want: AnsweredWant | null;
  note: string;
};

export type AnswerForm = {
  days: Array<number>;
  start: number;
  end: number;
  step: number;
  weeks: number;
  closed: Array<ShownTime>;
  answered: Answered | null;
};

export type AnswerStanding = "waiting" | "accepted" | "declined" | "overruled";

export type Answered = {
  answer: Answer;
  revision: number;
  time: string;
  standing: AnswerStanding;
};

export type AnsweredHours = {
  weekdays: Array<number>;
  start_minute: number;
  end_minute: number;
};

export type AnsweredWant = "back_to_back" | "same_days" | "one_hour_gap";

export type Answers = {
  GetCaller: CallerInfo;
  CreateToken: CreateTokenResponse;
  ListTokens: ListTokensResponse;
  RevokeToken: Token;
  ShowExample: Array<ExampleFile>;
  PreviewFiles: Preview;
  SaveTerm: SaveTermResponse;
  ListTerms: ListTermsResponse;
  DeleteTerm: StoredTerm;
  GetReading: Reading;
  GetCatalog: Catalog;
  EditTerm: Version;
  ListVersions: ListVersionsResponse;
  CompareVersions: VersionComparison;
  RestoreVersion: Version;
  ListActions: ListActionsResponse;
  SolveTerm: Run;
  ListTermRuns: ListRunsResponse;
  ListRuns: ListRunsResponse;
  GetRun: Run;
  CancelRun: Run;
  ShowRoomPlan: ShownPacking;
  ListWorkers: ListWorkersResponse;
  GetEventStatus: EventStatus;
  ListSetAside: ListSetAsideResponse;
  ReplayEvents: EventReceipt;
  DiscardEvents: DiscardEventsResponse;
  ListTimetables: ListTimetablesResponse;
  ShowOverview: Overview;
  ShowWeek: Week;
  ShowSections: Array<ShownSection>;
  ShowSection: SectionDetails;
  ShowRooms: RoomUsage;
  ShowDepartments: Array<DepartmentOutcome>;
  ShowProblems: Problems;
  CreateDraft: TimetableInfo;
  RenameDraft: TimetableInfo;
  DiscardDraft: TimetableInfo;
  ShowAlternatives: Slots;
  PreviewMove: MovePreview;
  ApplyMoves: TimetableInfo;
  Pin: TimetableInfo;
  Undo: TimetableInfo;
  Redo: TimetableInfo;
  CompareTimetables: TimetableComparison;
  Publish: PublishResponse;
  CreateCalendarLink: CalendarLink;
  ListFiles: Array<ListedFile>;
  ListBuildings: BuildingList;
  ExplainWhatIf: WhatIfAnswer;
  UpdateDraft: Run;
  SettleDrafts: Run;
  WeighDraft: DraftWeight;
  ShowEffects: Effects;
  ShowDrop: DropPreview;
  PlaceAgainstRules: Trial;
  RejectChanges: Trial;
  ShowRulings: Array<Ruling>;
  ReadDay: DayPlan;
  FindFreeRooms: FreeRooms;
  ChangeOneDay: DayEntries;
  BookRoom: DayEntries;
  ListOneDayChanges: DayEntries;
  TakeBackOneDay: DayEntries;
  PlanRooms: RoomSavings;
  ListFindings: Worklist;
  GiveVerdicts: Version;
  ShowWorklist: Array<ListedItem>;
  ShowMends: Mends;
  ShowRules: Rules;
  ShowRuleForms: RuleForms;
  ChangeRules: AddedRules;
  RollTerm: RolledTerm;
  ShowTables: TermTables;
  CheckTables: Remarks;
  SaveTables: Remarks;
  ShowShapes: Shapes;
  Reshape: Array<string>;
  MakePlain: Array<string>;
  ChangeFiles: ChangedFiles;
  GetTermFile: NotedFile;
  GetWorkbook: NotedFile;
  GetTemplate: NotedFile;
  ShowBooklet: Array<WeekSheet>;
  SetPublic: boolean;
  ListPeople: Array<ListedPerson>;
  GetPersonalLinks: Array<PersonalLink>;
  RevokePersonalLinks: number;
  DecideAnswers: Decided;
  ListPublicTerms: Array<string>;
  SearchPublicTerm: PublicFinds;
  ShowPublicWeek: PublicWeek;
  ShowPersonalPage: PersonalPage;
  SendAnswer: boolean;
};

export type Block = {
  day: number;
  start: number;
  end: number;
  meeting: number;
  lane: number;
  lanes: number;
};

export type BrokenFor = {
  who: string;
  sections: Array<string>;
  more: number;
};

export type BuildingList = {
  buildings: ListedBuilding[];
};

export type Calendar = {
  first_date: string;
  last_date: string;
  time_zone: string | null;
  holidays: Array<string>;
};

export type CalendarLink = {
  path: string;
  token_id: number;
};

export type CallerInfo = {
  name: string;
  role: AccessRole;
  department: string;
  permissions: string[];
};

export type Case = {
  text: string;
  sections: Array<string>;
  who: Array<string>;
  unnamed: number;
};

export type Catalog = {
  version: number;
  departments: string[];
  sections: CatalogSection[];
  rooms: CatalogRoom[];
  instructors: CatalogInstructor[];
};

export type CatalogInstructor = {
  name: string;
  unavailable: Time[];
};

export type CatalogRoom = {
  name: string;
  capacity?: number;
  building: string;
  type: string;
  features: string[];
  department: string;
  unavailable: Time[];
};

export type CatalogSection = {
  name: string;
  course: string;
  title: string;
  department: string;
  size: number;
  limit?: number;
  instructors: string[];
  meetings: number;
};

export type ChangedFiles = {
  version?: Version;
  faults: Fault[];
  notes: string[];
};

export type Clash = {
  rule: string;
  meetings: MeetingName[];
  message: string;
};

export type ColumnReading = {
  header: string;
  meaning: string;
  guessed: boolean;
};

export type Counts = {
  sections: number;
  rooms: number;
  instructors: number;
  students: number;
};

export type CoursePair = {
  courses: [string, string];
  want_both: number;
  in_conflict: number;
  keep_apart: Array<[string, string]>;
};

export type CreateTokenResponse = {
  token?: Token;
  secret: string;
  warnings: string[];
};

export type DayEntries = {
  entries: DayEntry[];
};

export type DayEntry = {
  name: string;
  section: string;
  meeting: number;
  usual?: DayPlace;
  held?: DayPlace;
  change: string;
  id: string;
  note: string;
  seats: number;
  may_change: boolean;
  is_in_closed_room: boolean;
};

export type DayPlace = {
  date: string;
  hours: string;
  room: string;
  instructors: string[];
};

export type DayPlan = {
  date: string;
  first_date: string;
  last_date: string;
  remark: string;
  entries: DayEntry[];
};

export type Decided = {
  wishes_left_out: Array<string>;
};

export type Decision = {
  topic: string;
  message: string;
  sections: string[];
};

export type DepartmentOutcome = {
  department: string;
  sections: number;
  placed: number;
  changed: number;
  stating: number;
  preferences_met?: number;
  good_times?: number;
  near_rooms?: number;
  worst_off: boolean;
};

export type Difference = {
  kind: string;
  name: string;
  field: string;
  before: string;
  after: string;
};

export type DiscardEventsResponse = {
  discarded: number;
};

export type DraftWeight = {
  timetable: string;
  sources: string[];
  headline: string[];
  obstacles: Violation[];
  requests: number;
  requests_met: number;
  requests_lost: number;
  lost: LostCourse[];
  students_reseated: number;
  unplaced: number;
  moves: ExplainedMove[];
  departments: GoodHours[];
};

export type DropPreview = {
  preview: MovePreview;
  effects: Effects | null;
  glances: Array<Glance>;
};

export type Dropped = {
  terms: Array<[string, number]>;
  rows: Array<DroppedRows>;
};

export type DroppedRows = {
  file: string;
  reason: string;
  count: number;
  numbers: Array<number>;
};

export type Effect = {
  topic: Topic;
  tone: Tone;
  count: number;
  sentence: string;
  brief: string;
  cases: Array<Case>;
  more: number;
};

export type Effects = {
  lines: Array<Effect>;
  totals: Array<Total>;
};

export type EventCounts = {
  applied: number;
  superseded: number;
  repeated: number;
  set_aside: number;
};

export type EventQueue = {
  events: number;
  batches: number;
  lag?: string;
  waiting_for: string;
};

export type EventReceipt = {
  counts?: EventCounts;
  set_aside: SetAsideEvent[];
  released: number;
};

export type EventStatus = {
  terms: TermEvents[];
  set_aside: number;
  queue?: EventQueue;
};

export type ExampleFile = {
  name: string;
  text: string;
};

export type ExplainedMove = {
  sections: string[];
  from: string;
  to: string;
  why: string;
};

export type Failure = {
  message: string;
  faults: Fault[];
};

export type Fault = {
  file: string;
  row?: number;
  line?: number;
  column?: string;
  value?: string;
  problem: string;
  mend: string;
};

export type Figures = {
  feasible: boolean;
  optimal: boolean;
  cost: number;
  costs: { [key in string]: number };
  lower_bound: number;
  timed: number;
  placed: number;
  unplaced: number;
  violations: number;
  rooms_used: number;
  room_fit: number | null;
  requests: number;
  requests_met: number;
  student_clashes: number;
  changed: number;
  caveats: Array<string>;
};

export type FileChunk = {
  name: string;
  data: string;
};

export type FoundCourse = {
  name: string;
  title: string;
  sections: Array<[string, Array<SheetEntry>]>;
};

export type FreeRoom = {
  room: string;
  capacity?: number;
  building: string;
  type: string;
  features: string[];
  department: string;
  may_book: boolean;
};

export type FreeRooms = {
  rooms: FreeRoom[];
};

export type FreedRoom = {
  room: string;
  building: string;
  seats?: number;
  hours: number;
  sections: number;
};

export type Glance = {
  tone: Tone;
  brief: string;
  sentences: Array<string>;
};

export type GoodHours = {
  department: string;
  published?: number;
  drafted?: number;
  proposed?: number;
};

export type Impossibility = {
  sections: string[];
  message: string;
};

export type Layout = {
  weekdays: Array<number>;
  blocks: Array<Block>;
};

export type Lift = {
  sentence: string;
  handle: string;
};

export type ListActionsResponse = {
  actions: Action[];
  next_page_token: string;
};

export type ListRunsResponse = {
  runs: Run[];
  next_page_token: string;
};

export type ListSetAsideResponse = {
  events: SetAsideEvent[];
  next_page_token: string;
};

export type ListTermsResponse = {
  terms: StoredTerm[];
};

export type ListTimetablesResponse = {
  drafts: TimetableInfo[];
  publications: TimetableInfo[];
};

export type ListTokensResponse = {
  tokens: Token[];
};

export type ListVersionsResponse = {
  versions: Version[];
  next_page_token: string;
};

export type ListWorkersResponse = {
  workers: Worker[];
  queues: Queue[];
};

export type ListedBuilding = {
  name: string;
  rooms: string[];
};

export type ListedFile = {
  path: string;
  bytes: number;
};

export type ListedItem = {
  rules: Array<string>;
  sections: Array<string>;
  departments: Array<string>;
  what: string;
  reading: string;
  sign: string;
  rows: string;
  grade: string;
  verdict: string;
  note: string;
  count: number;
  findings: Array<Violation>;
};

export type ListedOwner = {
  name: string;
  meetings: number;
};

export type ListedPerson = {
  name: string;
  has_link: boolean;
  answered: Answered | null;
  in_the_way: Array<string>;
};

export type LostCourse = {
  course: string;
  students: number;
};

export type Meeting = {
  sections: string[];
  instructors: string[];
  placed: boolean;
  time?: Time;
  room: string;
};

export type MeetingAlternatives = {
  meeting?: MeetingName;
  present?: Position;
  times: Place[];
  best: Offer[];
};

export type MeetingDifference = {
  section: string;
  position: number;
  department: string;
  before?: Meeting;
  after?: Meeting;
};

export type MeetingName = {
  section: string;
  index: number;
};

export type MeetingShape = {
  days: number;
  minutes: number;
  first_date: string;
  last_date: string;
  weeks: string;
};

export type Mends = {
  mends: Array<ShownMend>;
  lifts: Array<Lift>;
  is_own: boolean;
};

export type Move = {
  meeting: MeetingName;
  from?: Position;
  to?: Position;
};

export type MovePreview = {
  meeting?: MeetingName;
  place: Place;
  before: Record<string, number>;
  alternatives: Offer[];
  rooms: Place[];
};

export type NotedFile = {
  file: FileChunk;
  notes: Array<string>;
};

export type Offer = {
  moves: Move[];
  price: number;
  prices: Record<string, number>;
  mended: number;
  reseated: number;
  dropped: number;
  admitted: number;
};

export type Operation = "OPERATION_UNSPECIFIED" | "OPERATION_SOLVE" | "OPERATION_CHECK" | "OPERATION_ROOMS";

export type Outline = {
  name: string;
  calendar: Calendar | null;
  counts: Counts;
  sample: Array<[string, string, string, string]>;
};

export type Overview = {
  info: TimetableInfo;
  summary: Figures;
  counts: Counts;
  weeks: number;
  usual_weeks: Array<number>;
  is_in_periods: boolean;
  calendar: Calendar | null;
  weights: { [key in string]: number };
  people: Array<Array<string>>;
  worst_off: Array<string>;
  departments: Array<string>;
  owners: Array<Owner>;
  notes: Array<string>;
};

export type Owner = "room" | "instructor" | "department" | "course" | "group" | "student";

export type Permission = "read" | "schedule" | "manage" | "send_events";

export type PersonalLink = {
  name: string;
  secret: string;
};

export type PersonalPage = {
  term: string;
  name: string;
  feed: string;
  sheet: WeekSheet | null;
  calendar: Calendar | null;
  form: AnswerForm | null;
};

export type Place = {
  position: Position;
  state: PlaceState;
  clashes: Clash[];
  offer?: Offer;
};

export type PlaceState = "PLACE_STATE_UNSPECIFIED" | "PLACE_STATE_PRESENT" | "PLACE_STATE_FREE" | "PLACE_STATE_CHAIN" | "PLACE_STATE_BLOCKED";

export type PlanStage = {
  rooms: number;
  moved: number;
  retimed: number;
};

export type Position = {
  time?: Time;
  room: string;
};

export type Preview = {
  tables: Array<TablePreview>;
  above: Array<Array<RowPreview>>;
  stated: Array<[Array<string>, string]>;
  table_names: Array<string>;
  faults: Array<ReadingFault>;
  warnings: Array<ReadingFault>;
  notes: Array<string>;
  dropped: Dropped;
  term: Outline | null;
};

export type PreviewColumn = {
  header: string;
  meaning: string | null;
  guessed: boolean;
};

export type Problems = {
  unplaced: Array<string>;
  impossible: Array<Impossibility>;
  violations: Array<Violation>;
  advice: Advice;
  unmet: Array<Unmet>;
  may_mark: boolean;
  takes_rules: boolean;
};

export type PublicFinds = {
  courses: Array<FoundCourse>;
  owners: Array<[Owner, Array<string>]>;
  has_more: boolean;
};

export type PublicWeek = {
  sheet: WeekSheet;
  calendar: Calendar | null;
  gone: Array<string>;
  timeless: Array<string>;
};

export type PublishResponse = {
  publication?: TimetableInfo;
  obstacles: Violation[];
  changed: number;
  unplaced: number;
  kept: number;
  requests_lost: number;
};

export type Queue = {
  role: Role;
  waiting: number;
  taken: number;
};

export type Reading = {
  faults: Fault[];
  warnings: Fault[];
  notes: string[];
  tables: TableReading[];
  settings: Setting[];
};

export type ReadingFault = {
  file: string;
  row: number | null;
  line: number | null;
  column: string | null;
  value: string | null;
  problem: string;
  mend: string;
};

export type Remarks = {
  faults: Array<ReadingFault>;
  warnings: Array<ReadingFault>;
  notes: Array<string>;
};

export type Remedy = "larger_room" | "another_section";

export type Role = "ROLE_UNSPECIFIED" | "ROLE_GATEWAY" | "ROLE_INGEST" | "ROLE_CONFLICTS" | "ROLE_PREPROCESS" | "ROLE_SEARCH" | "ROLE_ASSIGN";

export type RolledTerm = {
  term?: StoredTerm;
  notes: string[];
  decisions: Decision[];
  draft: string;
};

export type RoomPlan = {
  needed: number;
  lower_bound: number;
  by_size: SizeNeed[];
  to_give_up: string[];
  to_add: string[];
  prime_time_share: number;
  prime_time_limit: number;
};

export type RoomSavings = {
  sentences: string[];
  rooms_in_use: number;
  rooms_needed: number;
  rooms_lower_bound: number;
  rooms_freed: FreedRoom[];
  buildings_to_give_up: string[];
  rooms_to_give_up: string[];
  rooms_opened: string[];
  rooms_over_cap: string[];
  sections_moved: number;
  sections_retimed: number;
  sections_unplaced: number;
  requests: number;
  requests_met: number;
  stages: PlanStage[];
  draft?: TimetableInfo;
};

export type RoomUsage = {
  weeks: number[];
  weekdays: number[];
  hours: number[];
  campus: UseFigures;
  sizes: UseFigures[];
  buildings: UseFigures[];
  rooms: UseFigures[];
  peak_rooms: number;
  peak_weekday: number;
  peak_minute: number;
  notes: string[];
};

export type RowPreview = {
  number: number;
  cells: Array<string>;
};

export type RuleForm = {
  heading: string;
  title: string;
  parts: Array<RulePart>;
  subjects: Array<string>;
  fewest: number;
  narrows: boolean;
  has_dates: boolean;
  usual: Statement;
};

export type RuleForms = {
  kinds: Array<RuleForm>;
  subjects: Array<RuleSubject>;
  names: Record<string, string[]>;
};

export type RulePart = {
  blank: string;
  text: string;
  least: number;
  most: number;
  is_optional: boolean;
};

export type RuleState = "broken" | "waiting" | "holds" | "idle";

export type RuleSubject = {
  label: string;
  columns: Array<string>;
  is_all: boolean;
  verb: string;
};

export type Rules = {
  rules: Array<ShownRule>;
  policies: Array<UsualPolicy>;
  may_add: boolean;
};

export type Ruling = {
  section: string;
  place: Position;
  reason: string;
  stamp: Stamp;
  broken: Array<string>;
};

export type Run = {
  id: string;
  term_id: string;
  term_name: string;
  options?: RunOptions;
  state: RunState;
  waiting_for: string;
  cancel_requested: boolean;
  create_time: string;
  end_time?: string;
  best?: Score;
  lower_bound: number;
  searches: Search[];
  notes: string[];
  failure?: Failure;
  rejected_candidates: number;
  search_time?: string;
  stored_term: string;
  version: number;
  started_by: string;
  draft: string;
};

export type RunOptions = {
  operation: Operation;
  time_limit?: string;
  iterations?: number;
  seed?: number;
  searches: number;
  keep_times: boolean;
  fresh: boolean;
  strategy: Strategy;
  no_vectors: boolean;
  exact: boolean;
  day?: Span;
  prime_time?: Span;
  scope?: Scope;
  max_changes?: number;
  independent: boolean;
};

export type RunState = "RUN_STATE_UNSPECIFIED" | "RUN_STATE_READING" | "RUN_STATE_BUILDING_CONFLICTS" | "RUN_STATE_PREPROCESSING" | "RUN_STATE_SEARCHING" | "RUN_STATE_CONCLUDING" | "RUN_STATE_DONE" | "RUN_STATE_CANCELLED" | "RUN_STATE_FAILED";

export type SaveTermResponse = {
  version?: Version;
  faults: Fault[];
};

export type Scope = {
  department: string;
  weeks: number[];
  min_size: number;
  sections: string[];
};

export type Score = {
  unplaced: number;
  displaced: number;
  violations: number;
  cost: number;
  changed: number;
  retimed: number;
};

export type Search = {
  index: number;
  finished: boolean;
  worker_id: string;
  iterations: number;
  conflicts: number;
  best?: Score;
};

export type SectionDetails = {
  section: ShownSection;
  problems: Array<string>;
  rulings: Array<Ruling>;
  features: Array<string>;
  room_type: string;
  may_edit: boolean;
};

export type SetAsideEvent = {
  number: number;
  term: string;
  source: string;
  id: string;
  reason: string;
  waiting: boolean;
  time: string;
  text: string;
};

export type Setting = {
  key: string;
  value: string;
};

export type Shapes = {
  meetings: Array<MeetingShape>;
  groups: { [key in string]: Array<number> };
};

export type SheetEntry = {
  id: number;
  name: string;
  title: string;
  course: number;
  time: ShownTime | null;
  room: string;
  instructors: string;
  remarks: Array<string>;
};

export type Shortage = {
  course: string;
  remedy: Remedy;
  students: number;
  detail: string;
};

export type ShownMeeting = {
  id: number;
  name: string;
  section: string;
  index: number;
  sections: Array<string>;
  course: number;
  time: ShownTime | null;
  room: string;
  instructors: Array<string>;
  placed: boolean;
  broken: boolean;
  fixed: boolean;
  pinned: boolean;
  may_change: boolean;
  parts: string;
};

export type ShownMend = {
  name: string;
  instructor: string;
  edit: object | null;
  offer: Offer | null;
};

export type ShownPacking = {
  ignores: string;
} & RoomPlan;

export type ShownRoom = {
  name: string;
  capacity: number | null;
  building: string;
  type: string;
  features: Array<string>;
  department: string;
};

export type ShownRule = {
  sentence: string;
  is_required: boolean;
  origin: string;
  note: string;
  state: RuleState;
  unplaced: number;
  broken: Array<BrokenFor>;
  people: number;
  handle: string | null;
  statement: Statement | null;
};

export type ShownSection = {
  name: string;
  title: string;
  course: string;
  department: string;
  size: number;
  limit: number | null;
  enrolled: number;
  pinned: boolean;
  meetings: Array<ShownMeeting>;
};

export type ShownSheet = {
  label: string;
  table: string;
  is_plain: boolean;
  header_row: number;
  columns: Array<PreviewColumn>;
  rows: Array<RowPreview>;
  row_count: number;
};

export type ShownSheets = {
  sheets: Array<ShownSheet>;
  edits: Array<StandingEdit>;
  student_edits: number;
  stamp: string;
};

export type ShownTime = {
  weekdays: Array<number>;
  start_minute: number;
  end_minute: number;
  weeks: Array<number>;
};

export type SizeNeed = {
  seats?: number;
  rooms: number;
  lower_bound_with_larger: number;
};

export type Slots = {
  alternatives: MeetingAlternatives;
  layouts: Array<Layout>;
  at_times: Array<Glance | null>;
  at_best: Array<Glance>;
};

export type Span = {
  start_minute: number;
  end_minute: number;
};

export type Stamp = {
  who: string;
  time: string;
};

export type StandingEdit = {
  key: string;
  sentence: string;
  at: [string, number] | null;
};

export type Statement = {
  kind: string;
  penalty: number | null;
  values: Array<number>;
  names: Record<string, string[]>;
  rooms: Array<string>;
  when: Array<Stretch>;
  note: string;
};

export type StoredTerm = {
  name: string;
  created?: Stamp;
  version: number;
  publication: number;
};

export type Strategy = "STRATEGY_UNSPECIFIED" | "STRATEGY_CLASSIC" | "STRATEGY_GREEDY";

export type Stretch = {
  days: string;
  start: string;
  end: string;
  weeks: string;
  first_date: string;
  last_date: string;
};

export type Summary = {
  concluded: boolean;
  feasible: boolean;
  cost: number;
  costs: Record<string, number>;
  lower_bound: number;
  optimal: boolean;
  sections: number;
  timed: number;
  placed: number;
  rooms_used: number;
  requests: number;
  requests_met: number;
  worst_student_conflict: number;
  changed: number;
  departments: DepartmentOutcome[];
};

export type TablePreview = {
  file: string;
  label: string;
  key: string;
  table: string | null;
  header_row: number;
  columns: Array<PreviewColumn>;
  meanings: Array<string>;
  row_count: number;
  rows: Array<RowPreview>;
  terms: Array<string>;
};

export type TableReading = {
  file: string;
  sheet: string;
  table: string;
  header_row: number;
  rows_read: number;
  columns: ColumnReading[];
};

export type Task = {
  run_id: string;
  role: Role;
  search: number;
};

export type TermEvents = {
  term: string;
  counts?: EventCounts;
  change_time?: string;
  version: number;
  settled: boolean;
  outcome: string;
  repair_run: string;
  repair_draft: string;
};

export type TermTables = {
  shown: ShownSheets;
  dates: Array<[string, string]>;
  holidays: Array<string>;
  files: Array<[string, number]>;
};

export type Time = {
  weekdays: number[];
  start_minute: number;
  end_minute: number;
  weeks: number[];
};

export type TimetableComparison = {
  before: Summary;
  after: Summary;
  meetings: MeetingDifference[];
  students: number;
};

export type TimetableInfo = {
  id: string;
  label: string;
  department: string;
  created?: Stamp;
  version: number;
  score?: Score;
  run_id: string;
  base: number;
  what_if_edits: number;
  revision: number;
  undoable: number;
  redoable: number;
  pinned: string[];
  source: string;
};

export type Token = {
  id: number;
  name: string;
  role: AccessRole;
  department: string;
  created?: Stamp;
  revoked?: Stamp;
};

export type Tone = "bad" | "warn" | "good" | "info";

export type Topic = "clash" | "unmet" | "unplaced" | "broken" | "unseated" | "expected" | "wish" | "related" | "student_lunch" | "instructor_lunch" | "student_idle" | "instructor_idle" | "moved" | "reseated";

export type Total = {
  topic: Topic;
  title: string;
  before: number;
  after: number;
};

export type Trial = {
  effects: Effects;
  breaks: number;
  room: string;
  together: Array<MeetingName>;
};

export type Unmet = {
  course: string;
  reason: string;
  students: number;
  who: Array<string>;
  more: number;
};

export type UseFigures = {
  name: string;
  building: string;
  type: string;
  rooms: number;
  rooms_in_use: number;
  seats?: number;
  hours: number;
  peak_hours: number;
  seat_fill?: number;
  filled_hours?: number;
  busy: number[];
};

export type UsualPolicy = {
  title: string;
  sentence: string;
  statement: Statement;
};

export type Version = {
  number: number;
  created?: Stamp;
  note: string;
  edits: number;
};

export type VersionComparison = {
  differences: Difference[];
  students: number;
};

export type Violation = {
  rule: string;
  sections: string[];
  message: string;
};

export type WatchedRun = {
  seconds?: number;
} & Run;

export type Week = {
  by: string;
  name: string;
  owners: Array<ListedOwner>;
  days: Array<number>;
  blocks: Array<Block>;
  meetings: Array<ShownMeeting>;
  has_section: boolean;
  room: ShownRoom | null;
  unavailable: Array<ShownTime>;
  editable: Array<ShownTime>;
  may_edit: boolean;
};

export type WeekSheet = {
  name: string;
  days: Array<number>;
  blocks: Array<Block>;
  meetings: Array<SheetEntry>;
};

export type WhatIfAnswer = {
  headline: string[];
  help: string[];
  setting: string;
  placed: number;
  nowhere: number;
  stranded: ExplainedMove[];
  moves: ExplainedMove[];
  broken: Violation[];
  requests_lost: number;
  older_faults: number;
  older_unplaced: number;
  one_day_moves: ExplainedMove[];
};

export type WorkItem = {
  rules: string[];
  sections: string[];
  what: string;
  reading: string;
  sign: string;
  rows: string;
  grade: string;
  verdict: string;
  note: string;
  findings: Violation[];
};

export type Worker = {
  id: string;
  host: string;
  version: string;
  roles: Role[];
  cores: number;
  tasks: Task[];
};

export type Worklist = {
  items: WorkItem[];
};
