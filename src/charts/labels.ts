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
  cav: "CAV",
  si: "SI value",
  jmaIntensity: "JMA intensity",
  arias: "Arias intensity",
  rotd50: "RotD50",
  rotd100: "RotD100",
  id: "ID",
  r2: "R²",
};

/** A column's name in words. In a table, sd is a standard deviation, and not the spectral displacement. */
export function nameOf(column: string, isOfTable = false): string {
  if (column === "sd") return isOfTable ? "σ" : "Displacement";
  if (Object.hasOwn(NAMES, column)) return NAMES[column];
  if (/^p\d[\d_]*$/.test(column)) return `${column.slice(1).replace("_", ".")}%`;
  // A formula, and a symbol such as c1, stay as they are written.
  if (!/^[a-z]{3}[a-zA-Z\d]*$/.test(column)) return column;
  const words = column.replace(/(?<=[a-z])[A-Z\d]/g, (start) => ` ${start.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function labelOf(column: string, units: Readonly<Record<string, string>> = {}, isOfTable = false): string {
  const unit = Object.hasOwn(units, column) ? units[column] : "";
  return nameOf(column, isOfTable) + (unit && ` (${unit})`);
}
