-- The generation of readers and defaults that a version is read with. All that earlier formats hold was read by the first.
ALTER TABLE version ADD generation INTEGER NOT NULL DEFAULT 1;

-- A sequence means nothing outside its source, so each thing now has the latest event of each lane.
ALTER TABLE latest_event RENAME TO one_latest_event;
CREATE TABLE latest_event (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    key TEXT NOT NULL,
    -- The source if there is a sequence, and otherwise empty.
    lane TEXT NOT NULL,
    sequence TEXT,
    -- Both as RFC 3339 writes them. The moment is the time, or else when the event came.
    time TEXT,
    moment TEXT NOT NULL,
    id TEXT NOT NULL,
    source TEXT NOT NULL,
    -- As JSON. Format 2 did not keep it.
    edit TEXT,
    PRIMARY KEY (term, key, lane)
) STRICT, WITHOUT ROWID;
-- An event with no time came at the latest with the term's last edits. A file's sequence was only borrowed.
WITH edited (term, moment) AS (
    SELECT term, strftime('%Y-%m-%dT%H:%M:%fZ', max(time) / 1e6, 'unixepoch') FROM version WHERE edit_count > 0 GROUP BY term)
INSERT INTO latest_event
SELECT term, key, iif(sequence IS NULL OR source = 'timeweave:file', '', source),
       iif(source = 'timeweave:file', NULL, sequence), time, coalesce(time, moment, '1970-01-01T00:00:00Z'), id, source, NULL
FROM one_latest_event LEFT JOIN edited USING (term);
DROP TABLE one_latest_event;

-- The records, classes and sessions of the OneRoster and Canvas exports that a term has loaded, as JSON.
CREATE TABLE export_entry (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (term, key)
) STRICT, WITHOUT ROWID;

-- The terms that have been deleted, until the files hold no trace of them.
CREATE TABLE deleted_term (uid TEXT PRIMARY KEY, name TEXT NOT NULL) STRICT, WITHOUT ROWID;
-- Their runs, until the farm has forgotten them.
CREATE TABLE deleted_run (id TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

-- What a run is for, as JSON, where its order cannot say.
ALTER TABLE run ADD aim TEXT NOT NULL DEFAULT '';

-- The classes that the registrar has placed against a rule. Each holds in every timetable that has the class there.
CREATE TABLE ruling (
    number INTEGER PRIMARY KEY,
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    -- The class, its place and the rules, as JSON.
    placing TEXT NOT NULL,
    reason TEXT NOT NULL,
    who TEXT NOT NULL,
    time INTEGER NOT NULL
) STRICT;

-- The terms whose published timetable anyone may read.
CREATE TABLE public_term (term INTEGER PRIMARY KEY REFERENCES term ON DELETE CASCADE) STRICT;

-- One person's own link. Its secret is kept, unlike a token's, so that the same link can be handed out again.
CREATE TABLE personal_link (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    kind INTEGER NOT NULL, -- CalendarKind
    name TEXT NOT NULL,
    secret TEXT NOT NULL,
    -- The SHA-256 of the secret. It opens the person's calendar, and nothing else.
    feed TEXT NOT NULL UNIQUE,
    time INTEGER NOT NULL,
    PRIMARY KEY (term, kind, name)
) STRICT, WITHOUT ROWID;

-- What an instructor last said through their link, as JSON.
CREATE TABLE answer (
    term INTEGER NOT NULL REFERENCES term ON DELETE CASCADE,
    instructor TEXT NOT NULL,
    revision INTEGER NOT NULL DEFAULT 1,
    text TEXT NOT NULL,
    time INTEGER NOT NULL,
    -- Whether this revision was accepted. Nothing while it waits.
    decision INTEGER,
    -- The text that was accepted last.
    accepted TEXT,
    PRIMARY KEY (term, instructor)
) STRICT, WITHOUT ROWID;
