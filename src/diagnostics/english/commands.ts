/** Of commands and their options. */
export const commands = {
  "ignored-option": "{name} has no effect: {why}.",
  "ignored-flag": "{name:flag} has no effect: {why}.",
  "unknown-option": "{name} has no effect: there is no such option; {suggestion}{isQuestion?|.}",
  "did-you-mean": "did you mean {name}?",
  "choose-from": "choose from {choices}",
  "none-defined": "none is defined",
} as const;
