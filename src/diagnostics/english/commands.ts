/** Of commands and their options. */
export const commands = {
  "ignored-option": "{name} has no effect: {why}.",
  "ignored-flag": "{name:flag} has no effect: {why}.",
  "unknown-option": "{name} has no effect: there is no such option; {suggestion}{isQuestion?|.}",
  "did-you-mean": "did you mean {name}?",
  "choose-from": "choose from {choices}",
  "none-defined": "none is defined",
  "repeated-flag": "{flag} is given again, so {value} has no effect.",
  "ignored-folder": "the folder {folder} has no effect: --runner aws lists the stack's runs.",

  // Why an option has no effect.
  "aws-only": "it is for --runner aws",
  "local-run": "this run was made here",
  "plan-only": "a plan is of the whole study, and runs nothing",
  "doctor-is-for-aws": "doctor checks AWS",
  "deploy-is-for-aws": "deploy is for AWS",
  "synth-only": "--synth deploys nothing",
  "out-names-file": "--out names the file",
  "row-names-case": "--row names the case",
} as const;
