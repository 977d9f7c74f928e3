import { warning } from "../../diagnostics/diagnostic.ts";
import { parseNumber } from "../../files/text/number.ts";
import { structureIn } from "../reading/sensor.ts";
import { unitIn } from "../reading/units.ts";
import { downloadAgain, type Format, findLine, parseSample } from "./format.ts";
import { dateIn, distanceBetween, Header, headerOf, isoDate, parseCoordinates } from "./header.ts";

const RULE = /^-{5,}\+/;
const FIELD_WIDTH = 10;
/** For a sensor on a dam or in a building, the header's soil line names the structure instead. */
const SOIL = /\b(?:roca|suelo|terreno|arcill|arena|limo|grava|aluvi|sediment|granit|basalt|caliza|toba|campo libre)/i;

/** A field's value for each channel, from lines such as "ORIENTACION C1-C6 : /V/N90E/N00E". */
const perChannel = (header: Header, name: string): string[] =>
  [...header.text.matchAll(new RegExp(`^${name}[^:\\n]*: */(.*)`, "gm"))].flatMap(([, list]) =>
    list.split("/").map((each) => each.trim()),
  );

/** As 1990/01/02, 02/ENE/90 or "2 de Enero de 1990". */
function parseDate(text: string): string | undefined {
  const [, day, month, year] = /\b(\d\d?)(?:[/-]| de | )([a-z]{3,10})(?:[/-]| del? | )(\d{4}|\d\d)\b/i.exec(text) ?? [];
  return year ? isoDate(year, month, day) : dateIn(text);
}

/** Mw, or else the largest, since the other scales saturate in a large earthquake. */
function magnitudeOf(magnitudes: Header): number | undefined {
  const all = [...magnitudes.text.matchAll(/=\s*(\d(?:\.\d+)?)/g)].map(([, value]) => Number(value));
  return magnitudes.number(/Mw=\s*([\d.]+)/i) ?? (Math.max(0, ...all) || undefined);
}

/** Latitude and longitude are on two lines. */
function coordinatesOf(header: Header, name: string): number[] {
  const two = new RegExp(`^COORDENADAS ${name}.*\\n.*`, "m").exec(header.text)?.[0];
  return parseCoordinates(two?.replace(/LAT\.|LONG\.|[:\s]/g, "").replace(/(?<=\d[NS])/, " "));
}

/** A channel may end before the others, and leave its column blank. */
function columnsOf(lines: readonly string[], from: number, count: number, width: number): number[][] {
  const columns = Array.from({ length: count }, (): number[] => []);
  for (let index = from; index < lines.length; index++) {
    const spaced = lines[index].trim().split(/\s+/, count + 1);
    for (const [i, column] of columns.entries()) {
      const cell = spaced.length === count ? spaced[i] : lines[index].slice(i * width, (i + 1) * width).trim();
      if (cell !== "") column.push(parseSample(cell, index));
    }
  }
  return columns;
}

/** Mexico's Archivo Estándar de Aceleración, version 2. */
export const asa: Format = {
  name: "UNAM ASA",
  hasColumns: true,
  matches: (head) => /^ARCHIVO EST.NDAR DE ACELERACI.N/m.test(head),
  read(lines) {
    const data = findLine(lines, /^DATOS DE ACELERACI.N/, 0);
    const body = findLine(lines, RULE, findLine(lines, RULE, data) + 1) + 1;
    const header = headerOf(lines, 0, data);
    const components = perChannel(header, "ORIENTACI.N").filter(Boolean);
    if (body > lines.length || components.length === 0 || components.length > 12)
      throw downloadAgain("its header gives no channels, or no data follow it");
    const [steps, rates, counts] = ["INTERVALO DE MUESTREO", "VEL\\. DE MUESTREO", "NUM\\. TOTAL DE MUESTRAS"].map(
      (name) => perChannel(header, name).map(parseNumber),
    );
    const date = parseDate(header.field("FECHA DEL SISMO") ?? "");
    const facts = {
      station: header.field("CLAVE DE LA ESTACI.N"),
      event: date && `${date} ${header.field(/^HORA EPICENTRO[^:\n]*: *(\d+:\d+)/m) ?? ""}`.trim(),
      date,
      magnitude: magnitudeOf(new Header(header.field("MAGNITUD") ?? "")),
      distance: distanceBetween([
        ...coordinatesOf(header, "DEL EPICENTRO"),
        ...coordinatesOf(header, "DE LA ESTACI.N"),
      ]),
    };
    const width = header.number(/^FORMATO DATOS.*:.*F([1-9]\d?)\./m) ?? FIELD_WIDTH;
    const [name = "", soil = ""] = ["NOMBRE DE LA ESTACI.N", "TIPO DE SUELO"].map((key) => header.field(key));
    const isUnreliable = /NO CONFIABLE/.test(header.text);
    return columnsOf(lines, body, components.length, width).map((values, i) => ({
      values,
      unit: unitIn(header.field("UNIDADES DE LOS DATOS")),
      dt: steps[i] || 1 / rates[i] || undefined,
      column: i + 1,
      header: `${name}\n${soil}`,
      isOnSurface: SOIL.test(soil) && !structureIn(`${name} ${soil}`),
      // Sound files hold a sample or two more than their headers say.
      claimedCount: Math.abs(values.length - counts[i]) > 3 ? counts[i] : undefined,
      warnings: isUnreliable ? [warning("unreliable-record")] : [],
      facts: { ...facts, component: components[i] },
    }));
  },
};
