// The symbols of a frame's drawing, in pixels about their own origin, and what the legend calls them.

import { px, textAt } from "../text.ts";

/** Okabe and Ito's colours, with darker ones where they must serve for text. */
export const COLOURS = {
  member: "#0072b2",
  pile: "#56b4e9",
  hinge: "#d55e00",
  soil: "#009e73",
  soilText: "#007a59",
  link: "#8e3a80",
  ink: "#222222",
  faint: "#b8b8b8",
};

export const stroked = (path: string, colour: string, width: number, more = ""): string =>
  `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}"${more && ` ${more}`}/>`;

const filled = (path: string, fill: string): string => `<path d="${path}" fill="${fill}" stroke="${COLOURS.ink}"/>`;

const circle = (radius: number, fill: string, stroke = fill, width = 1): string =>
  `<circle r="${radius}" fill="${fill}" stroke="${stroke}" stroke-width="${width}"/>`;

function zigzag(from: number, to: number, y = 0, height = 4): string {
  const pitch = (to - from - 8) / 6;
  const teeth = [0, 1, 2, 3, 4, 5].map((i) => `${px(from + 4 + (i + 0.5) * pitch)} ${y + (i % 2 ? height : -height)}`);
  return `M${from} ${y}h4L${teeth.join(" ")} ${to - 4} ${y}h4`;
}

function dashpot(from: number, to: number, y = 0, height = 6): string {
  const middle = (from + to) / 2;
  const cylinder = `M${from} ${y}H${middle - 5}m11 ${-height}h-11v${2 * height}h11`;
  return `${cylinder}M${middle + 1} ${y - height + 2}v${2 * height - 4}M${middle + 1} ${y}H${to}`;
}

/** The ground, to the right of x. */
export const groundAt = (x: number): string => `M${x} -6v12M${x} -6l3 3M${x} -2l3 3M${x} 2l3 3`;

/** A link's symbol runs this far to each side of its origin. */
export const LINK_REACH = 20;
/** A soil spring's symbol runs this far to the right of its node. */
export const SOIL_REACH = 32;

export const LINES = {
  undeformed: (path: string) => stroked(path, COLOURS.faint, 1.5),
  member: (path: string) => stroked(path, COLOURS.member, 2.5),
  pile: (path: string) => stroked(path, COLOURS.pile, 3),
  rigid: (path: string) => stroked(path, "#555555", 5),
  tie: (path: string) => stroked(path, COLOURS.ink, 4, 'stroke-dasharray="1 5"'),
};

/** The style of each number in the order of yielding. */
const NUMBERS = {
  first: { fill: COLOURS.ink, stroke: COLOURS.ink, text: "#ffffff" },
  yielded: { fill: "#b84a00", stroke: "#b84a00", text: "#ffffff" },
  later: { fill: "#ffffff", stroke: "#b84a00", text: "#b84a00" },
};
export type NumberStyle = keyof typeof NUMBERS;

export const NUMBER_HEIGHT = 16;
export const numberWidth = (text: string): number => Math.max(NUMBER_HEIGHT, 5.6 * text.length + 5);

export function numberMark(text: string, style: NumberStyle): string {
  const [{ fill, stroke, text: colour }, width] = [NUMBERS[style], numberWidth(text)];
  const box = `<rect x="${px(-width / 2)}" y="-8" width="${px(width)}" height="16" rx="8" fill="${fill}" stroke="${stroke}"/>`;
  return box + textAt(0, 3.6, text, 10, `text-anchor="middle" font-weight="bold" fill="${colour}"`);
}

/** In place of a number that has no room. */
export const dotMark = (style: NumberStyle): string => circle(3, NUMBERS[style].fill, NUMBERS[style].stroke);

const link = (path: string): string => stroked(path, COLOURS.link, 1.5);
const line = (name: keyof typeof LINES): string => LINES[name]("M-14 0h28");
const SPIRAL = "M0 0a4 4 0 0 1 8 0a8 8 0 0 1-16 0a10 10 0 0 1 20 0q0 8 6 14m4-4l-8 8m8-8h4m-8 4h4m-8 4h4";

interface Entry {
  readonly text: string;
  readonly svg: string;
  /** From the middle of the legend's sample to the symbol's origin. */
  readonly shift?: readonly [number, number];
}

/** In the order of the legend. */
export const SYMBOLS = {
  undeformed: { text: "Undeformed frame", svg: line("undeformed") },
  member: { text: "Member", svg: line("member") },
  pile: { text: "Pile", svg: line("pile") },
  rigid: { text: "Rigid end or rigid body", svg: line("rigid") },
  tie: { text: "Tied by sameX", svg: line("tie") },
  node: { text: "Node", svg: circle(2, COLOURS.ink) },
  mass: { text: "Node with a mass", svg: circle(5.5, COLOURS.ink) },
  fixed: {
    text: "Fixed",
    svg: stroked("M-12 0h24M-8 0l-4 6M-3 0l-4 6M2 0l-4 6M7 0l-4 6M12 0l-4 6", COLOURS.ink, 1.4),
    shift: [0, -3],
  },
  fixedX: { text: "Fixed in x", svg: filled("M0 0l-14-6v12z", "#dddddd"), shift: [7, 0] },
  fixedY: { text: "Fixed in y", svg: filled("M0 0l-6 14h12z", "#dddddd"), shift: [0, -7] },
  fixedRotation: { text: "Fixed in rotation", svg: filled("M-7-7h14v14h-14z", "none") },
  hinge: { text: "Hinge, drawn clear of its node", svg: circle(3.5, "#ffffff", COLOURS.hinge, 1.8) },
  unyielded: { text: "Hinge that does not yield", svg: circle(3, "#ffffff", "#777777", 1.2) },
  soil: { text: "Soil spring", svg: stroked(zigzag(0, 29, 0, 3.5) + groundAt(29), COLOURS.soil, 1.1), shift: [-16, 0] },
  soilRotation: { text: "Soil spring in rotation", svg: stroked(SPIRAL, COLOURS.soil, 1.1), shift: [-6, -4] },
  spring: { text: "Link: spring or bearing", svg: link(zigzag(-20, 20, 0, 6)) },
  contact: { text: "Link: gap that closes", svg: link(`${zigzag(-20, 6)}M6-7v14M12-7v14M12 0h8`) },
  restrainer: { text: "Link: restrainer with slack", svg: link(`${zigzag(-20, 2)}v-6h12v8M20 0v6h-12v-8`) },
  damper: { text: "Link: damper", svg: link(dashpot(-20, 20)) },
  parallel: {
    text: "Link: spring beside a dashpot",
    svg: link(`M-20 0h4M16 0h4M-16-6V6M16-6V6${zigzag(-16, 16, -6, 3.5)}${dashpot(-16, 16, 6, 4.5)}`),
  },
  series: { text: "Link: spring and dashpot in series", svg: link(zigzag(-20, 3) + dashpot(3, 20)) },
  inRotation: {
    text: "Link that acts in rotation",
    svg: `<ellipse rx="20" ry="13" fill="none" stroke="${COLOURS.link}" stroke-dasharray="3 2"/>`,
  },
  first: { text: "Yields first", svg: numberMark("1", "first") },
  yielded: { text: "Has yielded, in this order", svg: numberMark("n", "yielded") },
  later: { text: "Yields after this time", svg: numberMark("n", "later") },
  soilYielded: { text: "Soil has yielded, in the order S1, S2, …", svg: circle(3.5, COLOURS.soil) },
  soilLater: { text: "Soil yields after this time", svg: circle(3.5, "#ffffff", COLOURS.soil, 1.2) },
} as const satisfies Record<string, Entry>;

export type SymbolName = keyof typeof SYMBOLS;

export const entryOf = (name: SymbolName): Entry => SYMBOLS[name];

/** `angle` is in degrees, clockwise. */
export const placed = (svg: string, x: number, y: number, angle = 0): string =>
  `<g transform="translate(${px(x)} ${px(y)})${angle ? ` rotate(${angle})` : ""}">${svg}</g>`;
