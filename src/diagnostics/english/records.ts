const EXAMPLE = "such as {origin}: {reason}.[ {whereListed}]";
const ASSUMED =
  "{count?# record is|# records are} taken as {kind} with no evidence of the {lacksDirection?direction|}{lacksBoth? or |}{lacksPlace?sensor's place|}";
const SETTLE = "pass {flags:spaces}, or set {keys:and} under records in the study file";
const WORST = "{name}[, the worst of {among:grouped} records,]";
const PICK = "with sites: { file: FILE, columns: { {name}: {heading} } }, or --site-column {flag}";
const OTHERS = "[; for the other {others} it is to the epicentre]";

/** Of ground-motion records and site tables. */
export const records = {
  // Reading one file.
  "sheet-unread": "sheet {name}: {reason}, so it is not read",
  "channel-unread": "{code} is not read, since {reason}",
  "unreliable-record": "its header calls this accelerogram unreliable (NO CONFIABLE)",
  "unstated-data-type": "this SMC file does not state its data type, and is taken to hold acceleration",
  "unit-overruled": "the file states its own unit, which is used in place of {given}",
  "step-overruled": "the file's own step of {dt} s is used in place of {given} s",
  "direction-overruled": "the file's own direction, {stated}, is used in place of {given}",
  "place-overruled": "the file's own place, {stated}, is used in place of {given}",
  "header-lines": "{shown:quoted}[ and {more} more lines]",
  "unread-step": "it is read with the step {dt} s; check that against its header's {lines}",
  "unread-unit": "it is read with the unit {unit}; check that against its header's {lines}",
  "implausible-peak": "its peak of {peak} g is implausible; check the unit",
  "sample-count-differs": "it has {count} samples, but its header says {stated}",
  "step-differs": "its times are {dt} s apart, which is used, though its header says {stated} s",
  "ambiguous-step":
    "it is read with the step {dt} s, but that line of its header has {other} s too; say which holds with --dt",
  "step-beside-count": "the {dt} beside its sample count is taken as the step in seconds",
  "leading-zero":
    "the 0 on line 1 is read as a sample; if it is a heading, as pandas writes, pass --skip-lines 1, and if not, --skip-lines 0",
  "unit-multiplier": "its heading gives a unit with a multiplier, which is not applied; check the peak, and use scale",
  "header-factor": "its header's {factor:quoted} is not applied; check the peak, and use scale",
  "unit-from-titles": "it is read in the unit of its titles; check that against its heading {label:quoted}",
  "one-signed-record": "it never changes sign; if it is a record, remove its offset with baseline",
  "empty-component": "its column {name:quoted} is empty",
  "short-component": "it ends at line {line}, before the table does",
  "short-column-unread": "column {column} beside it is shorter and never changes sign, so it is not read",
  "blank-line": "line {line} is blank; if a sample is missing there, all later ones come a step early",
  "numbers-beside-table":
    "the numbers beside its table, in column {column}, are not read; save them as a file of their own",
  "samples-skipped": "the last of the {count} lines that are skipped look like samples",

  // Collecting records.
  "ignored-read-option": "{option} {value} has no effect on {origin}[ and {more?# more file|# more files}]: {why}.",
  "one-component": "it holds one component, which is taken",
  "known-layout": "its format, its heading or its time column gives its layout",
  "known-format": "its format is known",
  "synthetic-source": "{suite} is a synthetic suite, and no file",
  "count-above-suite": "count {count} is more than the synthetic suite {suite} has; its {size} are taken.",
  "selection-replaced": "The study's select.{key} has no effect: {source} has its own, which replaces it.",
  "trim-past-end": "trim.to {to} has no effect: the longest record ends at {end} s.",
  "unconfirmed-acceleration":
    "{count?# record|# records} with a header that does not say acceleration {count?is|are} read as acceleration: {shown:semicolons}[; and {more:grouped} more].",
  "header-of-record": "{place} has {lines}",
  "record-left-out": "Left out {origin}: {reason}.",
  "bad-files-left-out":
    "--skip-bad left out {count?# record file|# record files}. run.json lists {count?it|them} under skipped.",
  "other-files-left-out": `Left out {count:grouped} other files, ${EXAMPLE}`,
  "unselected-left-out": `Left out {count:grouped} unselected records, ${EXAMPLE}`,
  "duplicates-left-out": `Left out {count:grouped} duplicates, ${EXAMPLE}`,
  "assumed-ground-motion": `${ASSUMED}: {shown}[, and {more:grouped} more]. If that is right, ${SETTLE}.`,
  "questionable-ground-motion": `${ASSUMED}. Check them, since {shown:semicolons}[; and {more:grouped} more]. Leave out the wrong ones with a narrower path, --column or --component. For the rest, ${SETTLE}.`,
  "as-horizontal": "horizontal ground motion",
  "as-ground-motion": "{lacksDirection?horizontal, or as ground motion,|ground motion}",
  "records-with-hint": "{shown?|each of }{shown}[, and {more:grouped} more] {hint}",
  "sibling-file": "differs from another file's name by one letter, as components do",
  "matched-by-name":
    "{isTrio?For jmaIntensity, |}{count:grouped} {isTrio?trio|pair}{count?|s} of files, such as {files}, {count?is|are} matched by name alone. Check that each is of one sensor and earthquake.",
  "intensity-unscaled":
    "jmaIntensity is that of each recording as it was read, and takes no account of the scaling of {count?# source|# sources}.",
  "no-second-component":
    "no second horizontal component of its recording was found (name the two alike, as a_NS and a_EW)",
  "too-many-components": "its recording has {count} horizontal components",
  "component-steps-differ": "the two components of its recording have different time steps",
  "component-starts-differ": "the two components of its recording start at {first} s and {second} s",
  "not-orthogonal": "the components {first} and {second} of its recording are not at a right angle",

  // Whether records suit an analysis.
  "coarse-record": `${WORST} has a time step of {dt} s, too coarse for the period {period} s. With under {samples} samples to a period the response can be 10% to 35% low; use records with a finer step.`,
  "high-frequency-record": `${WORST} shakes too quickly for the analysis's time step. Displacements at {period} s may be out by {error:percent}, and a required strength by more. Set an oscillator's stepsPerPeriod to {stepsPerPeriod}, or a structure's step to {step} s.`,
  "baseline-drift": `${WORST} has an offset or a drift in its baseline{isFromTrim? once it is trimmed|}, which makes {effects:and} what it would be without. {advice}`,
  "late-trigger": `${WORST} starts during the shaking. As read, it has an offset or a drift that makes {effects:and} what it would be without, by a rough estimate. Its first velocity is unknown, so no baseline or filter is sure to correct that. Use the whole recording, or another measure than PGV.`,
  "pgv-ratio": "its PGV {ratio} times",
  "elastic-ratio": "its displacement at {period} s {ratio} times",
  "yielding-ratio": "the displacement of a yielding spring at {period} s {ratio} times",
  "correct-in-study": "Unless that is meant, {untrimmed?leave out trim|}{both?, and |}[set {keys:and} under records].",
  "correct-by-flags": "Unless that is meant, {untrimmed?leave out --trim|}{both?, and |}[pass {flags:spaces}].",
  "correct-by-export":
    "Unless that is meant, use the file that quakesweep records FILE {flags:spaces} --export DIR writes.",
  "no-correction": "None of the corrections that were tried removes it; use a record that its publisher has corrected.",

  // Site tables, and PEER's search report.
  "unknown-site-unit": "the {bracket:quoted} of {title:quoted} is not a known unit, so it is taken to be in {unit}.",
  "units-column": "the units in its column {title:quoted} are not applied; put each in its column's heading.",
  "site-row-unnamed": "this row names no station or record, and is not used.",
  "site-sheet-unread": "its sheet {name:quoted} has no heading of a site table, and is not read[: {why}].",
  "column-in-group": "{title:quoted}[ under {group:quoted}]",
  "site-column-unused": `its {shown?column|columns} {shown}[ and {more} more] {shown?is|are} not used for {name}; to use {shown?it|one}, say so ${PICK}{isSentence?.|}`,
  "site-column-uncertain": `its column {shown} is read as {name}; if that is right, say so ${PICK}.`,
  "site-column-ambiguous": `its columns {shown}[ and {more} more] could each give {name}; pick one ${PICK}`,
  "and-also": "{first}. And {second}",
  "facts-replaced":
    "{path} replaces what their files give as {first}[, and {second}][, and {third}].[ Check that each is the same earthquake: {shown:semicolons}][; and {more:grouped} more]{hasEvents?.|}",
  "fact-of-records": "the {fact} of {count?# record|# records}",
  "event-renamed": "{from:quoted} becomes {to:quoted}",
  "no-site-matches":
    "sites has no effect: no row of {path} matches a record or its station, such as {shown}{hasMore? and others|}.",
  "sites-unmatched": "No row of {path} matches {count} of the {all} records: {shown}{hasMore? and others|}.",
  "rupture-distance": `The distance of {count?# record|# records} is to the rupture${OTHERS}.`,
  "peer-report-used": `PEER's _SearchResults.csv gives {count?# record|# records} a magnitude, Vs30 and distance. That distance is Rrup, to the rupture${OTHERS}.`,
  "array-source": "the records are arrays, and no file is read",
  "site-property": "{name}[ ({unit})]",
  "site-properties":
    "Tables can also read these columns of the site table: {shown}[ and {more} more].{areTooMany? records.csv has them all. To have some in cases.csv, list them under recordColumns.|}",
  "site-property-renamed": "The site table's column {was} is named {name}, since the cases have a column {was}.",
  "site-columns-disputed":
    "{path}: rows for the same record differ in {shown}[ and {more} more], so that record has no value there.",
  "peer-scale-ignored": "PEER's search gave {count?# record|# records} a scale factor, which is not applied.",
  "peer-report-late":
    "PEER's _SearchResults.csv was met after some of its records, and is not used for those; give it as sites.",
  "peer-report-incomplete": "PEER's _SearchResults.csv does not list {count?# record|# records}, such as {example}.",
} as const;
