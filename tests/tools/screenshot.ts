/** Takes the README's screenshot. */

import { Playground } from "../browser/playground.js";
import { launch, serve } from "../browser/site.js";

const [site, browser] = await Promise.all([serve(), launch()]);
const app = await Playground.open(browser, site.url, { deviceScaleFactor: 1.5 });
await app.editor.waitFor();
await app.example("Two sanitisers, wrong order");
await app.goTo("pre-image", 1);
await app.page.mouse.move(0, 0);
await app.page.screenshot({ path: "docs/images/playground.png" });
await Promise.all([browser.close(), site.stop()]);
