import { launchChromium } from "./chromium.ts";

/** The top of a page, down to the end of its first row of figures, as PNG. */
export async function screenshotOf(html: string): Promise<Buffer> {
  const browser = await launchChromium();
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
