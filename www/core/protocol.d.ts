// What the page and its workers tell each other. `src/web/` is the other end.

export interface Request {
  /** The scenario's keys. */
  query: string;
  /** A typed text that the page could not read as an exercise. The answer is then the reason. */
  unread: string | undefined;
  pin: string | undefined;
  /** The keys of the rules to compare with. Any other text stands for the rule's rival. */
  compare: string[];
  /** Whether a quicker run may stand in, if the typed equation has changed. */
  preview?: boolean;
  /** Whether a slider is on the move, so that what is slow may be left pending. */
  hurried?: boolean;
  curves: string[];
  signed: boolean;
  /** The range of x on view. */
  from: number | undefined;
  to: number | undefined;
  /** Whether the map closes in on its origin. */
  origin: boolean;
  /** The node whose step or contributions are wanted. */
  node: number | undefined;
  /** Its first node, and whether it has local errors and bounds too. */
  table: { row: number; hasAllColumns: boolean } | undefined;
  /** `held` is a picture's earlier `ranges`, which the new one keeps or widens. */
  plots: { name: string; columns: number; held?: number[] }[];
}

/** What the cursor asks for. The answer is where it is, and then a value for each of `reads`. */
export interface ReadoutRequest {
  query: string;
  pin: string | undefined;
  node: number;
  reads: LegendItem["reads"][];
}

export interface Report {
  verdict: { headline: string; tone: "good" | "caution" | "bad" | "none"; sentence: string };
  warnings: string[];
  facts: {
    /** The rule, and the number of steps. */
    run: [string, string];
    /** α, ρ, L and max|C|, as far as the run has them. */
    numbers: string[];
    /** How good the true values are, unless they come from a closed form. */
    reference?: string;
  };
  /** The equation with its parameters, and how it is solved. */
  caption: [string, string];
  start: number;
  end: number;
  h: number;
  steps: number;
  /** How many nodes have a finite error. */
  reach: number;
  /** Whether the slopes are constant. If not, only a survey has the critical step. */
  hasRoots: boolean;
  /** Whether the region of absolute stability applies. */
  hasRegion: boolean;
  offers: Offers;
  criticalStep?: number;
  mapPosition?: number[];
  isNearOrigin: boolean;
  /** Whether anything is pending. */
  isPartial: boolean;
  /** If a quicker run stands in, what to mark its pictures with. */
  preview?: string;
  pictures: Picture[];
  /** The node whose step or contributions are shown. */
  node?: number;
  step?: {
    total: string;
    fresh: string;
    inherited: string;
    inheritedName: string;
    memory: string;
  };
  table?: TablePage;
}

export interface TablePage {
  /** The node of the first row, and the last node that could take its place. */
  first: number;
  latestFirst: number;
  /** How far the next page lies ahead. */
  stride: number;
  headings: string[];
  rows: string[][];
}

/** The choices of method that suit the equation and each other. */
export interface Offers {
  rules: string[];
  /** Keys and names. A one-step rule has none. */
  starts: [string, string][];
  usualStart: string;
  hasGregory: boolean;
  hasExtrapolation: boolean;
}

/** What is the same for every step. */
export type Survey = Pick<Report, "criticalStep" | "pictures" | "preview">;

export interface Picture {
  name: string;
  bytes: Uint8Array;
  /** Left, right, bottom and top, in axis coordinates. */
  ranges: number[];
  legend: LegendItem[];
  title: string;
  summary: string;
}

export interface LegendItem {
  /** Only a curve that can be switched has one. */
  id?: string;
  /** The keys that keep it on view: its own, and those of the curves that it stands in for. */
  keys: string[];
  /** The keys of the curve and the run that a cursor reads for it. The run is "pinned", a rule, or "". */
  reads?: [string, string];
  /** What follows a `^` is raised. */
  symbol: string;
  name: string;
  /** The run's own rule, which stands for the name in a legend that has others. */
  rule?: string;
  about: string;
  shown: boolean;
  missing: boolean;
  isBound: boolean;
  /** How large it is: an error's peak, or how many times the error a bound typically is. */
  size?: string;
  /** For the light and the dark theme. */
  colours: [string, string];
  opacity: number;
  dashes: number[];
  marker?: "dots" | "rings";
}

/** Where the axes enclose the data, in CSS pixels. */
export interface Frame {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Reading {
  mathml: string[];
  states: string[];
  parameters: {
    name: string;
    value: number;
    /** Whether the text gives the value. */
    isWritten: boolean;
    /** The least and the greatest value that it may take, if it is limited. */
    range?: number[];
  }[];
  remarks: string[];
}

/** How a typed rule was read. */
export interface FormulaReading {
  mathml: string;
  /** Its order, and whether it is zero-stable. */
  properties: string;
}

/** What a typed text states. */
export interface ExerciseReading {
  scenario: { equation: string; h?: number; xf?: number; exact?: string };
  skipped: string[];
}

export interface Failure {
  message: string;
  /** The scenario key at fault. Without one, the solver itself failed. */
  key?: string;
  span?: [number, number];
}

/** The methods of `Explorer`. */
export interface Jobs {
  view(request: Request): Report;
  survey(query: string): Survey;
  readout(request: ReadoutRequest): string[];
  csv(request: Request, first: number, count: number): string;
}

export interface Progress {
  pass: string;
  done: number;
}

export interface Answer<T> {
  value?: T;
  failure?: Failure;
}
