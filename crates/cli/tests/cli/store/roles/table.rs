//! Who may do what.

/// A call of `timeweave.v1` or the path of a route; who may use it; and a request that succeeds for them, in this order.
///
/// The letters are Registrar, Department, Viewer and Feed, and `-` is anyone else. The department is Physics, `$DRAFT`,
/// `$RUN` and `$SUBMITTED` are its own, and `$TOKEN` is there to be revoked.
#[rustfmt::skip]
pub const TABLE: &[(&str, &str, &str)] = &[
    ("/healthz",                      "RDVF-", ""),
    ("/$CALENDAR",                    "RDVF-", ""),
    ("/metrics",                      "RDVF",  ""),

    ("Solver/SubmitTerm",             "RD",    r#"{"file": {"name": "sections.csv"}}"#),
    ("Solver/StartRun",               "RD",    r#"{"term_id": "$SUBMITTED", "options": {"iterations": 1}}"#),
    ("Solver/GetRun",                 "RD",    r#"{"run_id": "$RUN"}"#),
    ("Solver/WatchRun",               "RD",    r#"{"run_id": "$RUN"}"#),
    ("Solver/CancelRun",              "RD",    r#"{"run_id": "$RUN"}"#),
    ("Solver/GetTimetable",           "RD",    r#"{"run_id": "$RUN"}"#),
    ("Solver/GetFiles",               "RD",    r#"{"run_id": "$RUN"}"#),
    ("Solver/ListRuns",               "RD",    "{}"),
    ("Solver/ListWorkers",            "RD",    "{}"),

    ("Terms/SaveTerm",                "R",     r#"[{"header": {"term": "spring"}}, {"file": {"name": "sections.csv"}}]"#),
    ("Terms/ListTerms",               "RDV",   "{}"),
    ("Terms/GetTerm",                 "RDV",   r#"{"term": "fall"}"#),
    ("Terms/GetReading",              "R",     r#"{"term": "fall"}"#),
    ("Terms/GetTermFiles",            "R",     r#"{"term": "fall"}"#),
    ("Terms/GetCatalog",              "RD",    r#"{"term": "fall"}"#),
    ("Terms/EditTerm",                "RD",    r#"{"term": "fall", "edits": [{"resize_section": {"section": "PHYS 2", "size": 9}}]}"#),
    ("Terms/ListVersions",            "RD",    r#"{"term": "fall"}"#),
    ("Terms/CompareVersions",         "RD",    r#"{"term": "fall", "before": 1}"#),
    ("Terms/RestoreVersion",          "R",     r#"{"term": "fall", "version": 1}"#),
    ("Terms/ListActions",             "RD",    r#"{"term": "fall"}"#),
    ("Terms/SolveTerm",               "RD",    r#"{"term": "fall", "options": {"iterations": 1}}"#),
    ("Terms/ListTermRuns",            "RD",    r#"{"term": "fall"}"#),

    ("Timetables/ListTimetables",     "RDV",   r#"{"term": "fall"}"#),
    ("Timetables/ReadTimetable",      "RDV",   r#"{"term": "fall", "timetable": "published"}"#),
    ("Timetables/ReadTimetable",      "RD",    r#"{"term": "fall", "timetable": "present"}"#),
    ("Timetables/ReadTimetable",      "RD",    r#"{"term": "fall", "timetable": "$DRAFT"}"#),
    ("Timetables/ReadFiles",          "RDV",   r#"{"term": "fall", "timetable": "published"}"#),
    ("Timetables/ReadFiles",          "RD",    r#"{"term": "fall", "timetable": "$DRAFT"}"#),
    ("Timetables/ReadFiles",          "R",     r#"{"term": "fall", "timetable": "published", "student_calendars": true}"#),
    ("Timetables/CompareTimetables",  "RDV",   r#"{"term": "fall", "before": "publication-1", "after": "published"}"#),
    ("Timetables/CompareTimetables",  "RD",    r#"{"term": "fall", "before": "published", "after": "$DRAFT"}"#),
    ("Timetables/CreateDraft",        "RD",    r#"{"term": "fall", "timetable": "published"}"#),
    ("Timetables/RenameDraft",        "RD",    r#"{"term": "fall", "timetable": "$DRAFT", "label": "mine"}"#),
    ("Timetables/ListAlternatives",   "RD",    r#"{"term": "fall", "timetable": "published", "meeting": {"section": "PHYS 1"}}"#),
    ("Timetables/PreviewMove",        "RD",    r#"{"term": "fall", "timetable": "$DRAFT", "meeting": {"section": "PHYS 1"},
                                                   "to": {"time": {"weekdays": [2], "start_minute": 780}}}"#),
    ("Timetables/ApplyMoves",         "RD",    r#"{"term": "fall", "timetable": "$DRAFT", "moves": [{"meeting": {"section": "PHYS 2"},
                                                   "to": {"time": {"weekdays": [3], "start_minute": 780}, "room": "P1"}}]}"#),
    ("Timetables/Pin",                "RD",    r#"{"term": "fall", "timetable": "$DRAFT", "sections": ["PHYS 1"]}"#),
    ("Timetables/Undo",               "RD",    r#"{"term": "fall", "timetable": "$DRAFT"}"#),
    ("Timetables/Redo",               "RD",    r#"{"term": "fall", "timetable": "$DRAFT"}"#),
    ("Timetables/Publish",            "RD",    r#"{"term": "fall", "timetable": "$DRAFT"}"#),
    ("Timetables/Publish",            "RD",    r#"{"term": "fall", "timetable": "publication-1"}"#),
    ("Timetables/DiscardDraft",       "RD",    r#"{"term": "fall", "timetable": "$DRAFT"}"#),
    ("Timetables/CreateCalendarLink", "RDV",   r#"{"term": "fall", "kind": "CALENDAR_KIND_ROOM", "name": "Hall"}"#),
    ("Timetables/CreateCalendarLink", "R",     r#"{"term": "fall", "kind": "CALENDAR_KIND_STUDENT", "name": "Quintilla"}"#),

    ("Admin/GetCaller",               "RDVF",  "{}"),
    ("Admin/CreateToken",             "R",     r#"{"name": "new", "role": "ACCESS_ROLE_VIEWER"}"#),
    ("Admin/ListTokens",              "R",     "{}"),
    ("Admin/RevokeToken",             "R",     r#"{"id": $TOKEN}"#),
    ("Admin/Backup",                  "R",     "{}"),

    ("Terms/DeleteTerm",              "R",     r#"{"term": "fall"}"#),
];
