/** Of buildings, frames and identification. */
export const structures = {
  // The parts of a structure.
  "frame-member": "member from {from} to {to}",
  "frame-named-member": "member {name}",
  "frame-hinge": "hinge at {node} of the {member}",
  "frame-spring": "{direction} spring at {node}",
  "frame-named-spring": "spring {name}",
  "frame-link": "{direction} link from {from} to {to}",
  "frame-ground-link": "{direction} link from {from} to the ground",
  "frame-named-link": "link {name}",
  "frame-rigid-body": "rigid part at {node}",
  "hinge-yields": "yields",
  "hinge-reaches-ultimate": "reaches its ultimateRotation",
  "frame-footing": "footing",
  "frame-soil": "soil",
  "of-hinge": " of the hinge of the member from {from} to {to}",
  "of-spring": " of the {direction} spring at {node}",
  "of-link": " of the {link}",
  "of-storey": " of storey {storey}",
  "of-brace": " of the brace of storey {storey}",

  // Why a parameter has no effect.
  "for-impulse": "it is for the loading impulse",
  "for-earthquake": "it is for the loading earthquake",
  "for-time-histories": "it is for the loadings impulse and earthquake",
  "starts-from-rest": "the loading earthquake starts from rest",
  "for-initial-velocity": "it multiplies initialVelocity; to scale a record, use intensity",
  "record-not-scaled":
    "it scales the record, which only the loading earthquake, or initialVelocity sv or energy, reads",
  "damping-not-read": "it is for an earthquake on a structure without rayleigh, and for a record's sv or energy",
  "records-not-read":
    "no loading reads them, so each gives the same rows; use the loading earthquake, or initialVelocity sv",
  "impulse-undamped": "it is for the loading earthquake, and an impulse is undamped",
  "no-soil": "the frame has no springs or piles",
  "no-members": "the frame has no members",
  "soil-has-damping": "the frame has no soil without a damping of its own",
  "members-have-damping": "the frame has no member without a damping of its own",
  "pushover-is-static": "a pushover is static",
  "for-frame-history": "it is for frame-history, and modalDamping comes from the parts",
  "for-frame-pushover": "it is for frame-pushover",
  "no-gravity": "the frame has no gravity; add gravity: true",
  "for-microtremor": "it is for microtremor, and the method is impact",
  "file-has-step": "the file's own step of {dt} s is used",

  "stated-step": "step {step}",
  "step-in-seconds": "{seconds} s",
  "building-uncracked":
    "period1 and the other modes are those before cracking. An oscillator's period, and damping here as there, refer to the secant at yield.",
  "frame-uncracked":
    "period is that before cracking. A pushover's period, and an oscillator's, refer to the secant at yield.",
  "elastic-hinge":
    "The model{hinge} is elastic, so it never yields; a pushover's yield point is where it reaches yieldMoment.",
  "tiny-post-yield-ratio":
    "postYieldRatio{hinge} refers to the member's stiffness. To refer it to the hinge's own, give that as stiffness.",
  "hinge-too-stiff":
    "postYieldRatio{hinge} refers to the hinge's own stiffness, which is so high that the member hardly yields, or collapses at once. Leave stiffness out to refer it to the member.",
  "heavy-member":
    "massPerLength of the member from {from} to {to} is much of the frame's mass, and is lumped at its ends, which lengthens the period; divide the member.",
  "coarse-pile": "segments {segments} is too few for the pile under {head} to bend truly; leave it out.",
  "spring-on-support": "springs: the {direction} spring at {node} has no effect: that node is fixed.",
  "spring-never-yields": "{key}{spring} has no effect: it has no yieldForce.",
  "tie-on-support": "sameX of node {node} has no effect: that node is fixed.",
  "load-on-support": "load of node {node} goes straight into its support, yet counts in the pushover's coefficient.",
  "weight-on-support":
    "The weight of node {node} goes straight into its own support, and so loads no pier. Give its mass as massX, and add its weight to the node below.",
  "sags-under-weight":
    "Under the weights alone, the {part} deforms by {size} m. Check the unit of its stiffness, which is N/m.",
  "moves-under-weight":
    "Under the weights alone, node {node} moves by {size} m. Check the units of E, A and I, and the supports.",
  "turns-under-weight":
    "Under the weights alone, node {node} turns by {size} rad. Check the supports, and the units of the stiffnesses.",
  "gap-reversed":
    "The {link} runs from right to left, or downwards, so a negative gap acts when its nodes move apart. Exchange from and to. A contact then has a negative gap, and a restrainer a positive one.",
  "member-without-results": "The member {name} has no hinge, so its name adds no results.",
  "rayleigh-overrides":
    "rayleigh damps the history. soilDamping, memberDamping and the parts' own damping enter only the three simplified displacements, if the frame has those.",
  "fit-with-yielding-links":
    "The fitted Rayleigh damping acts on the masses, even after a link has yielded. That damps an isolated deck too much, so its results may be too low. Write rayleigh: by-part, or state a rayleigh with a mass of 0.",
  "design-with-links":
    "This method replaces the frame by one oscillator, which cannot represent its links. The yield point may be that of a bearing, and dampers are left out; go by frame-history.",

  "clipped-channel": "The top stays at its peak for several samples, so it may be clipped, and the damping too low.",
  "poor-modal-fit":
    "One oscillator explains only {r2:percent} of the measurement; look at the plot, and narrow the band.",
  "unresolved-peak":
    "The peak is narrower than four frequency steps, so the damping reads high; measure for longer, or use a longer window.",
} as const;

/** The reasons of their cases. */
export const structureReasons = {
  "storey-collapsed": "storey {storey} lost all its strength",
  "srss-past-collapse": "SRSS is elastic, and its drift of storey {storey} is past that storey's collapse",
  "brace-broke": "a brace broke and its share of the damping stayed, so the drifts after that may be low",
  "no-such-mode": "the frame has no horizontal mode {mode}",
  "mode-skipped": "a longer mode of {period} s moves under 1% of the mass sideways, and is not counted",
  "amplitude-ratio-outside": "amplitudeRatio is outside 0 to 1, where the shortcut does not hold",
  "soil-yields-first": "no hinge yields first, so the yield point is where the curve's slope falls to a fifth",
  "smooth-hinge":
    "a smooth hinge has no corner, so the yield point is where it reaches its yield rotation, short of its yieldMoment",
  "no-footing": "the model names no footing, so amplitudeRatio is the horizontal soil's share of the strain energy",
  "part-fails-early": "the {part} fails at {displacement:display} m, before any ultimateRotation",
  "part-collapsed": "the {part} lost all its strength",
  "frame-fell": "the {part} fell over by P–Δ",
  "plain-solver-used": "the fast solver could not finish this history, so the slower plain solver solved it",
  "push-ends-before-hinges":
    "the pushover ends at {displacement:display} m, before any hinge {limit}; to push further, give a pushoverPath",

  "strength-lost-early": "the frame has no strength left at {displacement:display} m, before any ultimateRotation",
  "push-unstable": "the pushover ends at {displacement} m, where the frame cannot be held in equilibrium",
  "path-ends-at-failure": "the pushoverPath ends at {displacement} m, where the {part} loses all its strength",
  "path-past-ultimate":
    "the {part} passes its ultimateRotation at {displacement} m of the pushoverPath, and is kept at full strength",
  "past-ultimate-rotation": "the {part} passed its ultimateRotation {ratio} times over, and was kept at full strength",
  "rayleigh-misfit": "Rayleigh damping gives the mode of {period} s a damping of {given}, not its own {own}",
  "part-overdamped":
    "the mode of {period} s loads the {part}, and gets a damping of {given}, not its own {own}, so that part's results may be too low; state a rayleigh of mass 0 and stiffness {stiffness}",
  "link-overdamped":
    "the mode of {period} s loads the {part}, whose damping ratio holds at the leading mode and gives this one {given}, so that link's results may be too low; give it a dashpot of {dashpot} instead",
  "frame-softens": "the frame softens after yield, and the three simplified displacements take it to harden",
  "loop-replaced": "the three simplified displacements take the railway standard's loop in place of {model}",
  "correction-extrapolated": "for correctedDisplacement, {name} {value} is outside the fitted range, {low} to {high}",
  "no-yield-point": "no period or yield point: {cause}",
  "no-simplified-result": "no simplified result: {cause}",
} as const;
