-- Where the enrolment events of a term stand.
CREATE TABLE feed (
    term INTEGER PRIMARY KEY REFERENCES term ON DELETE CASCADE,
    state BLOB NOT NULL -- Feed
) STRICT;

-- Every event that has been applied or superseded, so that it is known when it comes again.
CREATE TABLE event (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    source TEXT NOT NULL,
    id TEXT NOT NULL,
    PRIMARY KEY (term, source, id)
) STRICT, WITHOUT ROWID;

-- The latest event that has spoken of each thing, by the key of its edits.
CREATE TABLE latest_event (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    key TEXT NOT NULL,
    sequence INTEGER,
    -- As RFC 3339 writes it, for it may be finer than a microsecond.
    time TEXT,
    id TEXT NOT NULL,
    source TEXT NOT NULL,
    PRIMARY KEY (term, key)
) STRICT, WITHOUT ROWID;

CREATE TABLE set_aside (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    -- The term that it names, and that term if there is one.
    term_name TEXT NOT NULL,
    term INTEGER REFERENCES term ON DELETE CASCADE,
    source TEXT NOT NULL,
    id TEXT NOT NULL,
    -- The SHA-256 of its text if it lacks a source or an id, and otherwise empty.
    hash TEXT NOT NULL,
    reason TEXT NOT NULL,
    -- The name that it waits for. Empty if it waits for the term itself.
    missing TEXT,
    time INTEGER NOT NULL,
    text TEXT NOT NULL,
    UNIQUE (term_name, source, id, hash)
) STRICT;
CREATE INDEX waiting_event ON set_aside (term_name, missing) WHERE missing IS NOT NULL;
CREATE INDEX set_aside_of_term ON set_aside (term);
