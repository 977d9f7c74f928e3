import { isMap, isPair, isScalar, isSeq, LineCounter, type Node, parseDocument, visit } from "yaml";
import { InputError, messageOf } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import type { Locate } from "../../common/parse.ts";
import { readInput } from "../io/read.ts";
import { decodeText } from "./encoding.ts";
import { normalizeYaml } from "./normalize-yaml.ts";
import { parseNumber } from "./number.ts";

export interface Document {
  readonly data: unknown;
  readonly locate: Locate;
}

const FORTRAN_EXPONENT = /\.\d*d[+-]?\d+$/i;
const CODES = /^(?:station|event|groundType|component|records|path|sites|sheet|suite)$/;

/** Under these keys, 0123 or 4E1 is a code and not a number, unless the key is a user's own name. */
function holdsCodes(above: readonly unknown[]): boolean {
  const keys = above.filter(isPair).map(({ key }) => (isScalar(key) ? String(key.value) : ""));
  return CODES.test(keys.at(-1) ?? "") && !keys.some((key) => ["parameters", "tables", "figures"].includes(key));
}

export function parseYaml(text: string, name: string): Document {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): string => `${name}:${lineCounter.linePos(offset).line}`;
  const document = parseDocument(normalizeYaml(text), {
    lineCounter,
    merge: true,
    prettyErrors: false,
    logLevel: "silent",
  });
  const [error] = document.errors;
  if (error) throw new InputError(`${lineAt(error.pos[0])}: this is not valid YAML or JSON: ${error.message}`);

  let data: unknown;
  try {
    visit(document, {
      Scalar(key, node, above) {
        if (key !== "key" && typeof node.value === "number" && holdsCodes(above)) node.value = node.source;
        if (node.type !== "PLAIN" || typeof node.value !== "string" || !FORTRAN_EXPONENT.test(node.value)) return;
        const value = parseNumber(node.value);
        if (!Number.isNaN(value)) node.value = value;
      },
      Seq(_, node, above) {
        // In [0,05] the comma would split one number into two.
        const split =
          node.flow &&
          !holdsCodes([...above, node]) &&
          node.items.find((item, i) => i > 0 && isScalar(item) && /^0\d+$/.test(item.source ?? ""));
        if (split)
          throw new InputError(
            `${lineAt(node.range?.[0] ?? 0)}: this list seems to use decimal commas; write 0.05, not 0,05`,
          );
      },
    });
    data = document.toJS({ maxAliasCount: LIMITS.yamlAliases });
    // An alias inside its own anchor makes a loop.
    JSON.stringify(data);
  } catch (problem) {
    if (problem instanceof InputError) throw problem;
    throw new InputError(
      `${name}: its aliases or nesting cannot be followed (${messageOf(problem).split("\n")[0]}); the limit is ${LIMITS.yamlAliases} aliases`,
    );
  }

  const locate: Locate = (path) => {
    let node: unknown = document.contents;
    let offset = document.contents?.range[0] ?? 0;
    for (const part of path) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(part))
        : undefined;
      node = pair ? pair.value : isSeq(node) ? node.items[Number(part)] : undefined;
      offset = ((pair?.key ?? node) as Node | undefined)?.range?.[0] ?? offset;
    }
    return lineAt(offset);
  };
  return { data, locate };
}

export async function readDocument(path: string, name: string = path): Promise<Document> {
  const text = decodeText(await readInput(path, LIMITS.documentBytes));
  if (text === undefined) throw new InputError(`${name}: this is a binary file, and YAML or JSON is needed`);
  if (text.trim() === "") throw new InputError(`${name}: the file is empty; quakesweep init writes one to start from`);
  return parseYaml(text, name);
}
