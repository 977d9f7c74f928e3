import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sha256 } from "../../src/common/hash.ts";
import { drawPictures } from "./pictures/index.ts";
import { commandsPage } from "./reference/commands.ts";
import { studyKeysPage } from "./reference/study-keys.ts";

export const PICTURES = "docs/pictures";
export const SCREENSHOT = `${PICTURES}/report.png`;
/** A screenshot's bytes differ between machines, so the hash of the HTML that it shows is kept beside it. */
export const SCREENSHOT_HASH = `${PICTURES}/report.sha256`;

/** The text of each generated file by its path, and the part of the report that the screenshot is taken of. */
export async function generate(): Promise<{ files: Record<string, string>; reportTop: string }> {
  const folder = mkdtempSync(join(tmpdir(), "quakesweep-manual-"));
  try {
    const { pictures, report } = await drawPictures(folder);
    // Only the later sections have times, ids and the engine's version.
    const [reportTop] = report.split("<h2>Records</h2>");
    const files = {
      "docs/reference/commands.md": commandsPage(),
      "docs/reference/study-keys.md": studyKeysPage(),
      ...Object.fromEntries(Object.entries(pictures).map(([name, svg]) => [`${PICTURES}/${name}.svg`, svg])),
      [SCREENSHOT_HASH]: `${sha256(reportTop)}\n`,
    };
    return { files, reportTop };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
