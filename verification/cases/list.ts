import type { Group } from "../support/command.ts";
import { buildingPDelta } from "./closed-form/building-p-delta.ts";
import { cantilever } from "./closed-form/cantilever.ts";
import { changPile } from "./closed-form/chang-pile.ts";
import { circularMotion } from "./closed-form/circular-motion.ts";
import { dampingAfterYield } from "./closed-form/damping-after-yield.ts";
import { freeDecay } from "./closed-form/free-decay.ts";
import { harmonicLoad } from "./closed-form/harmonic-load.ts";
import { impulseEnergy } from "./closed-form/impulse-energy.ts";
import { ishigami } from "./closed-form/ishigami.ts";
import { leastSquares } from "./closed-form/least-squares.ts";
import { loopEnergy } from "./closed-form/loop-energy.ts";
import { pDeltaCollapse } from "./closed-form/p-delta-collapse.ts";
import { portalMechanism } from "./closed-form/portal-mechanism.ts";
import { powerLawRisk } from "./closed-form/power-law-risk.ts";
import { sineMeasures } from "./closed-form/sine-measures.ts";
import { stepLoad } from "./closed-form/step-load.ts";
import { stepStrength } from "./closed-form/step-strength.ts";
import { strengthRatio } from "./closed-form/strength-ratio.ts";
import { twoStripes } from "./closed-form/two-stripes.ts";
import { uniformBuilding } from "./closed-form/uniform-building.ts";
import { innerLoops } from "./internal/inner-loops.ts";
import { secondIntegrator } from "./internal/second-integrator.ts";
import { hoshikumaResidual } from "./papers/hoshikuma-residual.ts";
import { iemuraCapacity } from "./papers/iemura-capacity.ts";
import { ishikawaDamping } from "./papers/ishikawa-damping.ts";
import { ishikawaIdentification } from "./papers/ishikawa-identification.ts";
import { ohiImpulse } from "./papers/ohi-impulse.ts";
import { tanakaCorrection } from "./papers/tanaka-correction.ts";
import { bridgePushovers } from "./programs/bridge-pushovers.ts";
import { bridges } from "./programs/bridges.ts";
import { collapseIntensities } from "./programs/collapse-intensities.ts";
import { forcePaths } from "./programs/force-paths.ts";
import { frames } from "./programs/frames.ts";
import { oscillators } from "./programs/oscillators.ts";
import { regressions } from "./programs/regressions.ts";
import { requiredStrengths } from "./programs/required-strengths.ts";
import { shearBuilding } from "./programs/shear-building.ts";
import { bakerFragility } from "./textbook/baker-fragility.ts";
import { batheWilson } from "./textbook/bathe-wilson.ts";
import { chopraPulse } from "./textbook/chopra-pulse.ts";
import { sevenStorey } from "./textbook/seven-storey.ts";
import { threeSprings } from "./textbook/three-springs.ts";

export const GROUPS: readonly Group[] = [
  {
    title: "Closed forms",
    folder: "closed-form",
    cases: [
      stepLoad,
      freeDecay,
      harmonicLoad,
      impulseEnergy,
      dampingAfterYield,
      loopEnergy,
      strengthRatio,
      stepStrength,
      pDeltaCollapse,
      uniformBuilding,
      buildingPDelta,
      cantilever,
      portalMechanism,
      changPile,
      sineMeasures,
      circularMotion,
      leastSquares,
      twoStripes,
      powerLawRisk,
      ishigami,
    ],
  },
  {
    title: "Textbook values",
    folder: "textbook",
    cases: [chopraPulse, threeSprings, batheWilson, sevenStorey, bakerFragility],
  },
  {
    title: "The five papers",
    folder: "papers",
    cases: [hoshikumaResidual, tanakaCorrection, iemuraCapacity, ishikawaDamping, ishikawaIdentification, ohiImpulse],
  },
  {
    title: "OpenSees and asva",
    folder: "programs",
    cases: [
      forcePaths,
      oscillators,
      requiredStrengths,
      collapseIntensities,
      shearBuilding,
      frames,
      bridges,
      bridgePushovers,
    ],
  },
  { title: "R", folder: "programs", cases: [regressions] },
  { title: "With no outside value", folder: "internal", cases: [innerLoops, secondIntegrator] },
];
