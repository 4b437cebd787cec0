// @ts-check
// A student's tries at one question. An answer is a set: of one choice's place, or of vertices.

/**
 * @typedef {{ text: string, picture?: object }} Slip what shows why an option was wrongly taken or left
 * @typedef {{ correct: number[], vertices?: number[], slips?: Record<string, Slip> }} Question
 * @typedef {{ given: number[][], picked: number[], isOver: boolean }} Saved
 */

const MOST_TRIES = 2;

export class Attempt {
  isRight = false;
  isOver = false;
  /** @type {number[]} */
  picked = [];
  /** @type {number[]} */
  wronglyTaken = [];
  /** @type {Slip | undefined} */
  slip;

  /** @type {number[][]} */
  given = [];

  /** @param {Question} question @param {Saved} [saved] */
  constructor(question, saved) {
    this.question = question;
    for (const answer of saved?.given ?? []) this.answer(answer);
    this.picked = saved?.picked ?? [];
    if (saved?.isOver) this.giveUp();
  }

  /** @returns {Saved} */
  get saved() {
    return { given: this.given, picked: this.picked, isOver: this.isOver };
  }

  get tries() {
    return this.given.length;
  }

  get isRightAtOnce() {
    return this.isRight && this.tries === 1;
  }

  /** @param {number} vertex */
  toggle(vertex) {
    if (this.wronglyTaken.includes(vertex)) return;
    this.picked = this.picked.includes(vertex)
      ? this.picked.filter((each) => each !== vertex)
      : [...this.picked, vertex];
  }

  /**
   * What is wrongly picked is crossed out and let go, so that it cannot spoil the second try.
   * @param {number[]} given
   */
  answer(given) {
    if (!given.length) return;
    const { correct, slips } = this.question;
    const extra = given.filter((each) => !correct.includes(each));
    const [first] = [...extra, ...correct.filter((each) => !given.includes(each))];
    this.given.push(given);
    this.picked = this.picked.filter((each) => !extra.includes(each));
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
