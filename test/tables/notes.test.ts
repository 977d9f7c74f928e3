import { expect, test } from "vitest";
import { hasCode, message, reported, textOf } from "../../src/diagnostics/diagnostic.ts";
import { notes } from "../../src/diagnostics/english/notes.ts";
import { notesIn, noteText } from "../../src/diagnostics/stored.ts";

const values = { count: 1200, rows: 1, terms: 2, table: "t", name: "a", formula: "x", low: 1.5, high: 2, percent: 3 };

test("every note is read back from a cell with its own code, even beside all the others", () => {
  const codes = Object.keys(notes);
  const read = notesIn(noteText(...codes.map((code) => message(code, values))));
  expect(read.map((note) => reported(note).code)).toEqual(codes);
});

test("each note that speaks of the survivors has one of the two codes on which design relies", () => {
  const own = message("survivors-only", { isOwn: true });
  const all = notesIn(noteText(own, ...Object.keys(notes).map((code) => message(code, values))));
  const ofSurvivors = all.filter((note) => hasCode(note, "survivors-only", "survivors-ranked"));
  expect(ofSurvivors).toHaveLength(3);
  expect(ofSurvivors).toEqual(all.filter((note) => textOf(note).includes("survivors")));
});
