/** Of commands and their options. */
export const commands = {
  "ignored-option": "{name} has no effect: {why}.",
  "ignored-flag": "{name:flag} has no effect: {why}.",
  "unknown-option": "{name} has no effect: there is no such option; {suggestion}{isQuestion?|.}",
  "did-you-mean": "did you mean {name}?",
  "choose-from": "choose from {choices}",
  "none-defined": "none is defined",
  "listed-in": "{where} lists them all.",
  "repeated-flag": "{flag} is given again, so {value} has no effect.",
  "ignored-folder": "the folder {folder} has no effect: --runner {runner} lists the stack's runs.",

  // Why an option has no effect.
  "aws-only": "it is for --runner aws",
  "emulated-only": "it is for --runner emulated",
  "local-run": "this run was made here",
  "plan-only": "a plan is of the whole study, and runs nothing",
  "doctor-is-for-aws": "doctor checks AWS",
  "deploy-is-for-aws": "deploy is for AWS",
  "synth-only": "--synth deploys nothing",
  "out-names-file": "--out names the file",
  "row-names-case": "--row names the case",
  "elastic-history": "with no --yield-coefficient or --ductility the oscillator is elastic",
  "elastic-spectrum": "the spectrum is elastic",
  "inelastic-spectrum": "an inelastic history has its own steps",
  "no-plot": "there is no --plot",
  "no-overlay": "there is no --overlay",
  "no-unit-changed": "it changes the unit of no --quantity ({quantities})",
  "heading-gives-unit": "the heading {heading:quoted} gives its own",

  // `spectrum` and `history`.
  "history-reason": "{collapsed?It collapses|In this history}: {reasons:sentences}.",
  "spectrum-reason": "{cases?# case|# cases}, such as {record} at {period} s: {reasons:sentences}.",
  "spectrum-collapsed": "{cases?# case|# cases} collapsed, such as {record} at {period} s: {reasons:sentences}.",
  "spectrum-failed": "{cases?# case|# cases} failed, such as {record} at {period} s: {reasons:sentences}.",
  "blank-mean":
    "The mean {quantity} at {setting} is blank at {periods?# period|# periods}, where some record has no value.",
  "pair-starts-differ": "their starts differ by {seconds} s, so the later one is given zeros in front.",
  "pair-lengths-differ": "they have {first} and {second} samples, and are taken to start together.",
  "pair-left-out": "Left out {why}.",
  "pair-vertical": "it is vertical",
  "pair-assumed": "{files:and} are taken as the two components of one recording, though nothing in them says so.",
  "overlay-unit-unused":
    "The {unit:quoted} in the overlay's heading {heading:quoted} is not a unit of a spectrum, and is not used.",
  "overlay-unit-above":
    "the {unit} above its heading is not applied to {label:quoted}; if it should be, put it in that heading.",
  "overlay-column-empty": "its column {name:quoted} is empty, and is not drawn.",
  "overlay-column-unused": "its column {label:quoted} is not drawn.",
  "overlay-not-drawn":
    "The overlay {name:quoted} is not drawn: it is {hasUnit?in |a plain number}{unit} and no --quantity is, or it lies outside the periods.",
} as const;
