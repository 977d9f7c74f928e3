// Writes 60 synthetic records into made-up/, and their flatfile as flatfile.csv. They are not for design.
// Six records of like magnitude are called one earthquake. They share a made-up factor, and are scaled to made-up distances.

import { writeFileSync } from "node:fs";
import { exportRecords, readRecords } from "quakesweep";

const FACTORS = [1.3, 0.7, 1, 1.6, 0.8, 0.6, 1.2, 0.9, 1.5, 0.75];
const DISTANCES = [1, 4, 10, 20, 45, 100];

const suite = (await readRecords("synthetic:residual")).toSorted((a, b) => a.magnitude - b.magnitude);
const rows = ["record,event,magnitude,distance (km),groundType,Rjb (km),mechanism"];
const motions = FACTORS.flatMap((factor, quake) =>
  suite.slice(6 * quake, 6 * quake + 6).map((record, station, [{ magnitude }]) => {
    const [event, rjb] = [`quake${quake + 1}`, DISTANCES[station] + quake];
    const id = `${event}-station${station + 1}`;
    rows.push([id, event, magnitude.toFixed(1), rjb + 6, record.groundType, rjb, quake % 3 ? "SS" : "RV"].join());
    const scale = (0.4 * factor * record.distance) / Math.hypot(rjb, 8);
    return { id, dt: record.dt, acceleration: record.acceleration.map((value) => scale * value), synthetic: true };
  }),
);
await exportRecords(motions, "made-up");
writeFileSync("flatfile.csv", `${rows.join("\n")}\n`);
