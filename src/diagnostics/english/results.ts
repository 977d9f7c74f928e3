const UNJUDGED = "[ The verdict leaves out {without:grouped} with no interval.]";

/** Of tables, figures, the report and comparisons. */
export const results = {
  "run-needs": "This will [take about {seconds:duration} {how}, and ]need about {bytes:bytes} of disk in {folder}.",
  "disk-too-small":
    "the run needs about {bytes:bytes}, and that disk has {free:bytes} free. Free some space, or name another with --out{tablesOnly?|, or pass --tables-only}.",
  "earlier-results-kept":
    "The earlier {sameCases?tables and report|results} are now in {kept}, with any files of yours from tables/ and figures/. Delete it when you no longer need them.",
  "earlier-tables-kept":
    "Another release wrote the tables in {folder}, and this one may give other numbers. The earlier tables and report are kept in {kept}. Delete it when you no longer need them.",
  "report-without-plugin": "The report has none of the own text and figures of {analysis}; for those, pass --plugin.",
  "cases-not-written":
    "--tables-only leaves out cases.csv[, the tables that have rows for each record ({tables}),] and the figures of cases. To have them: quakesweep {command} {folder}",
  "records-file-taken": "No run wrote {path}, so it is left alone. The run's records are listed in run.json.",
  "workbook-partial": "{file} holds the tables that pool records. For {tables}, see the CSV files.",
  "workbook-empty": "{file} has no table, since the study has none.",
  "shown-by-other-version":
    "The run was solved by {solver}, and is shown by version {version} of {name}. quakesweep resume solves it anew.",
  "solver-release": "quakesweep {engine}",
  "solver-version": "version {version} of {name}",
  "replayed-not-output": "there is no such output",
  "case-has-other-value": "this case's {name} is {value}{isBlank?blank|}",

  "hazard-too-short":
    "table {table}: the hazard curve is too short for {count?# fragility|# fragilities}, so annualRate is too low. The table's note says by how much.",
  "table-empty": "it has no rows; check its where",
  "rows-exclude-cases": "cases are excluded from {count:grouped} of its {rows?# row|# rows}",
  "row-notes": "{notes:semicolons}",
  "cell-excludes": "{heading} excludes {count?# case|# cases}",
  "cases-with-reason":
    "In {cases?# case|# cases}: {reason}.{varies? The numbers are those of the first such case; cases.csv has the others.|}",
  "rows-cut":
    "Of its {rows:grouped} rows, these are the {shown:grouped} [with the highest {column}, or none]{inOrder?that come first|}. Its CSV has them all.",
  "published-source": "Published: {source}.[ {remark}]",
  "published-unmatched":
    "The run has no row for {count:grouped} of the {rows?# published row|# published rows}: {keys:semicolons}{isCut?; ...|.}",
  "published-ratio": "{column} is {low:display} to {high:display} times the published value, over {rows?# row|# rows}.",

  "compare-one-side": "{table} is in {side} alone, and is not compared.",
  "compare-skipped": "{table} is not compared: {why}.",
  "nothing-shared": "the two share no grouping, row or value",
  "shared-rows-blank": "in every row that the two share, one has no value[ ({notes:semicolons})]",
  "compare-quantities": "{table} holds {a} in A, but {b} in B.",
  "compare-definitions": "{table} is defined differently in the two runs, in its {keys:and}.",
  "compare-parameters": "The runs differ in {names:and}.",
  "compare-own-samples":
    "The intervals leave out the error of the random samples. Trust a change only if it also appears with another seed.",
  "compare-other-samples":
    "The runs did not draw the same samples. The error of that is in no interval except those of Sobol's indices, so the other changes get none. To judge a change, give both runs the same seed, count and names of drawn parameters.",
  "compare-units": "{table} is in {a} in A, but {b} in B.",
  "without-unit": "no unit",
  "compare-intensities": "the intensities of A are {a}, and those of B {b}.",
  "compare-missing-cells": "{table}: the run has no value for {count?# published cell|# published cells}.",
  "compare-unmatched-rows": "{table}: {count} of the {rows} rows of {side} have nothing to be compared with.",
  "compare-survivors": "{table}: cases of {side} collapsed, and its values describe the survivors alone.",
  "compare-published": "{table}: {note}",
  "compare-as-independent":
    "The cases of {folder} are not here, so the intervals take the runs as independent. If they share records these are too wide, and a change that exceeds them still stands. To pair them, fetch the cases.",
  recordings: "{events?# recording|# recordings}",
  "compare-paired":
    "Paired: the runs share {both}, which the intervals resample together.[ A has {onlyA:grouped} more.][ B has {onlyB:grouped} more.]",
  "compare-unpaired": "Independent: the runs share no {areEarthquakes?earthquake|recording}.",
  "compare-changed": `Verdict: changed. Of {all?# value|# values}, {count?# has|# have} moved by more than the interval for all together.${UNJUDGED}`,
  "compare-unchanged": `Verdict: no change is shown. Of {all?# value|# values}, none has moved by more than the interval for all together.${UNJUDGED}`,
  "compare-no-verdict": "There is no verdict, since no change has an interval.",
  "of-run": "In the run {folder}: {cause}",
  "compare-as-exact":
    "The interval is the run's alone: published values are taken as exact. They are those stored in the run; to read their file again, use reduce --study.",

  "figure-failed": "A figure could not be drawn: {error}",
  "figure-empty": "The figure {title:quoted} is empty: {why}[. {blanks}].",
  "no-row-passes": "no row passes its where",
  "no-table-rows": "its table has no rows",
  "no-xy-values": "no row has values of both {x} and {ys:or}",
  "no-series-value": "no row has a {series}",
  "figure-incomplete": "The figure {title:quoted} {first}[, and {second}][, and {third}].",
  "overlay-on-text": "has text for its x, so its overlay is not drawn",
  "empty-panels": "has no value for {count?# panel|# panels}, such as that of {example:display}",
  "panels-cut": "shows {shown} of its {count:grouped} panels; choose others with where",

  // Under a figure's title.
  "panel-value": "{label}: {value}",
  "series-alike": "Its {count:grouped} values of {series} are drawn alike",
  "mean-of-some-lines": "The mean is of the lines that have a value there",
  "points-averaged": "Each point is the mean of {isEven?|up to }{count:grouped} {ofCases?cases|rows}",
  "signs-cancel": "Signs cancel in it; for the size, draw abs({y})",
  "band-shaded": "Shaded: ± {band}",
  "collapses-not-drawn": "{someDrawn?Not drawn|Survivors only}: {count:grouped} collapsed[, such as {example}]",
  "survivors-drawn": "Survivors only: collapsed cases are left out",
  "failed-not-drawn": "Not drawn: {count:grouped} failed {ofCases?case|row}{count?|s}",
  "blanks-not-drawn": "Not drawn: {count:grouped} {ofCases?case|row}{count?|s} with no value",
  "lines-too-long":
    "Not drawn: {count:grouped} {ofCases?case|row}{count?|s} past the most that lines can hold; use mark: point",
  "blank-where-not-drawn":
    "Left out{hasPanels? of all panels|}: {count:grouped} {ofCases?case|row}{count?|s} whose where is blank[, {collapsed:grouped} of them for a collapse][, such as {example}]",
  "dots-thinned": "{shown:grouped} of {count:grouped} points are shown, with the extremes kept",
  "line-after-collapse": "A record's line runs straight on from its last case before a collapse",
  "line-all-collapsed": "One that collapses from the start has no line",
  "lines-averaged": "Each grey line is one record. Where it has several cases at a point, their mean is drawn",
  "lines-cut": "Only the first records' lines are shown",
  "fit-excludes": "The fit leaves out {count:grouped} {count?case|cases}; see its table's note",
  "fitted-to": "Fitted to {condition}",
  "first-fits-drawn": "The first {shown} of the table's {count:grouped} fits are drawn",
  "fits-not-drawn": "Not drawn: {count?# row|# rows} with no fit",
  "curves-thinned": "{shown} of {count:grouped} curves are shown, with the lowest and highest median",
} as const;
