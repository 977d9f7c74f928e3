/** Of reading tables and other files. */
export const files = {
  "hidden-sheet": "its sheet {name:quoted} is hidden, and is not read{isSentence?.|}",
  "other-sheets-unread": "of its {count} sheets, only {name:quoted} is read.",
  "ambiguous-encoding":
    "it is read as Windows-1252, as in {western:quoted}. If that should be {japanese:quoted}, save the file as UTF-8.",
  "lines-above-heading": "this is taken for the heading, and nothing is read from the {count?# line|# lines} above it.",
  "unit-above-heading": "the unit in {text:quoted} is not applied; put it in the heading of each column that has it.",
  "conflicting-heading-units":
    "{title:quoted} is read in {used}, and not in the {other} of the row of units; remove one of the two.",
  "group-unit-applied":
    "the unit of {group:quoted} is applied to {title:quoted} too; to settle that, give it its own, or (-) for none.",
  "group-unit-not-applied":
    "the unit of {group:quoted} is not applied to {title:quoted}; if it should be, put it in that column's heading.",
  "comment-row": "this line is taken for a remark, and is not read{hasUnit?, so any unit in it is not applied|}.",
  "hidden-rows": "hidden rows are read like any other, and this sheet has {count}; delete any that should not count.",
  "summary-row-left-out":
    "{isNamed?the|this} row[ {name:quoted}] sums up the rows above it, and is left out; to keep it, give it a name of its own.",
  "possible-summary-row":
    "{isNamed?the|this} row[ {name:quoted}] is read like any other{isSum?, though its numbers sum up those above it|}; if it is only a total or an average, remove it.",
  "ratios-under-percent":
    "{title:quoted} has no number over 1, and its {value} is read as {value}%. If they are ratios, take the % out of the heading.",
  "thousands-mark": "{name} {cell} is read as {value}, with a thousands mark.",
} as const;
