import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));

/** The top of a page, down to the end of its first row of figures, as PNG. */
export async function screenshotOf(html: string): Promise<Buffer> {
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("Chromium was not found; install it, or set CHROMIUM to its path");
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"] });
  try {
    const width = 1000;
    const page = await browser.newPage({ viewport: { width, height: 800 }, colorScheme: "light" });
    await page.setContent(html);
    const figure = await page.locator("figure").first().boundingBox();
    if (!figure) throw new Error("the report has no figure");
    return await page.screenshot({ fullPage: true, clip: { x: 0, y: 0, width, height: figure.y + figure.height + 8 } });
  } finally {
    await browser.close();
  }
}
