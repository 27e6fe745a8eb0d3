/** Finds what would spoil a step on a slide: text that is cut off, too small or hard to read. */

import type { Playground } from "./playground.js";

/** One step's faults, each as a sentence. */
export interface StepFaults {
  step: number;
  faults: string[];
}

/** The faults of the step that is on screen. */
export function faults(app: Playground): Promise<string[]> {
  return app.page.evaluate(inspect);
}

/** Takes every step of the program that is open, from the first, and gives each one's faults. */
export async function walk(app: Playground, most: number = Infinity): Promise<StepFaults[]> {
  const steps: StepFaults[] = [];
  const count: number = Math.min(await app.stepCount(), most);
  for (let step = 0; step < count; step++) {
    if (step > 0) await app.press("ArrowRight");
    const found: string[] = await faults(app);
    const evidence = app.hook("stage").getByTestId("evidence");
    if (step > 0 && (await evidence.count()) === 0) found.push("it has no evidence");
    steps.push({ step, faults: found });
  }
  return steps;
}

/** Runs in the page, so it can use nothing from outside itself. */
export async function inspect(within: string | void): Promise<string[]> {
  const LEAST_PIXELS = 14;
  /** Boxes may be out by this many pixels through rounding. */
  const SLACK = 1.5;

  interface Label {
    text: string;
    /** An SVG text with a subscript is two labels with one owner. */
    owner: Node;
    element: Element;
    /** Where the letters' ink is: the box of a line, less the space above and below. */
    ink: DOMRect;
  }

  await document.fonts.ready;
  const found = new Set<string>();
  const regions = [...document.querySelectorAll(within || ".lesson, .narration, .stage")];
  const isSeen = (element: Element): boolean =>
    !element.closest(".unseen, desc, title") && element.checkVisibility({ opacityProperty: true });

  const labels: Label[] = [];
  for (const region of regions) {
    const walker = document.createTreeWalker(region, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const [text, element] = [node.textContent?.trim().slice(0, 40), node.parentElement];
      if (!text || !element || !isSeen(element)) continue;
      const matrix = element instanceof SVGGraphicsElement ? element.getScreenCTM() : null;
      const scale = matrix ? Math.hypot(matrix.a, matrix.b) : 1;
      const pixels = parseFloat(getComputedStyle(element).fontSize) * scale;
      if (pixels < LEAST_PIXELS - 0.01) found.add(`“${text}” is ${pixels.toFixed(1)} px`);
      const range = document.createRange();
      range.selectNodeContents(node);
      for (const { x, y, width, height } of range.getClientRects()) {
        const ink = new DOMRect(x, y + height * 0.15, width, height * 0.7);
        if (width > 0) labels.push({ text, owner: element.closest("text") ?? node, element, ink });
      }
    }
  }

  // A phone's page scrolls downwards, and nothing else may scroll at all.
  const bottom = innerWidth <= 760 ? Infinity : innerHeight;
  const isCut = (element: Element, box: DOMRect): boolean => {
    const frames = [{ left: 0, top: -scrollY, right: innerWidth, bottom }];
    for (let outer: Element | null = element; outer; outer = outer.parentElement) {
      const clips = getComputedStyle(outer).overflow !== "visible";
      if (clips || outer.matches(".stage, .card")) frames.push(outer.getBoundingClientRect());
    }
    return frames.some(
      (frame): boolean =>
        Math.max(frame.left - box.left, box.right - frame.right) > SLACK ||
        Math.max(frame.top - box.top, box.bottom - frame.bottom) > SLACK,
    );
  };
  for (const { text, element, ink } of labels) {
    if (isCut(element, ink)) found.add(`“${text}” is cut off`);
  }
  const inRegions = <T extends Element>(selector: string): T[] =>
    regions.flatMap((region): T[] => [...region.querySelectorAll<T>(selector)]).filter(isSeen);
  for (const shape of inRegions(".card, svg rect, svg path")) {
    if (isCut(shape, shape.getBoundingClientRect())) found.add("a picture is cut off");
  }

  for (const [index, a] of labels.entries()) {
    for (const b of labels.slice(index + 1)) {
      const across = Math.min(a.ink.right, b.ink.right) - Math.max(a.ink.left, b.ink.left);
      const down = Math.min(a.ink.bottom, b.ink.bottom) - Math.max(a.ink.top, b.ink.top);
      if (a.owner !== b.owner && Math.min(across, down) > SLACK) {
        found.add(`“${a.text}” overlaps “${b.text}”`);
      }
    }
  }

  for (const path of inRegions<SVGGeometryElement>("svg:not(.glyph) :is(path, line, polyline)")) {
    const [matrix, bounds] = [path.getScreenCTM() ?? undefined, path.getBoundingClientRect()];
    const near = labels.filter(
      ({ ink }): boolean =>
        ink.left < bounds.right + 1 &&
        ink.right > bounds.left - 1 &&
        ink.top < bounds.bottom + 1 &&
        ink.bottom > bounds.top - 1,
    );
    const length = near.length > 0 ? path.getTotalLength() : 0;
    for (let along = 0; along < length; along += 4) {
      const { x, y } = path.getPointAtLength(along).matrixTransform(matrix);
      for (const { text, ink } of near) {
        const isInside = x > ink.left + 1 && x < ink.right - 1 && y > ink.top && y < ink.bottom;
        if (isInside) found.add(`an edge crosses “${text}”`);
      }
    }
  }
  return [...found];
}
