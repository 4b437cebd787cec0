// @ts-check
// A student's tries at one question. An answer is a set: of one choice's place, or of vertices.

/**
 * @typedef {{ text: string, picture?: object }} Slip what shows why an option was wrongly taken or left
 * @typedef {{ correct: number[], vertices?: number[], slips?: Record<string, Slip> }} Question
 */

const MOST_TRIES = 2;

export class Attempt {
  tries = 0;
  isRight = false;
  isOver = false;
  /** @type {number[]} */
  picked = [];
  /** @type {number[]} */
  wronglyTaken = [];
  /** @type {Slip | undefined} */
  slip;

  /** @param {Question} question */
  constructor(question) {
    this.question = question;
  }

  get isRightAtOnce() {
    return this.isRight && this.tries === 1;
  }

  /** @param {number} vertex */
  toggle(vertex) {
    this.picked = this.picked.includes(vertex)
      ? this.picked.filter((each) => each !== vertex)
      : [...this.picked, vertex];
  }

  /** @param {number[]} given */
  answer(given) {
    const { correct, slips } = this.question;
    const extra = given.filter((each) => !correct.includes(each));
    const [first] = [...extra, ...correct.filter((each) => !given.includes(each))];
    this.tries += 1;
    this.wronglyTaken.push(...extra);
    this.isRight = first === undefined;
    this.isOver = this.isRight || this.tries === MOST_TRIES;
    this.slip = this.isOver ? undefined : slips?.[first];
  }

  giveUp() {
    this.isOver = true;
    this.slip = undefined;
  }

  /** @param {number} option */
  verdictOn(option) {
    if (this.wronglyTaken.includes(option)) return "wrong";
    return this.isOver && this.question.correct.includes(option) ? "right" : undefined;
  }
}
