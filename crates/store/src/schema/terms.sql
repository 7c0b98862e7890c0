-- Times are microseconds since 1970. A BLOB is the protobuf message that its comment names.

CREATE TABLE term (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    -- A part of each calendar event's UID.
    uid TEXT NOT NULL DEFAULT (lower(hex(randomblob(16)))),
    -- A discarded draft's number is not used again.
    last_draft INTEGER NOT NULL DEFAULT 0,
    who TEXT NOT NULL,
    time INTEGER NOT NULL
) STRICT;

-- Files, and NamedTimetable messages, under their SHA-256.
CREATE TABLE content (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    kind TEXT NOT NULL,
    hash TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (term, kind, hash)
) STRICT;

CREATE TABLE version (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    number INTEGER NOT NULL,
    -- The version whose `sources` it is read from.
    origin INTEGER NOT NULL,
    sources BLOB, -- Sources
    -- The version whose edits come before its own.
    parent INTEGER,
    edit_count INTEGER NOT NULL,
    note TEXT NOT NULL,
    who TEXT NOT NULL,
    time INTEGER NOT NULL,
    edits BLOB NOT NULL, -- Edits
    PRIMARY KEY (term, number)
) STRICT;

CREATE TABLE draft (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    number INTEGER NOT NULL,
    label TEXT NOT NULL,
    department TEXT NOT NULL,
    run TEXT NOT NULL,
    -- The step that it is at. Later ones have been undone.
    head INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    what_if BLOB NOT NULL, -- Edits
    findings BLOB NOT NULL, -- Findings
    who TEXT NOT NULL,
    time INTEGER NOT NULL,
    PRIMARY KEY (term, number)
) STRICT;

CREATE TABLE step (
    term INTEGER NOT NULL,
    draft INTEGER NOT NULL,
    number INTEGER NOT NULL,
    timetable TEXT NOT NULL,
    version INTEGER NOT NULL,
    -- The publication that it follows.
    base INTEGER NOT NULL,
    score BLOB NOT NULL, -- Score
    pinned BLOB NOT NULL, -- Names
    PRIMARY KEY (term, draft, number),
    FOREIGN KEY (term, draft) REFERENCES draft ON DELETE CASCADE
) STRICT;

CREATE TABLE publication (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    number INTEGER NOT NULL,
    label TEXT NOT NULL,
    department TEXT NOT NULL,
    source TEXT NOT NULL,
    timetable TEXT NOT NULL,
    version INTEGER NOT NULL,
    score BLOB NOT NULL, -- Score
    who TEXT NOT NULL,
    time INTEGER NOT NULL,
    PRIMARY KEY (term, number)
) STRICT;

-- Every calendar event that has ever been published.
CREATE TABLE calendar_event (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    uid TEXT NOT NULL,
    -- Of its text. Empty while it is not published.
    hash TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    time INTEGER NOT NULL,
    PRIMARY KEY (term, uid)
) STRICT, WITHOUT ROWID;

CREATE TABLE run (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    -- The timetable that it starts from. Empty once it has ended.
    start TEXT NOT NULL,
    run_order BLOB NOT NULL, -- RunOrder
    ended BLOB, -- Run
    who TEXT NOT NULL,
    time INTEGER NOT NULL,
    department TEXT NOT NULL
) STRICT;
CREATE INDEX run_of_term ON run (term);
CREATE INDEX unfinished_run ON run (number) WHERE ended IS NULL;

-- The terms and runs that a department has given to the Solver service, and that are not stored here.
CREATE TABLE submission (
    department TEXT NOT NULL,
    id TEXT NOT NULL,
    PRIMARY KEY (department, id)
) STRICT, WITHOUT ROWID;

CREATE TABLE action (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    what TEXT NOT NULL,
    who TEXT NOT NULL,
    time INTEGER NOT NULL
) STRICT;
CREATE INDEX action_of_term ON action (term);

CREATE TABLE token (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- The SHA-256 of its secret.
    hash TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    role INTEGER NOT NULL, -- AccessRole
    department TEXT NOT NULL,
    who TEXT NOT NULL,
    time INTEGER NOT NULL,
    revoked_by TEXT,
    revoked_time INTEGER,
    -- A calendar link has these: the token that it was made with, and what it opens.
    maker INTEGER REFERENCES token,
    term INTEGER REFERENCES term ON DELETE CASCADE,
    calendar_kind INTEGER, -- CalendarKind
    calendar_name TEXT
) STRICT;
