// The largest strength that reaches a ductility. A survey says where that may be, and the solver's histories decide.

import { groupBy, unique } from "../../common/collections.ts";
import { ductilityOf, type Solver, type Trial } from "../sdof/oscillator.ts";
import { doubtsOf } from "./doubts.ts";
import { Findings } from "./findings.ts";
import { type Screen, Survey } from "./survey.ts";
import { type Root, startsOf, type Target } from "./targets.ts";

/** A target, with what it shares with the others of its oscillator. */
interface Aim {
  readonly survey: Survey;
  readonly elasticForce: number;
  readonly ductility: number;
}

const isFirstYield = ({ survey, ductility }: Aim): boolean => ductility === 1 && survey.startsAtYield;

function cellsFor(survey: Survey, aims: readonly Aim[]): number[] {
  const cells = new Set<number>();
  for (const { ductility } of aims) {
    const last = survey.pilotAt(ductility);
    if (last > 0) for (let cell = survey.firstCellNear(ductility); cell < last; cell++) cells.add(cell);
  }
  return [...cells];
}

/** Screens together all that the searches for these ductilities are likely to ask of their surveys. */
function cover(screen: Screen, aims: readonly Aim[]): void {
  const wanted = groupBy(aims, ({ survey }) => survey);
  const surveys = [...wanted.keys()];
  const largest = [...wanted.values()].map((each) =>
    each.reduce((most, { ductility }) => Math.max(most, ductility), 0),
  );
  for (;;) {
    const pilots = surveys.flatMap((survey, i) => survey.pilotsFor(largest[i]) ?? []);
    if (pilots.length === 0) break;
    screen.look(pilots);
  }
  const cells = [...wanted].map(([survey, own]) => cellsFor(survey, own));
  const looks = surveys.map((survey, i) => survey.lookInto(cells[i]));
  screen.look(looks);
  for (let i = 0; i < surveys.length; i++) surveys[i].note(cells[i], looks[i]);
}

/** Advances all searches in rounds, so that the solver gets many histories at once. */
function settle(solver: Solver, searches: readonly Findings[]): void {
  for (let open = searches; open.length > 0; ) {
    const trials: Trial[] = [];
    const places: number[] = [];
    const askers: Findings[] = [];
    open = open.filter((findings) => {
      const closer = findings.closer();
      const asked = doubtsOf(findings, closer ?? findings.reaching?.place ?? 0);
      if (closer !== undefined) asked.push(closer);
      for (const place of asked) {
        trials.push(findings.survey.trialAt(place));
        places.push(place);
        askers.push(findings);
      }
      return asked.length > 0;
    });
    const peaks = solver.peaks(trials);
    for (let i = 0; i < trials.length; i++) askers[i].learn(places[i], ductilityOf(trials[i], peaks[i]));
  }
}

/** The largest strength that reaches each target. A result never depends on which other targets are asked for. */
export function requiredStrengths(solver: Solver, screen: Screen, targets: readonly Target[]): Root[] {
  const oscillators = unique(targets.map(({ oscillator }) => oscillator));
  const { elasticForces, starts } = startsOf(solver, oscillators);
  const surveys = oscillators.map((each, i) => new Survey(screen, each, starts[i]));
  const indexOf = new Map(oscillators.map((each, i) => [each, i]));
  const aims = targets.map(({ oscillator, ductility }): Aim => {
    const index = indexOf.get(oscillator) as number;
    return { survey: surveys[index], elasticForce: elasticForces[index], ductility };
  });
  cover(
    screen,
    aims.filter((aim) => !isFirstYield(aim)),
  );

  const searches = aims.map((aim) =>
    isFirstYield(aim) || aim.survey.pilotAt(aim.ductility) === 0 ? undefined : new Findings(aim.survey, aim.ductility),
  );
  settle(
    solver,
    searches.filter((each) => each !== undefined),
  );
  return aims.map((aim, i) => {
    const { survey, elasticForce } = aim;
    const root = isFirstYield(aim) ? { place: 0, ductility: 1 } : searches[i]?.reaching;
    return {
      elasticForce,
      found: root && { yieldForce: survey.strengthAt(root.place), ductility: root.ductility },
      rival: () => searches[i]?.rival(),
    };
  });
}
