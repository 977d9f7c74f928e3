// What `inspect` writes for a frame.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { replayHistory } from "../../src/analyses/frame/history-replay.ts";
import { replayPushover } from "../../src/analyses/frame/pushover-replay.ts";
import { Steps } from "../../src/analyses/frame/replay/steps.ts";
import { renderFrame } from "../../src/charts/frame/page.ts";
import { shapeOf } from "../../src/charts/frame/shape.ts";
import { collected } from "../../src/common/row-stream.ts";
import { dynamicsOf } from "../../src/structures/frame/history/dynamics.ts";
import { valueAt } from "../../src/structures/frame/linear-form.ts";
import { frameSchema } from "../../src/structures/frame/schema.ts";
import { BRIDGES } from "../../verification/support/bridges.ts";
import { cli, cliJson } from "../support/cli.ts";
import { column, frameOf } from "../support/frames.ts";
import { noise, recordFolder, scratch } from "../support/scratch.ts";

const pushed = (model) => replayPushover(frameSchema.parse(model), frameOf(model));
const shaken = (model, scale) =>
  replayHistory(frameSchema.parse(model), dynamicsOf(frameOf(model)), noise(1), { scale });
const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

/** Two columns of 4 m under a rigid beam, each hinged at both ends. The mass is 100 t. */
function portal(left, right) {
  const member = (n, yieldMoment) => ({
    from: `base${n}`,
    to: `top${n}`,
    E: 1e10,
    A: 1,
    I: 0.01,
    hinge: { yieldMoment },
  });
  return {
    nodes: {
      base1: { x: 0, y: 0, fix: true },
      base2: { x: 6, y: 0, fix: true },
      top1: { x: 0, y: 4, massX: 1e5, fix: ["y", "rotation"] },
      top2: { x: 6, y: 4 },
    },
    members: [member(1, left), member(2, right)],
    rigid: [["top1", "top2"]],
    top: "top1",
  };
}

test("a portal's hinges are ordered as by hand, even if they yield in one step", () => {
  const { tables, drawings } = pushed(portal(4.04e5, 4e5));
  // A column yields at M L² / 6EI, plus what its hinges of 1000 EI/L add. Its shear is then 2M/L.
  const at = (moment) => expect.closeTo(((moment * 16) / 6e8) * 1.006, 5);
  const under = (...moments) => expect.closeTo((moments[0] + moments[1]) / 2 / (1e5 * 9.80665), 4);
  const row = (order, node, n, displacement, coefficient) => {
    const part = `hinge at ${node}${n} of the member from base${n} to top${n}`;
    return { order, kind: "hinge", part, displacement, coefficient };
  };
  expect(tables.yielding).toEqual([
    ...["base", "top"].map((node) => row(1, node, 2, at(4e5), under(4e5, 4e5))),
    ...["base", "top"].map((node) => row(2, node, 1, at(4.04e5), under(4e5, 4.04e5))),
  ]);
  expect(textsOf(renderFrame(drawings.deformed())).slice(3, 7)).toEqual(["1", "1", "2", "2"]);
  expect(drawings.loop().title).toMatch(/member from base2 to top2$/);
});

test.each([
  ["from", { from: "base", to: "top", rigidEnds: [1, 0] }, (height) => height],
  ["to", { from: "top", to: "base", rigidEnds: [0, 1] }, (height) => 5 - height],
])("a cantilever is drawn with its cubic, its rigid end and the turn of its hinge at %s", (at, member, distanceAt) => {
  const model = column({ ...member, hinge: { at, stiffness: 1e9, yieldMoment: 4e5 } });
  const { frame, displacements } = pushed(model).drawings.deformed();
  // The force is 400 kN m over 4 m, and bends the member by P s² (3L − s) / 6EI.
  const bending = (s) => (1e5 * s * s * (12 - s)) / 6e9;
  const turn = (valueAt(frame.top, displacements) - bending(4)) / 4;
  const [shape] = shapeOf(frame, displacements).members;
  expect(turn).toBeGreaterThan(0.004);
  expect(shape.at(distanceAt(0.5)).dx).toBeCloseTo(0, 12);
  for (const s of [1, 2, 3]) expect(shape.at(distanceAt(1 + s)).dx).toBeCloseTo(turn * s + bending(s), 8);
});

test("the stated magnification and the scale bar are those of the drawing", () => {
  const drawing = pushed(column({ hinge: { at: "from", yieldMoment: 4e5 } })).drawings.deformed();
  const svg = renderFrame(drawing);
  const [, times] = /drawn (\d+) times/.exec(textsOf(svg).join(" "));
  const [, pixels, metres] = /v4h([\d.]+)v-4.*?>([\d.]+) m</.exec(svg);
  const [, x, y] = /translate\(([\d.]+) -([\d.]+)\)"><circle r="5.5"/.exec(svg);
  expect((y * metres) / pixels).toBeCloseTo(5, 2);
  expect((x * metres) / pixels / times).toBeCloseTo(valueAt(drawing.frame.top, drawing.displacements), 4);
});

test("a gap is drawn as it acts, whichever way round its nodes are", () => {
  const legendOf = (from, to) => {
    const model = { ...BRIDGES.d3, links: [{ from, to, direction: "x", stiffness: 5e8, gap: -0.04 }] };
    const svg = renderFrame({ title: "", model: frameSchema.parse(model), frame: frameOf(model) });
    return textsOf(svg).filter((text) => text.startsWith("Link"));
  };
  expect(legendOf("deck1", "deck2")).toEqual(["Link: gap that closes"]);
  expect(legendOf("deck2", "deck1")).toEqual(["Link: restrainer with slack"]);
});

test("a history is drawn at its peak, and a hinge's time is when its loop first reaches yield", () => {
  const { tables, drawings, replayed } = shaken(BRIDGES.b4, 4);
  const { frame, displacements } = drawings.deformed();
  expect(Math.abs(valueAt(frame.top, displacements))).toBeCloseTo(replayed.peakDisplacement, 12);
  const rotation = tables.loops.columns.indexOf("deformation_base_left");
  const [time] = collected(tables.loops.rows).find((row) => Math.abs(row[rotation]) >= 6e5 / 5e8);
  expect(tables.yielding.find(({ part }) => part.endsWith("base_left")).time).toBe(time);
  expect(tables.loops.columns.slice(-4).join()).toBe(
    "deformationFrom_beam,forceFrom_beam,deformationTo_beam,forceTo_beam",
  );
  expect(shaken(BRIDGES.b4, 0.01).tables.yielding).toMatchObject({
    columns: ["order", "kind", "part", "time"],
    length: 0,
  });
});

test.each([1000, 30, 10])("steps are the same if only %i values may be kept", (most) => {
  const columns = [1, 2, 3, 4, 5].map((n) => ({ name: `c${n}`, read: (step) => n * step }));
  const states = [...new Array(10).keys()];
  const steps = new Steps((visit) => states.map(visit), 10, columns, most);
  for (const i of [3, 0, 1])
    expect(collected(steps.line(columns[i], columns[i + 1]))).toEqual(
      states.map((s) => ({ x: (i + 1) * s, y: (i + 2) * s })),
    );
  expect(collected(steps.table(columns).rows)[2]).toEqual([2, 4, 6, 8, 10]);
});

test("inspect gives each part of any name its own loop, which has the stored peaks", async () => {
  const [deck, long] = ['<b>&"桁', "支".repeat(100)];
  const link = (name, more) => ({ name, from: "ground", to: deck, direction: "x", ...more });
  const links = [
    link("a", { stiffness: 1e7, yieldForce: 5e4 }),
    link("A", { dashpot: 1e5, velocityExponent: 0.5 }),
    link(long, { stiffness: 1e7, gap: -0.005 }),
    link(`${long}2`, { stiffness: 1e6 }),
  ];
  const nodes = { ground: { x: 0, y: 0, fix: true }, [deck]: { x: 0, y: 0, massX: 1e5, fix: ["y", "rotation"] } };
  const study = { analysis: "frame-history", records: recordFolder(1), structure: { nodes, links, top: deck } };
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  expect(await cli(["run", "s.json", "--out", "run"], { cwd })).toMatchObject({ code: 0 });
  const { case: stored, replayed } = await cliJson(["inspect", "run", "--row", 1, "--out", "out"], { cwd });
  const read = (name) => readFileSync(join(cwd, "out", name), "utf8");

  const loops = ["A~2", "a", long.slice(0, 40), `${long.slice(0, 40)}~2`].map((stem) => `loop-${stem}.svg`);
  const others = "deformed.svg history.csv history.svg loops.csv mode-1.svg model.svg yielding.csv".split(" ");
  expect(readdirSync(join(cwd, "out")).sort()).toEqual([...loops, ...others].sort());
  const [heading, ...rows] = read("loops.csv")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const peakOf = (name) => Math.max(...rows.map((row) => Math.abs(row[heading.indexOf(name)])));
  for (const { name } of links) {
    expect(peakOf(`deformation_${name}`) / stored[`peak_${name}`]).toBeCloseTo(1, 9);
    expect(peakOf(`force_${name}`) / stored[`force_${name}`]).toBeCloseTo(1, 9);
    expect(replayed[`residual_${name}`]).toBe(stored[`residual_${name}`]);
  }
  expect(read("model.svg")).toContain("&#60;b&#62;&#38;&#34;桁");
  for (const name of ["model.svg", "mode-1.svg", "deformed.svg"]) expect(read(name)).not.toMatch(/<b>|NaN|Infinity/);
});
