import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { columnOf, columnsLike } from "../../files/number-table/columns.ts";
import { type Warn, withTableFile } from "../../files/number-table/table-file.ts";
import { sizeIn, splitUnit, toSi } from "../../files/si.ts";
import { timeColumns } from "../../motion/formats/table/time.ts";
import { rowsText, stepIn } from "../../motion/formats/table/titles.ts";
import { unitIn } from "../../motion/reading/units.ts";
import type { Channels } from "./channels.ts";

const HEADINGS = { top: /top|天端/i, ground: /ground|free|地盤|地表/i, base: /base|foot|bottom|下端|基部/i };

/** Each channel's column, by heading or by number from 1. */
export type ChannelOptions = Partial<Record<keyof typeof HEADINGS, string>> & { readonly dt?: number };

/** The factors that convert each channel to the first one's unit. */
function unitFactors(labels: readonly string[]): number[] {
  const units = labels.map(unitIn);
  if (units.every((unit) => unit !== undefined)) return units.map((unit) => unit / units[0]);
  const brackets = labels.flatMap((label) => splitUnit(label).bracket ?? []);
  const stated = unique(brackets.filter((each) => toSi(each) || /^[mμ]?V$/.test(each)));
  if (stated.some((each) => each !== stated[0] && sizeIn(each, stated[0]) !== 1))
    throw new InputError(`its channels are in ${stated.join(" and ")}; give them all in one unit`);
  return labels.map(() => 1);
}

/** Measurements in columns of one file. Any unit serves, if it is the same for all or is one of acceleration. */
export function readChannels(path: string, options: ChannelOptions, warn?: Warn): Promise<Channels> {
  return withTableFile(path, warn, (table) => {
    const time = timeColumns(table);
    const names = table.places.map((_, i) => table.labels?.[i].replace(/\s*[([].*/, "") ?? String(i + 1));
    const channels = [...names.keys()].filter((index) => !time.indices.includes(index));
    const choices = channels.map((index) => names[index]).join(", ");
    const indexOf = (role: keyof typeof HEADINGS): number | undefined => {
      const wanted = options[role];
      const likely = columnsLike(table, HEADINGS[role]);
      if (wanted === undefined && likely.length <= 1)
        return likely[0] ?? (role === "top" && channels.length === 1 ? channels[0] : undefined);
      const exact = names.indexOf(wanted ?? "");
      const alike = channels.filter((each) => names[each].toLowerCase() === wanted?.toLowerCase());
      const index = exact >= 0 ? exact : alike.length === 1 ? alike[0] : Number(wanted) - 1;
      if (channels.includes(index)) return index;
      throw new InputError(`say which column is the ${role} with --${role}; choose from ${choices}`);
    };
    const indices = [indexOf("top"), indexOf("ground"), indexOf("base")];
    const used = indices.filter((index) => index !== undefined);
    if (indices[0] === undefined)
      throw new InputError(`say which column is the pier's top with --top; choose from ${choices}`);
    if (new Set(used).size < used.length)
      throw new InputError("one column cannot be two channels; check --top, --ground and --base");
    const steps = unique(used.map(time.stepOf));
    if (steps.length > 1)
      throw new InputError(`its channels have the time steps ${steps.join(" and ")} s; resample them to one`);
    const dt = steps[0] ?? stepIn(rowsText(table.heading), options.dt) ?? options.dt;
    if (!(dt && dt > 0)) throw new InputError("it gives no time step; state it with --dt");
    const factors = unitFactors(used.map((index) => table.labels?.[index] ?? ""));
    const valuesAt = (index: number): Float64Array =>
      Float64Array.from(columnOf(table, index), (value) => value * factors[used.indexOf(index)]);
    const top = valuesAt(indices[0]);
    const [ground, base] = indices.slice(1).map((index) => (index === undefined ? undefined : valuesAt(index)));
    return { dt, top, ground, base };
  });
}
