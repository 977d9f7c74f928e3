/** Warnings of the analyses of one oscillator. */
export const oscillator = {
  "steps-per-period": "stepsPerPeriod {stepsPerPeriod} at damping {damping}",
  "needs-exhaustive-search": "it goes with search: exhaustive",
  "always-inner-loops": "which always has inner loops",
  "not-three-waves": "The paper averages three waves, and {count} are given.",
  "wave-cases-left-out":
    "At r = {postYieldRatio} and ductility {ductility}, cases that collapse or have no ratio are left out.",
  "wave-row-without-sd": "At r = {postYieldRatio} and ductility {ductility} the run has no σ, so that row is left out.",
} as const;

const AT_ROOT = "{atRoot? at the largest strength that passes the target|}";

/** The reasons of their cases. */
export const oscillatorReasons = {
  "backbone-collapse": `the falling backbone lost all its strength${AT_ROOT}`,
  "p-delta-collapse": `the weight overcame the spring's strength${AT_ROOT}`,
  "spring-out-of-energy": `the spring used up its energyCapacity${AT_ROOT}`,
  "spring-out-of-strength": `the spring lost all its strength${AT_ROOT}`,
  "spring-at-ultimate": `the spring reached its ultimateDuctility${AT_ROOT}`,
  "spring-past-target": `the spring unloaded so softly that it passed its next target${AT_ROOT}`,
  "ductility-not-reached": "no strength reaches ductility {ductility}",
  "limit-not-reached": "no intensity brings ductility {ductility}",
  "collapse-not-reached": "no intensity brings collapse",
  "ductility-jump": "the ductility jumps past the target at this strength",
  "collapse-before-limit": "it collapses before it reaches the ductility, and this is the intensity of that",
  "undamped-never-rests": "with no damping it never comes to rest, so equivalentDamping is blank",
} as const;
