// Where, at strengths above a root, the curve may reach the target although the survey does not. The more the survey
// has been out, the more places are in doubt.

import type { Findings, Known } from "./findings.ts";

/** The survey may be too low by this share, and by so many times its worst error. */
const DOUBT = { least: 0.02, errors: 2 };
/** On a slope, a history answers for so many places. */
const VOUCHES_FOR = 3;
/** The top of a hump may lie this share of a cell, 1% in strength, from the survey's, and be this much higher. */
const TOP = { shift: 1 / 9, rise: 0.002 };
/** A gap between two tries, in places, is looked into if a slope that is this much steeper would reach the target. */
const GAP = { least: 0.3, most: 1.2, steeper: 1.2 };

function addUntried(place: number, short: readonly Known[], places: number[]): void {
  if (!places.includes(place) && !short.some((known) => Math.abs(known.place - place) < 0.2)) places.push(place);
}

/** Beside a top that has been tried. `fall` is the share by which the survey drops from there in one place. */
function addBesideTop(findings: Findings, top: Known, fall: number, root: number, places: number[]): void {
  const { survey, target, short } = findings;
  const foreseen = survey.at(top.place);
  const error = foreseen === Infinity ? 1 : Math.abs(top.correction - 1);
  const height = error > DOUBT.least ? Math.max(top.ductility, foreseen) : top.ductility;
  if (height * (1 + TOP.rise + fall + error) < target) return;
  const reach = Math.ceil(survey.cell * TOP.shift);
  for (let place = Math.max(1, top.place - reach); place <= top.place + reach && place < root; place++)
    addUntried(place, short, places);
}

/** The survey's tops, and its slopes, that come within doubt of the target. */
function addNearMisses(findings: Findings, root: number, places: number[]): void {
  const { survey, target, short, from } = findings;
  const doubt = 1 + DOUBT.least + DOUBT.errors * findings.worstError;
  let place = Math.max(1, from);
  let here = survey.at(from);
  let after = survey.at(place);
  for (let index = 0, last = -Infinity; place < root - 1; place++) {
    const before = here;
    here = after;
    after = survey.at(place + 1);
    const isTop = here >= before && here >= after;
    const fall = isTop && here < Infinity ? 1 - Math.min(before, after) / here : 0;
    if (here * (doubt + fall) < target) continue;
    while (index < short.length && short[index].place < place) last = Math.max(last, short[index++].place);
    const next = Math.min(root, short[index]?.place ?? root);
    if (next === place) {
      if (isTop) addBesideTop(findings, short[index], fall, root, places);
    } else if ((isTop || Math.min(place - last, next - place) >= VOUCHES_FOR) && !places.includes(place)) {
      places.push(place);
      last = place;
    }
  }
}

/** Even places, wherever the survey is near the target. */
function addSpotChecks({ survey, target, short, from }: Findings, root: number, places: number[]): void {
  const half = survey.cell >> 1;
  for (let place = half * (1 + Math.floor(from / half)); place < root - VOUCHES_FOR; place += half) {
    if (survey.at(place) < survey.fineness.near * target) continue;
    const isNear = (other: number): boolean => Math.abs(other - place) < VOUCHES_FOR;
    if (!places.some(isNear) && !short.some((known) => isNear(known.place))) places.push(place);
  }
}

/** The rise in one place up to a try, coming from the side that `away` points to. */
function riseTo({ survey }: Findings, known: Known, outer: Known | undefined, away: number): number {
  const distance = outer ? Math.abs(outer.place - known.place) : Infinity;
  if (outer && distance <= GAP.most) return (known.ductility - outer.ductility) / distance;
  return known.ductility - known.correction * survey.around(Math.max(0, known.place + away));
}

/** A curve with a corner or a leap can pass the target between two tries that both fall short. */
function addGaps(findings: Findings, root: number, places: number[]): void {
  const { target, short } = findings;
  for (let i = 0; i + 1 < short.length && short[i + 1].place < root - 1; i++) {
    const [strong, weak] = [short[i], short[i + 1]];
    const width = weak.place - strong.place;
    if (width < GAP.least || width > GAP.most) continue;
    const highest = Math.max(
      strong.ductility + GAP.steeper * width * riseTo(findings, strong, short[i - 1], -1),
      weak.ductility + GAP.steeper * width * riseTo(findings, weak, short[i + 2], 1),
    );
    if (highest >= target) places.push(strong.place + width / 2);
  }
}

/** The places to try next, of those that are stronger than `root`. */
export function doubtsOf(findings: Findings, root: number): number[] {
  const places: number[] = [];
  addNearMisses(findings, root, places);
  if (findings.survey.fineness.isSpotChecked) addSpotChecks(findings, root, places);
  addGaps(findings, root, places);
  return places;
}
