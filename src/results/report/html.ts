import { display, harmless } from "../../common/display.ts";
import type { Value } from "../../common/values.ts";

/** Markup that is safe to insert. Anything else is escaped. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Content = Html | Value | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (Array.isArray(content)) return content.map(render).join("\n");
  return content === false
    ? ""
    : harmless(String(content ?? "")).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const html = (strings: TemplateStringsArray, ...contents: readonly Content[]): Html =>
  new Html(strings.reduce((text, next, i) => text + render(contents[i - 1]) + next));

export function htmlTable(
  columns: readonly string[],
  rows: readonly (readonly (Value | undefined)[])[],
  name = "",
): Html {
  const kinds = columns.map((_, i) => (rows.some((row) => typeof row[i] === "number") ? "number" : "text"));
  const head = columns.map((column, i) => html`<th class="${kinds[i]}">${column}</th>`);
  const body = rows.map(
    (row) => html`<tr>${row.map((value, i) => html`<td class="${kinds[i]}">${display(value)}</td>`)}</tr>`,
  );
  return html`<div class="scroll" tabindex="0"><table data-table="${name}"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export const facts = (entries: readonly (readonly [string, Value | undefined])[]): Html =>
  html`<dl>${entries.map(([term, value]) => value !== undefined && html`<dt>${term}</dt><dd>${String(value)}</dd>`)}</dl>`;

export const figures = (drawn: readonly { title: string; svg: string }[]): Html =>
  html`<div class="figures">${drawn.map(({ title, svg }) => html`<figure role="img" aria-label="${title}">${new Html(svg)}</figure>`)}</div>`;

const STYLE = `
body { font: 15px/1.5 Arial, Helvetica, sans-serif; color: #1a1a1a; background: #fff; max-width: 1200px; margin: 0 auto; padding: 16px; overflow-wrap: anywhere }
h1 { font-size: 1.6em; margin: .3em 0 .2em } h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #ccc } h3 { font-size: 1em; margin-bottom: .3em }
p { max-width: 75ch; margin: .5em 0 } .note { color: #555; font-size: .9em }
.banner { border: 2px solid #b34700; background: #fff3e6; padding: 8px 12px; max-width: none }
.scroll { overflow-x: auto } table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: 3px 9px; border-bottom: 1px solid #e3e3e3; text-align: left } th { border-bottom-color: #555; vertical-align: bottom } td { white-space: nowrap } .number { text-align: right }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 330px), 1fr)); gap: 20px 14px; margin: 16px 0 }
figure { margin: 0; break-inside: avoid } figure svg { max-width: 100%; height: auto }
dl { display: grid; grid-template-columns: minmax(7em, max-content) 1fr; gap: 2px 16px } dt { color: #555 } dd { margin: 0 } summary { cursor: pointer }
pre { white-space: pre-wrap; font-size: .85em }
@media print { body { font-size: 10pt; padding: 0 } .scroll { overflow: visible } table { font-size: 8pt } th, td { padding: 2px 5px; white-space: normal } h2, h3 { break-after: avoid } tr { break-inside: avoid } .figures { grid-template-columns: 1fr 1fr } }
`;

/** A page that loads nothing and runs nothing. */
export function page(title: string, body: Html): string {
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${title}</title><style>${new Html(STYLE)}</style></head>
<body>${body}</body></html>
`.text;
}
