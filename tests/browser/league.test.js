import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { drawnMarks, openReport } from "./pages.js";

const range = (/** @type {number} */ count) => [...Array(count).keys()];
const problem = (/** @type {number} */ i) =>
  `{ generator = 'noisy-function', params = { samples = 5000, noise = ${0.01 + i / 50} }, category = 'kind ${i % 3}' }`;
const algorithm = (/** @type {number} */ i) =>
  `{ plugin = 'nlms', label = 'step ${i}', params.step = ${0.01 + i / 30} }`;
const files = {
  "suite.toml": `dataset = [${range(20).map(problem)}]\nalgorithm = [${range(40).map(algorithm)}]`,
};

test("forty algorithms on twenty problems stay readable", async (t) => {
  const options = ["--with", "New <one>=qklms"];
  const { page, complaints, folder } = await openReport(t, { files, options });
  const drawn = () => page.locator(".chart svg").count();
  const chart = page.locator(".chart").last();
  const lines = async () => (await drawnMarks(page)).at(-1)?.lines ?? 0;

  await t.test("it opens with the newcomer, a heat map and one chart", async () => {
    assert.ok(statSync(join(folder, "report.html")).size < 10e6);
    assert.match(await page.locator(".findings").innerText(), /New <one> is 1st of 41/);
    assert.equal(await page.locator("header .gaps td[style]").count(), 41 * 20);
    assert.match(await page.locator(".gaps .marked th").innerText(), /New <one>/);
    assert.equal(await page.locator("header [data-chart=accuracy-cost] svg").count(), 1);
    assert.equal(await drawn(), 1);
  });

  await t.test("the heat map sorts by a problem", async () => {
    const heading = page.locator(".gaps th[scope=col] button").nth(2);
    await heading.dblclick();
    assert.equal(await page.locator(".gaps tbody th").last().innerText(), "New <one>");
  });

  await t.test("a chart is drawn as it comes into view, with the leaders alone", async () => {
    await chart.scrollIntoViewIfNeeded();
    await chart.locator("svg").waitFor();
    assert.ok((await drawn()) < 6);
    assert.ok((await lines()) >= 4 && (await lines()) <= 7);
  });

  await t.test("the reader can ask for the others", async () => {
    const legend = page.locator(".legend").last();
    await legend.getByText("more…").click();
    await legend.getByText("Draw all").click();
    await chart.locator(".mark-line.role-mark path").nth(40).waitFor({ state: "attached" });
    assert.equal(await lines(), 41);
  });

  assert.deepEqual(complaints, []);
});
