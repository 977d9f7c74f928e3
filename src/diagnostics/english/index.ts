// The English of every message, by its code. template.ts explains the placeholders.

import { buildingReasons } from "./buildings.ts";
import { commands } from "./commands.ts";
import { design } from "./design.ts";
import { files } from "./files.ts";
import { notes } from "./notes.ts";
import { oscillator, oscillatorReasons } from "./oscillator.ts";
import { records } from "./records.ts";
import { results } from "./results.ts";
import { runReasons, runs } from "./runs.ts";
import { solverReasons, solvers } from "./solvers.ts";
import { structureReasons, structures } from "./structures.ts";
import { resampling, study } from "./study.ts";

/** Those that the reason column of cases.csv may hold. */
export const reasons = {
  ...oscillatorReasons,
  ...structureReasons,
  ...buildingReasons,
  ...runReasons,
  ...solverReasons,
};

export const english = {
  /** Words that are not ours, such as a plugin's, or those that an earlier release stored. */
  verbatim: "{text}",
  ...reasons,
  ...commands,
  ...design,
  ...files,
  ...notes,
  ...oscillator,
  ...records,
  ...resampling,
  ...results,
  ...runs,
  ...solvers,
  ...structures,
  ...study,
} as const;
