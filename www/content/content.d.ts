// The shape of the YAML files in this folder. `docs/teaching.md` explains each field.

export interface Example {
  title: string;
  note: string;
  show: string;
}

export interface PaperFigure {
  show: string;
  note: string;
  printed?: string;
  /** max|C| for `show`, and without its extrapolation. The build computes both. */
  ours?: string;
  plain?: string;
}

export interface Step {
  show: string;
  /** The plots that the words are about. The build fills them in, from the file's `plot`. */
  plots: string[];
  text: string;
  question: string;
  choices: string[];
  /** The right choice, counted from 1. */
  answer: number;
  action: string;
  try: string;
  explanation: string;
  claims?: { at: string; measure: string; is: string }[];
}

export interface Lesson {
  id: string;
  title: string;
  about: string;
  steps: Step[];
}

export interface Content {
  examples: Example[];
  figures: PaperFigure[];
  lessons: Lesson[];
}
