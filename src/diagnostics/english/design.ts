/** Of the design calculations. */
export const design = {
  // Coefficients.
  "synthetic-coefficients": "These coefficients come from synthetic records, and are not for design.",
  "coefficients-of-survivors": "Some of the run's cases collapsed, and its coefficients describe the survivors alone.",
  "unusual-oscillators":
    "The run's oscillators have {features:and}, so its coefficients hold only for such a structure.",
  "with-rule": "the rule {model}",
  "with-tangent-damping": "tangent damping",
  "formula-extrapolated": "{name} {value} is outside the fitted range, {low} to {high}; the formula is extrapolated.",
  "ratio-held-at-edge":
    "{name} {value} is outside the fitted range, {low} to {high}; the ratio is held at the table's edge.",
  "ratio-assumed": "{name} {value} is outside the fitted range, {low} to {high}; the ratio is taken to hold.",
  "sd-of-means":
    "The run's table is made from an earlier one, so its σ is that of means, and smaller than that of single piers.",
  "suspect-published-cell":
    "The published cell for r = 0.05 and ductility 6 repeats its neighbour and may be a misprint; it is kept as printed.",
  "sd-from-other-damping": "σ is measured from 5% damping; from any other it is an estimate.",
  "sd-below-ductility-2":
    "The published σ is for ductility 2, and the scatter is larger below it; a run of damping-correction measures it.",
  "fitted-for-other-ratio": "Case {label} was fitted for postYieldRatio {fitted}, not {given}.",
  "fitted-for-clough": "The published correction was fitted for Clough's rule, not the bilinear one.",

  // Curves and spectra in files.
  "curve-unit-unknown": "the {unit:quoted} in its heading {heading:quoted} is not a known unit, and {given} is taken.",
  "curve-unit-not-applied":
    "the {unit} above its heading is not applied; if it should be, put it in the column's heading.",
  "spectrum-not-corrected": "its column yieldCoefficient is taken, and not corrected.",
  "spectrum-mean-assumed": "its column mean is taken to be the yield coefficient.",
  "spectrum-title-damping":
    "its title gives a damping of {titled}, but it is taken to be at {taken}; see --from-damping.",
  "spectrum-column-empty": "its column {name:quoted} is empty, and is left out.",
  "spectrum-line-empty": "line {line} has no value, and is left out.",

  // Capacity and response.
  "curve-offset":
    "The curve starts at {displacement} m with no force, which counts as deformation; if that is the gauge's zero, subtract it.",
  "curve-softens":
    "The curve falls over most of its length, and the check takes it as level. A pier that softens can go much further; try constant-strength with a negative postYieldRatio.",
  "direction-not-used": "One direction goes only to {displacement} m, under half as far as the other, and is not used.",
  "several-crossings": "The demand curve crosses the capacity curve {count} times; the furthest is given.",
  "crossing-beyond-ultimate":
    "The demand curve comes back to the pier's strength at {displacement} m, beyond the ultimate displacement. The verdict counts only the crossings before that displacement.",
  "verdicts-differ":
    "The verdicts differ: by the demand curve the pier is {isSafe?safe|unsafe}, and by its own history {isSafe?unsafe|safe}. A crossing belongs to another period than the pier's.",
  "pushover-assumption": "{assumption}.",
  "response-past-ultimate": "The response passes {displacement:display} m, where a hinge reaches its ultimateRotation.",
  "frame-history-collapses":
    "In its own history the frame collapses at the {part}. This method puts its own rule in place of the frame's; go by frame-history.",
  "frame-history-exceeds":
    "In its own history the frame reaches {peak} m, beyond {isUltimate?its ultimate displacement|all three}. This method puts its own rule in place of the frame's; go by frame-history.",
  "frame-history-failed": "The frame's own history could not be set beside this result: {cause}.",

  // Why an option has no effect.
  "yield-displacement-given": "the yield displacement is given",
  "bilinear-unloading": "the model bilinear unloads at its first slope",
  "curve-of-coefficients": "the curve is of force over weight",
  "spectrum-has-ductility": "the spectrum gives its own",
  "for-curve": "it is for --curve",
  "curve-ends-first":
    "{atHinge?a hinge reaches its ultimateRotation|the force falls to 80% of its peak} first, at {displacement:display} m",
  "no-such-part": "the frame has no such part",
  "parts-have-damping": "parts of the frame have their own, which make it {damping:display}",

  // Each command's assumptions, so that its result is not taken for another's.
  "residual-is-statistical": "This is a statistical estimate, from the residual ratios of many records.",
  "residual-is-no-code-check":
    "It is not the residual displacement check of the Specifications for Highway Bridges, δR = cR (μ − 1)(1 − r) δy, which can give several times as much.",
  "no-crossing":
    "The demand curve does not cross the capacity curve. It first comes down to the pier's strength at {displacement:display} m, beyond the ultimate displacement.",
  "capacity-assumptions":
    "Both rows use a damping of {damping} ({isGiven?from --damping|the default}) and an elastic-perfectly-plastic spring.",
  "response-damping-differs":
    "design response gives other displacements for this frame. It takes a damping of {damping:display} from the soil and the members; --damping sets that here.",
  "response-strength-differs":
    "It also uses the frame's yield point, {yieldCoefficient:display} g, and by default Clough's rule with hardening. Here the strength is that of equal energy.",
  "response-assumptions":
    "The row standard uses the railway standard's damping, {standardDamping:display}. The other two use the structure's, {damping:display}, from its amplitude ratio. The rule is {model}.",
  "capacity-damping-differs":
    "design capacity gives other displacements for this frame. By default it takes a damping of 0.05, with nothing for the soil.",
  "capacity-strength-differs":
    "It also uses an elastic-perfectly-plastic spring, with the strength of equal energy. Here the strength is that of the frame's yield point.",
} as const;
