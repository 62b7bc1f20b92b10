"""The findings that reading a file can give."""

from ostwald.audit.clause import OWN_RULE
from ostwald.audit.finding import Check, Finding

_RULE = OWN_RULE.at("reading data")

ROWS_SET_ASIDE = Check(
    "rows-set-aside",
    "warning",
    _RULE,
    "Rows that seem to hold readings were not used: their time is unreadable, or they have too many or too few cells.",
    "Export the file again, or mend the rows. Until then their readings count as missing.",
)
TRUNCATED = Check(
    "truncated-last-line",
    "warning",
    _RULE,
    "A file stops without a line end, and its last line looks cut short.",
    "Copy or export the file again. If the line is whole, add a line end after it.",
)
GARBLED = Check(
    "unreadable-numbers",
    "warning",
    _RULE,
    "Cells start like a number but are not one. They count as missing.",
    "Export plain numbers in the signal's unit. If a letter beside the number is a status, list the good ones under "
    "'good'. If its decimal mark is in doubt, set 'decimal'. "
    "If the text means that there is no reading, list it under 'missing'.",
)
OVER_RANGE = Check(
    "over-range-without-range",
    "warning",
    _RULE,
    "An analyser reports readings above its range, but the project gives no range, so they count as missing.",
    "Add 'range' to the signal, so that these readings count as the top of the range.",
)
SATURATED = Check(
    "low-range-saturated",
    "blocking",
    _RULE,
    "A column of 'first_valid' stops at the top of its range, and so counts as within it. The peaks that a later "
    "column measures are lost.",
    "Set its 'range' a little below the value at which it stops, such as 195 ppm for 200 ppm.",
    justifiable=True,
)
IMPOSSIBLE = Check(
    "readings-outside-limits",
    "warning",
    _RULE,
    "More than a tenth of a column's numbers are outside what is physically possible. They count as missing.",
    "Check the signal's unit. If the number is a code for no reading, list it under 'missing'.",
)
UNIT_CONFLICT = Check(
    "unit-conflict",
    "blocking",
    _RULE,
    "A file gives a column another unit or acid strength than the project does. The project's is used.",
    "Correct the signal's 'unit' or 'strength', or justify why the file's label is wrong.",
    justifiable=True,
)
UNIT_UNKNOWN = Check(
    "unit-unknown",
    "warning",
    _RULE,
    "A file gives a column a unit or a multiplier that Ostwald does not know. The project's unit is used.",
    "If the two mean the same, justify the finding. Otherwise export the column in a unit that Ostwald knows.",
    justifiable=True,
)
STATUS_USED = Check(
    "status-column-used",
    "info",
    _RULE,
    "Readings count as missing because a status column, which the source does not name, marks them as bad.",
    "Name the column with 'status' and its good values with 'good', or set status = false to ignore it.",
    key=("status",),
)
STATUS_UNCLEAR = Check(
    "status-unclear",
    "warning",
    _RULE,
    "A status column holds values that may mean good or bad. Their readings are used.",
    "List the values that mean good under 'good', or set status = false to ignore the column.",
    key=("good",),
)
STATUS_CASE = Check(
    "status-in-both-cases",
    "warning",
    _RULE,
    "A status of one letter is written both small and capital. Some loggers mean different things by the two.",
    "If both mean the same, list both under 'good' or 'idle'. If one means bad, list it under the source's 'missing'.",
    key=("good",),
)
STATUS_ABSENT = Check(
    "status-column-absent",
    "warning",
    _RULE,
    "Some files of a source have a status column, and others have none. All readings of the others count as good.",
    "Export those files with their status. If the column was renamed, name it with 'status' and add 'aliases'.",
    justifiable=True,
    key=("status",),
)
STATUS_UNUSED = Check(
    "status-column-unused",
    "warning",
    _RULE,
    "A column that is not used looks like a status, so readings that it marks as bad may count. It blocks where the "
    "readings clearly differ by its value.",
    "Name the column with 'status' and its good values with 'good'. Where several have one heading, check "
    "'status_side'. If it tells lines or meters apart, name it with 'tag'. If it is no status, set status = false for "
    "the source or for the signal. A status that the other of the two names still applies.",
    justifiable=True,
    key=("status",),
)
AVAILABILITY_UNUSED = Check(
    "availability-unused",
    "warning",
    _RULE,
    "A column that is not used seems to say how many readings lie behind a mean, so a mean of too few may count.",
    "Name it with the signal's 'availability'. If it is none, set status = false for the source or for the signal.",
    justifiable=True,
)
AVAILABILITY_SCALES = Check(
    "availability-scales-differ",
    "warning",
    _RULE,
    "The files of a source seem to give the availability on different scales, so that 1 may mean 1 % or 100 %.",
    "Check those files. Export the column with its unit in the heading, or justify the finding if they do differ.",
    justifiable=True,
)
STATUS_SIDE = Check(
    "status-side-unclear",
    "blocking",
    _RULE,
    "Several status columns have one heading, and the file does not show on which side of its reading each stands.",
    'Set status_side = "right" if each status follows its reading, or "left" if it comes before it.',
    justifiable=True,
    key=("status_side",),
)
SETTING_UNUSED = Check(
    "setting-without-effect",
    "warning",
    _RULE,
    "A key of a source applies to nothing in its files.",
    "Add what the message names, or remove the key.",
)
ZONE_CONFLICT = Check(
    "time-zone-conflict",
    "warning",
    _RULE,
    "A file states another time zone than the one in which its times are read.",
    "Set the source's 'timezone' to the zone of the file, or justify why the file's label is wrong.",
    justifiable=True,
    key=("timezone",),
)
TIME_CHOSEN = Check(
    "time-column-chosen",
    "warning",
    _RULE,
    "A file has several columns of times that are not the start and the end of a span. Ostwald chose one.",
    "Name the column that holds the time of each row with 'time' (--time on the command line).",
    key=("time",),
)
CELLS_UNNAMED = Check(
    "cells-without-heading",
    "blocking",
    _RULE,
    "Each row has more cells than the header has names. If the further cells are not the last ones, or a number is "
    "split at a comma, readings stand under the wrong name.",
    "Compare the first rows with the header. Export the file with a name for each column, or justify the finding.",
    justifiable=True,
)
REPEATED = Check(
    "repeated-rows",
    "info",
    _RULE,
    "Rows repeat the time and the readings of other rows. They count once.",
    "Nothing, unless the files should not overlap.",
)
OVERRULED = Check(
    "duplicates-overruled",
    "warning",
    _RULE,
    "Rows with one time hold different readings, and the source's 'duplicates' setting chose between them.",
    "Show the verifier why the rows that won are the right ones.",
)
POSTINGS_OVERLAP = Check(
    "postings-overlap",
    "blocking",
    _RULE,
    "Two files hold a posting with the same time and amount, and both are added up. The exports may overlap.",
    "Name the column of document numbers with 'row_id', so that each document counts once.",
    justifiable=True,
)
POSTINGS_DOUBTFUL = Check(
    "postings-doubtful",
    "warning",
    _RULE,
    "A sum of postings may be wrong: one has no readable amount, has no document number, or is twice in one file.",
    "Compare those rows with the accounts. Export them with their amounts and without subtotals. If a document has "
    'several items, add the column of the item, like row_id = ["Document", "Item"].',
    justifiable=True,
)
POSTINGS_NEGATIVE = Check(
    "postings-negative",
    "warning",
    _RULE,
    "The postings of one time add up to less than zero. The difference is taken off the postings before them.",
    "Check which posting was reversed. If it was not the last one before, give the reversal that posting's date.",
)
ROWS_CLOSER = Check(
    "rows-closer-than-interval",
    "warning",
    _RULE,
    "Rows are closer together than the source's 'interval'. Coverage there is judged by their real spacing.",
    "Check 'interval'. Where the spacing changes within a source, the longest is the one to give.",
)
ROWS_FARTHER = Check(
    "rows-farther-than-interval",
    "warning",
    _RULE,
    "For a stretch, all rows are farther apart than the source's 'interval'. The readings between count as missing.",
    "If the logger was set to a longer spacing, give that as 'interval'.",
    justifiable=True,
)
ROWS_STRADDLE = Check(
    "rows-straddle-intervals",
    "warning",
    _RULE,
    "Rows lie across the boundary of two intervals. Each counts in the interval of its stamp.",
    "Check the source's 'timezone' and 'stamp', or export rows that start on the hour.",
)
END_STAMPS = Check(
    "stamps-may-be-ends",
    "warning",
    _RULE,
    "A file shows that its stamps are ends, as by 'hour ending' or 24:00, but its source does not say so.",
    'Set stamp = "end" if a stamp labels the end of its row\'s span, or else stamp = "start".',
    key=("stamp",),
)
REPEATED_HOUR = Check(
    "repeated-hour-unclear",
    "warning",
    _RULE,
    "The clocks go back, and the order of the rows does not show in which of the two equal hours they lie.",
    'Export with offsets or in UTC. If the logger keeps one time all year, give its offset, like timezone = "+01:00".',
)
CONFLICTS = Check(
    "rows-disagree",
    "warning",
    _RULE,
    "An inspected file gives one time different readings. A project that uses those columns is refused.",
    "If another column holds the hour or the tag, name it with 'time' or 'tag'. Otherwise remove one of each pair, "
    "or say with 'duplicates' which wins, or that they add up.",
)
WALL_CLOCK = Check(
    "local-time-likely",
    "warning",
    _RULE,
    "An inspected file repeats times where clocks go back, so it is likely to be in local time.",
    "Give its time zone with --timezone, and in the project.",
)


def truncated(label: str, line: int, text: str, *, used: bool) -> Finding:
    outcome = "may be cut short, but is used" if used else "looks cut short, so it is not used"
    return TRUNCATED.found(f"{label}, line {line}: the last line has no line end and {outcome}: '{text}'.", label)
