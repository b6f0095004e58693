import assert from "node:assert/strict";
import { test } from "node:test";
import { download, drawnMarks, eventually, openReport } from "./pages.js";

const files = {
  "suite.toml": `
    algorithm = [{ plugin = "rls" }, { plugin = "nlms" }]
    protocol.skip = 500
    [dataset]
    samples = 2000
    equations = ["s = qam(16)", "r = 1j*s + cnormal(0.05)"]
    inputs = ["r"]
    target = "s"`,
};

for (const width of [390, 1100]) {
  test(`at ${width} pixels, a square of symbols is drawn square`, async (t) => {
    const { page, complaints } = await openReport(t, { files, width });
    const panel = page.locator("[data-chart=constellation]").first();
    const points = async () =>
      (await drawnMarks(page)).find(({ kind }) => kind === "constellation")?.points;
    const symbols = () =>
      panel
        .locator(".role-mark.mark-symbol")
        .last()
        .evaluate((marks) => marks.getBoundingClientRect().toJSON());

    assert.equal(await points(), 1000 + 16);
    const box = await symbols();
    assert.ok(box.width > 120 && Math.abs(box.width - box.height) < 1, JSON.stringify(box));
    assert.equal(await page.locator("html").evaluate((all) => all.scrollWidth), width);
    assert.equal((await drawnMarks(page)).find(({ kind }) => kind === "spectrum")?.lines, 3);
    assert.match((await download(page, "constellation", "SVG")).bytes.toString(), /Quadrature/);

    await page.locator(".legend").first().getByText("rls").click();
    await eventually(points, (count) => count === 16);
    assert.ok(Math.abs((await symbols()).width - box.width) < 1);
    assert.deepEqual(complaints, []);
  });
}
