/** Of a study, its inventory, its formulas and its charts. */
export const study = {
  // Analyses and plugins
  "ignored-by-model": "{name}{part} has no effect on the model {model}[, {detail}].",
  "coarse-step":
    "{stated} is coarse, and peaks may be out by several percent; the default, here about {needed}, keeps them within 1%.",
  "other-analysis": "the study's analysis is {analysis}, not {plugins:or}",

  // A chart's subtitle
  "blank-points": "Not drawn: {count?# point|# points} with no value",
  "points-off-log-axis": "Not drawn on a log axis: {count?# point|# points} at zero or less",
  "points-outside-axes": "Outside the axes: {count?# point|# points}",
  "lines-omitted": "{shown:grouped} of {count:grouped} lines are shown, the outermost among them",
  "points-thinned": "Thinned, with the extremes kept",
  "labels-omitted": "All {count:grouped} are drawn, and {labelled} named",
  "intervals-drawn": "With 95% intervals",

  // Loading and overrides
  "sheet-overridden": "The sheet {sheet} has no effect: --{key} replaces the study's.",
  "set-by-variants": "The study's {key} has no effect: every variant has its own.",
  "study-without-records": "the study has no records",
  "study-without-files": "the study reads no record files",
  "set-twice": "--set {name} is given twice, and only the last counts; for several values write {name}=V1,V2.",
  "set-replaces-variant": "--set {name} also replaces the {name} of case {cases}.",
  "source-keys-dropped":
    "--records replaces the study's {count?source|# sources}, so these do not apply: {keys:semicolons}. To keep them, give the path in the study file.",
  "flag-overridden": "{key:flag} has no effect on {path}: the study gives it {key} {value}.",

  // Parameters
  "variant-replaces-column": "in this variant, {name} replaces the inventory's column.",
  "blank-cells-filled": "{name} is blank in {count?# row|# rows}, where the study's {value} is taken.",
  "set-by-inventory": "the inventory has a column of that name",
  "parameter-shadowed":
    "the structure reads {name}, so that is the study's own parameter, and scales no record; to scale them, rename it.",
  "no-distribution": "no parameter is a distribution",
  "cases-partly-checked":
    "The formulas give {count:grouped} sets of values, of which a selection was checked. Any other that is out of range will be a failed case.",
  "implausible-intensity": "an intensity of {value} as {measure} is beyond any earthquake; {hint}.",
  "scale-hint": "it is a plain factor, unless intensityMeasure names a measure",
  "unit-hint": "it is in {unit}, so for {written} write {value}",

  // The inventory
  "inventory-read": "{path} has {rows?# row|# rows}. It [sets {parameters}]{hasBoth?; and |}[carries {carried}].",
  "inventory-column": "{name}[ in {unit}]{lacksUnit? with no unit|}[ (from {heading})]",
  "inventory-heading": "{title:quoted}[ in {unit}]",
  "inventory-rows": "{count?# row|# rows} of the inventory ({names}[ and {more:grouped} more])",
  "inventory-row": "row {number}",
  "set-replaces-column": "--set {name} replaces the column {title:quoted} of {path}.",
  "column-sets-no-parameter":
    "its column {title:quoted} is only carried along, and does not set {name}. If it should, head it {name}, or give the inventory columns: { {name}: {literal} }.",
  "column-unused-by-structure":
    'its column {title:quoted} is only carried along, and sets nothing in the structure. If it should, write {key}: "= {name}" there.',
  "column-unnamed": "its column {title:quoted} has no name, and is called {name}.",
  "column-unit-unknown":
    "its column {title:quoted} is not in a known unit ({unit}), so its numbers are taken as they are.",
  "adjacent-unit-ignored":
    "its column {title:quoted} has no unit, and the {unit} beside it is not applied. Give it its own, or - if it has none.",
  "unit-in-name-ignored":
    "its column {title:quoted} is not converted from {unit}. If it should be, put the unit in brackets, as in capacity (mm).",
  "column-hides-property":
    "its column {title:quoted} hides the records' own {name} from the tables. To read both, rename it.",
  "unit-column-ignored":
    "the units in its column {title:quoted} are not applied. If they are those of {titles:quoted:or}, put them in that column's heading.",
  "table-reads-blank": "{name} is blank here[ and in {more?# more row|# more rows}], and a table reads it.",
  "blank-parameter":
    "{name} is blank[ here and at {places}][ and {more?# more row|# more rows}], so such a row {effect}. If that is not meant, fill it in.",
  "solved-without": "is solved with no {name}[ ({description})]",
  "takes-default": "takes its model's default, here {value}",
  "duplicate-row-name": "{name} {value:quoted} is that of line {line} too. A table by {name} pools such rows.",
  "group-split":
    "its {name} {texts:quoted:and} are different names, and so different groups. If they are one number, write them alike, or give the column a unit.",

  // Formulas
  "suspect-formula": "in {text:quoted}, {problem}{fullStop?.|}",
  "value-not-found": "{column} is never {literal}; {fix}",
  "misspelt-value": "{column} is never {literal}; {fix}",
  "known-values": "it has {values}{hasMore?, ...|}",
  "negated-operand": "! applies before {operator}; to deny the comparison, write !(a {operator} b)",
  "ambiguous-number": "the number {value} equals the texts {texts:and}; for one of them, put it in quotes",
  "unordered-values": "{left} and {right} have no order, so the comparison is blank",
  "blank-column": "{name} is blank throughout",
  "bin-without-edges": "bin has no edges, and is blank",
  "ignored-argument": "the last value of {name} has no effect; leave it out",
  "text-operand": "{name} takes numbers, and is blank where {operand} is text",
  subexpression: "a part",
  "depends-on-direction":
    "{names:and} has a sign, which only tells left from right, so the result changes if a record is reversed; for the size, write {formulas:and}.",
  "unscaled-measure": "its {name} is that of the record before scaling; for the scaled one, use {formula}.",
  "converted-twice":
    "{title:quoted} was converted to {unit}{isRatio?a plain ratio|} when it was read, so the factor {factor} may convert it twice; write the formula for SI values.",
  "unit-mismatch": "in {text:quoted}, {problem}.",
  "operand-unit": "{operand} {hasUnit?is in |has no unit}{unit}",
  "incompatible-units": "{first}, and {second}, which do not go together; mend the formula or the heading",
  "unconverted-units":
    "{first}, and {second}, and {isPlain?nothing converts them|the factor there is not their conversion}; {fix}",
  "scale-column": "write {name} {multiply?*|/} {factor}",
  "scale-operand": "take the second {multiply?times|over} {factor}",
  "unconverted-ratio": "a quotient is in {unit}; for a plain ratio, take it {multiply?times|over} {factor}",

  // Tables and figures
  "hazard-columns-unread": "the hazard curve does not use {unread?the column|the columns} {unread:quoted:and}.",
  "hazard-measure-unchecked":
    "its column {title:quoted} is taken as the intensity. Check that it is the fragility's own measure, with the same period, and then head it intensity.",
  "shrunk-residuals":
    "betweenResidual is shrunk towards zero and repeated for each case, so its trend or scatter is too small, and so are their intervals. To test a trend, add its term to the fit. For the scatter, read tau.",
  "trend-within-groups":
    "{name} has one value for each {group}, and withinResidual has lost most of what differs between those. So its trend or its means across {name} are far too small, though its scatter is right. Use residual, or add the term to the fit itself.",
  "hazard-zeros": "the hazard curve ends before its last {count?point, whose rate is|# points, whose rates are} zero.",
  "hazard-unit-assumed":
    "the unit of the median cannot be worked out, and is taken to be that of the hazard curve. If that is right, state it as this table's unit.",
  "mixed-ranges": "it pools intensities with several values of {name} as if they were one measure; add {name} to by.",
  "range-without-average": "intensityMeasure is not averagePsa",
  "mixed-measures": "it pools intensities of {measures:and} as if they were one measure; add intensityMeasure to by.",
  "fragility-at-limit":
    "every case here is at its limit, so there is no outcome to fit; summarize intensity, with distribution: lognormal.",
  "rows-filtered-out": "its where is false on every record for {rows}, which it therefore leaves out.",
  "unused-column": "with.{name} has no effect: nothing reads it.",
  "unused-table": "it has no effect: it is not saved, and nothing reads it.",
  "reserved-file-name": "where files cannot have this name, as on Windows, they are called {stem}; better rename it.",
  "no-paper-table": "it needs a table that pools records, named {names:or}; or give a table its own published",
  "paper-keys-differ": "the paper's {name} is by {by:and}",
  "paper-quantity-differs": "its table {name} holds {held}, not {wanted}",
  "paper-residual-ratio": "the mean of residualRatio",
  "paper-coefficients": "the paper's fit of α = c1 h0 + c2 ln T0 + c3",
  "paper-correction": "the mean ratio of yieldCoefficient to that at 5% damping, beside the records' mean duration",
  "zero-replicates": "replicates is 0",
  "nothing-to-resample": "no table pools several records",
  "few-replicates": "bootstrap.replicates {replicates} is too few to trust an interval; use {fewest} or more.",
  "filter-never-matches": "in where, {problem}",
  "along-without-line": "along has no effect: points are not joined",
  "band-not-scaled":
    "its y is a formula, and its band is {band} as it stands; if that should be scaled too, write it as a formula",

  "table-not-saved": "the table is not saved",
  "published-unit-ignored":
    "the numbers of {title:quoted} are taken as they stand, since {hasUnit?a unit is not known|the table's unit is not known; state it with unit}.",
  "published-negative":
    "the published {name} is {value}, but the {name} of {table} cannot be negative; check its sign.",
  "published-column-ignored": "its column {title:quoted} is not in {table}, and is not read; {fix}{isQuestion?|.}",
  "no-such-output": "{analysis} has no such output",

  // Records
  "variant-without-records":
    "Case {label} was left out, since the suite {suite} has no records. Give them with --records {suite}=PATH.",
  "jma-intensity-blank":
    "jmaIntensity is blank for {count?# record|# records}, such as {id}: it needs all three components of a recording among the files.",
  "jma-intensity-unscaled":
    "jmaIntensity is that of each recording before its source's scale or scaleToPga; to allow for a factor, add 2 * log10 of it.",
  "record-count": "{records?# record|# records}",
  "recording-count":
    "{recordings?# recording|# recordings}, each with all its components and copies ({records?# record|# records})",
  "earthquake-count": "{events?# earthquake|# earthquakes}",
} as const;

/** How a run's intervals were found, as its `resampling` says. */
export const resampling = {
  "intervals-resample":
    "Intervals[ for {suite}] resample {units}[. They come from only {events:grouped} earthquake{events?|s}, so the intervals understate the scatter between earthquakes].",
  "samples-shared":
    "Every record meets the same samples, and the intervals leave out the error of drawing only so many.{hasIndices? Those of Sobol's indices include it.|}",
} as const;
