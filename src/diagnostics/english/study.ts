/** Of a study, its inventory, its formulas and its charts. */
export const study = {
  // Analyses and plugins
  "ignored-by-model": "{name}{part} has no effect on the model {model}[, {detail}].",
  "coarse-step":
    "{stated} is coarse, and peaks may be out by several percent; the default, here about {needed}, keeps them within 1%.",
  "other-analysis": "the study's analysis is {analysis}, not {plugins:ors}",
  "undeclared-output": "the analysis gave a value for {name}, which is not one of its outputs",

  // A chart's subtitle
  "blank-points": "Not drawn: {count?# point|# points} with no value",
  "points-off-log-axis": "Not drawn on a log axis: {count?# point|# points} at zero or less",
  "points-outside-axes": "Outside the axes: {count?# point|# points}",
  "lines-omitted": "{shown:grouped} of {count:grouped} lines are shown, the outermost among them",
  "points-thinned": "Thinned, with the extremes kept",
  "labels-omitted": "All {count:grouped} are drawn, and {labelled} named",
  "intervals-drawn": "With 95% intervals",

  // Loading and overrides
  "named-sheet": "The sheet {sheet}",
  "replaced-by-flag": "--{key} replaces the study's",
  "study-key": "The study's {key}",
  "set-by-variants": "every variant has its own",
  "study-without-records": "the study has no records",
  "study-without-files": "the study reads no record files",
  "set-twice": "--set {name} is given twice, and only the last counts; for several values write {name}=V1,V2.",
  "set-replaces-variant": "--set {name} also replaces the {name} of case {cases}.",
  "source-keys-dropped":
    "--records replaces the study's {count?source|# sources}, so these do not apply: {keys:semicolons}. To keep them, give the path in the study file.",
  "flag-overruled": "{key:flag} has no effect on {path}: the study gives it {key} {value}.",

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
} as const;
