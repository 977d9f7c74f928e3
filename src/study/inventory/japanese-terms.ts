// The manual's Japanese terms, which are accepted as headings.

import { spellingKey } from "../../files/headed-table/heading.ts";

const TERMS: Readonly<Record<string, readonly string[]>> = {
  period: ["固有周期", "弾性固有周期"],
  damping: ["減衰定数"],
  ductility: ["塑性率"],
  achievedDuctility: ["応答塑性率"],
  yieldCoefficient: ["降伏震度", "所要降伏震度"],
  postYieldRatio: ["二次剛比", "二次剛性比", "2次剛比", "2次剛性比"],
  unloadingExponent: ["除荷剛性低下指数"],
  peakDisplacement: ["最大応答変位"],
  residualDisplacement: ["残留変位"],
  residualRatio: ["残留変位比"],
  equivalentDamping: ["等価減衰定数"],
  amplitudeRatio: ["振幅比"],
};

export const japaneseTermsFor = (names: readonly string[]): string[] =>
  names.flatMap((name) => (Object.hasOwn(TERMS, name) ? TERMS[name] : []));

export function japaneseTerm(heading: string, names: readonly string[]): { name: string } | undefined {
  const name = names.find((each) => Object.hasOwn(TERMS, each) && TERMS[each].includes(spellingKey(heading)));
  return name === undefined ? undefined : { name };
}
