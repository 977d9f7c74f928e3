// The fonts, Japanese included, come with the package, so a PNG is the same on every machine.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { crc32 } from "node:zlib";
import { FONT, JAPANESE } from "./text.ts";

const DOTS_PER_INCH = 300;
/** Arimo has Arial's widths. */
const FONTS = [
  "arimo/400Regular/Arimo_400Regular.ttf",
  "arimo/700Bold/Arimo_700Bold.ttf",
  "biz-udpgothic/400Regular/BIZUDPGothic_400Regular.ttf",
  "biz-udpgothic/700Bold/BIZUDPGothic_700Bold.ttf",
];
const AFTER_HEADER = 33;

/** The text chunk that identifies our PNG files. */
export const PNG_MARK = "Software\0quakesweep";

const fileOf = (name: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(name));

async function load() {
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(fileOf("@resvg/resvg-wasm/index_bg.wasm"));
  return { Resvg, fonts: FONTS.map((name) => fileOf(`@expo-google-fonts/${name}`)) };
}

let loaded: ReturnType<typeof load> | undefined;

function chunkOf(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export async function pngOf(svg: string): Promise<Uint8Array> {
  loaded ??= load();
  const { Resvg, fonts } = await loaded;
  // Without these spans, one Japanese letter would put its whole line into the Japanese font.
  const runs = svg
    .replace(FONT, "Arimo")
    .replace(new RegExp(`[${JAPANESE}]+`, "g"), '<tspan font-family="BIZ UDPGothic">$&</tspan>');
  const drawing = new Resvg(runs, {
    fitTo: { mode: "zoom", value: DOTS_PER_INCH / 96 },
    font: { fontBuffers: fonts, defaultFontFamily: "Arimo" },
  });
  const image = drawing.render();
  const png = image.asPng();
  image.free();
  drawing.free();
  const density = Buffer.alloc(9, 1);
  for (const offset of [0, 4]) density.writeUInt32BE(Math.round(DOTS_PER_INCH / 0.0254), offset);
  return Buffer.concat([
    png.subarray(0, AFTER_HEADER),
    chunkOf("pHYs", density),
    chunkOf("tEXt", Buffer.from(PNG_MARK)),
    png.subarray(AFTER_HEADER),
  ]);
}
