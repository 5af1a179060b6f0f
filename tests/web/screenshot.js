// Renews docs/page.png: node tests/web/screenshot.js
import { fromRoot, startBrowser, startService } from "./service.js";

const [service, browser] = [await startService(), await startBrowser()];
const page = await browser.newPage({ locale: "en-US", viewport: { width: 1280, height: 800 } });
await page.goto(`${service.url}/`);
await page.click("#example");
await page.waitForSelector("#catalogue[aria-busy=false]");
await page.click("#replay");
await page.waitForSelector("#replay-result table");
await page.screenshot({ path: fromRoot("docs/page.png"), fullPage: true });
await browser.close();
service.stop();
