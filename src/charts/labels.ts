const NAMES: Readonly<Record<string, string>> = {
  pga: "PGA",
  pgv: "PGV",
  sv: "Relative velocity",
  sa: "Absolute acceleration",
  psa: "Pseudo-acceleration",
  avs30: "AVS30",
  duration: "Duration, 5–95%",
  damping: "Damping ratio",
  postYieldRatio: "Post-yield ratio",
  mean: "Mean",
};

/** A column's name in words, with its unit. */
export function labelOf(column: string, units: Readonly<Record<string, string>> = {}): string {
  const unit = Object.hasOwn(units, column) ? units[column] : "";
  const words = column.replace(/(?<=[a-z])[A-Z\d]/g, (start) => ` ${start.toLowerCase()}`);
  let name = Object.hasOwn(NAMES, column) ? NAMES[column] : words.charAt(0).toUpperCase() + words.slice(1);
  if (column === "sd" && unit) name = "Displacement";
  return unit ? `${name} (${unit})` : name;
}
