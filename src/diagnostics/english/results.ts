/** Of tables, figures, the report and comparisons. */
export const results = {
  "cell-excludes": "{heading} excludes {count?# case|# cases}",
} as const;
