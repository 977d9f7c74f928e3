// The report's style and script.

export const STYLE = `
body { font: 15px/1.5 Arial, Helvetica, sans-serif; color: #1a1a1a; background: #fff; max-width: 1240px; margin: 0 auto; padding: 16px; overflow-wrap: anywhere }
h1 { font-size: 1.6em; margin: .3em 0 .2em } h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #ccc } h3 { font-size: 1em; margin: 1.4em 0 .3em }
p { max-width: 75ch; margin: .5em 0 } .note { color: #555; font-size: .9em } h3 + .note { margin-top: 0 }
.banner { border: 2px solid #b34700; background: #fff3e6; padding: 8px 12px; max-width: none }
.scroll { overflow: auto; width: fit-content; max-width: 100%; background: linear-gradient(270deg, #fff 50%, #fff0) right / 48px 100% no-repeat local, linear-gradient(270deg, #0004, #0000) right / 14px 100% no-repeat }
.long { max-height: 26em } .long thead { position: sticky; top: 0; background: #fff }
table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums; overflow-wrap: normal; border-block: 1.5px solid #333 }
th, td { padding: 3px 9px; text-align: right } td { white-space: nowrap; border-top: 1px solid #e3e3e3; vertical-align: top } .text { text-align: left } td.prose { white-space: normal; min-width: 18em }
th { vertical-align: bottom; line-height: 1.25 } thead { border-bottom: 1px solid #333 } th[colspan] { text-align: center; border-bottom: 1px solid #999 }
td small { display: block; color: #555; font-size: .85em }
th button { all: unset; cursor: pointer } th button:focus-visible { outline: 2px solid #0072b2 } [aria-sort=ascending] button::after { content: " ↑" } [aria-sort=descending] button::after { content: " ↓" }
input { font: inherit; width: 17em; max-width: 90%; margin: 4px 8px 4px 0 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 370px), 1fr)); gap: 20px 14px; margin: 16px 0 }
figure { margin: 0; break-inside: avoid } figure svg { max-width: 100%; height: auto } .wide { grid-column: 1 / -1; overflow-x: auto } .wide svg { max-width: none }
dl { display: grid; grid-template-columns: minmax(7em, max-content) 1fr; gap: 2px 16px } dt { color: #555; max-width: 40vw } dd { margin: 0 } summary { cursor: pointer; margin: .4em 0 }
pre { white-space: pre-wrap; font-size: .85em }
@media (max-width: 500px) { body { padding: 10px } th, td { padding: 3px 5px } table { font-size: .8em } }
@page { margin: 15mm }
@media print {
  body { font-size: 10pt; padding: 0 } .scroll { overflow: visible; max-height: none; background: none } .long thead { position: static } input { display: none } th button { display: contents }
  table { font-size: 8pt } th, td { padding: 1px 4px } td.text { white-space: normal; overflow-wrap: anywhere; min-width: 6em } .many { font-size: 6.5pt } .many th, .many td { padding: 1px 2px }
  h2, h3, summary, h3 + p { break-after: avoid } summary { font-weight: bold; list-style: none } tr { break-inside: avoid } details::details-content { content-visibility: visible }
  .figures { display: block } figure { display: inline-block; vertical-align: top; width: 49%; margin-bottom: 10px } .wide { width: 100% } .wide svg { max-width: 100% }
}
`;

/** Sorts and filters the long tables, and opens every section for printing. A blank sorts last either way. */
export const SCRIPT = `
const collator = new Intl.Collator([], { numeric: true });
for (const box of document.querySelectorAll(".sortable")) {
  const body = box.querySelector("tbody"), rows = [...body.rows], heads = [...box.querySelector("thead").lastElementChild.cells];
  const input = Object.assign(document.createElement("input"), { type: "search", placeholder: "Filter, as in: P12, or period>1", ariaLabel: "Filter rows" });
  const count = Object.assign(document.createElement("span"), { className: "note", role: "status" });
  box.before(input, count);
  const textAt = (row, i) => row.cells[i].firstChild?.textContent ?? "";
  const numberAt = (row, i) => Number.parseFloat(row.cells[i].dataset.v ?? textAt(row, i).replace("−", "-"));
  const plain = (text) => text.normalize("NFKC").toLowerCase().replaceAll("−", "-");
  const names = heads.map((head) => plain(head.dataset.column ?? ""));
  const testOf = (word) => {
    if (!/[<>=|]/.test(word)) return (row) => [...row.cells].some((cell) => plain(cell.textContent).includes(word));
    const [, name, sign, limit] = /^([^<>=!|]+)([<>!=]=|[<>=])([^<>=|]+)$/.exec(word) ?? [];
    const i = names.indexOf(name);
    if (!name) throw new Error("write a test as in mean>0.3");
    if (i < 0) throw new Error("there is no column " + name + " here, only " + heads.map((head) => head.dataset.column).filter(Boolean).join(", "));
    const signs = sign === "!=" ? "<>" : sign;
    if (heads[i].className === "text") return (row) => signs.includes("<=>"[1 + Math.sign(collator.compare(plain(textAt(row, i)), limit))]);
    if (!Number.isFinite(Number(limit))) throw new Error(limit + " is not a number");
    return (row) => Number.isFinite(numberAt(row, i)) && signs.includes("<=>"[1 + Math.sign(numberAt(row, i) - limit)]);
  };
  input.addEventListener("input", () => {
    const words = plain(input.value).replace(/\\s*(!=|[<>=]+)\\s*/g, "$1").split(/[\\s&]+/).filter(Boolean);
    for (const row of rows) row.hidden = false;
    try {
      const tests = words.map(testOf);
      for (const row of rows) row.hidden = !tests.every((test) => test(row));
      const tested = words.map((word) => names.indexOf(word.split(/[<>=!]/)[0])).filter((i, n) => i >= 0 && /[<>=]/.test(words[n]));
      const blanks = rows.filter((row) => tested.some((i) => textAt(row, i) === "")).length;
      count.textContent = words.length ? rows.filter((row) => !row.hidden).length + " of " + rows.length + " rows: " + input.value + (blanks ? ". Hidden for a blank, as a collapse leaves: " + blanks : "") : "";
    } catch (error) {
      count.textContent = "Not filtered: " + error.message;
    }
  });
  heads.forEach((head, i) => {
    const button = document.createElement("button");
    button.append(...head.childNodes);
    head.append(button);
    button.addEventListener("click", () => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      for (const other of heads) other.ariaSort = null;
      head.ariaSort = sign > 0 ? "ascending" : "descending";
      const order = (a, b) => (head.className === "text" ? collator.compare(textAt(a, i), textAt(b, i)) : numberAt(a, i) - numberAt(b, i));
      body.append(...rows.sort((a, b) => !textAt(a, i) - !textAt(b, i) || sign * order(a, b)));
    });
  });
}
addEventListener("beforeprint", () => { for (const each of document.querySelectorAll("details")) each.open = true; });
`;
