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
} as const;
