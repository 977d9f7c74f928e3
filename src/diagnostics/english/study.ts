/** Of a study, its inventory, its formulas and its charts. */
export const study = {
  // Analyses and plugins
  "ignored-by-model": "{name}{part} has no effect on the model {model}[, {detail}].",
  "coarse-step":
    "{stated} is coarse, and peaks may be out by several percent; the default, here about {needed}, keeps them within 1%.",
  "other-analysis": "the study's analysis is {analysis}, not {plugins:ors}",
  "undeclared-output": "the analysis gave a value for {name}, which is not one of its outputs",
} as const;
