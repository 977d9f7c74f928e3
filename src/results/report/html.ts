import { escapeControls } from "../../common/display.ts";
import { sha256 } from "../../common/hash.ts";
import type { Value } from "../../common/values.ts";
import { SCRIPT, STYLE } from "./page-assets.ts";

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
    : escapeControls(String(content ?? "")).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const html = (strings: TemplateStringsArray, ...contents: readonly Content[]): Html =>
  new Html(strings.reduce((text, next, i) => text + render(contents[i - 1]) + next));

export const paragraphs = (notes: readonly string[]): Html[] => notes.map((text) => html`<p class="note">${text}</p>`);

export const facts = (entries: readonly (readonly [string, Value | undefined])[]): Html =>
  html`<dl>${entries.map(([term, value]) => value !== undefined && html`<dt>${term}</dt><dd>${String(value)}</dd>`)}</dl>`;

export interface DrawnFigure {
  readonly title: string;
  readonly svg: string;
  /** Set if the page has no room for it. The page then holds its hash, by which the next report recognises the file. */
  readonly file?: string;
}

export function figures(drawn: readonly DrawnFigure[]): Html {
  const shown = drawn.map(({ title, svg, file }) => {
    if (file)
      return html`<p class="note" data-hash="${sha256(svg)}">${title}: see ${file}, for which this page has no room.</p>`;
    const isWide = Number(/width="(\d+)"/.exec(svg)?.[1]) > 450;
    return html`<figure role="img" class="${isWide ? "wide" : ""}" aria-label="${title}">${new Html(svg)}</figure>`;
  });
  return html`<div class="figures">${shown}</div>`;
}

/** A page that loads nothing, and runs only its own script. */
export function page(title: string, body: Html): string {
  const hash = Buffer.from(sha256(SCRIPT), "hex").toString("base64");
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src ${new Html(`'sha256-${hash}'`)}">
<link rel="icon" href="data:,"><title>${title}</title><style>${new Html(STYLE)}</style></head>
<body>${body}<script>${new Html(SCRIPT)}</script></body></html>
`.text;
}
