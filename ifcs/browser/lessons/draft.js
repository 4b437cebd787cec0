// @ts-check
// A lesson that is being written. Each stop is held as its file holds it, beside the step that it has in this run.

/**
 * @typedef {{ event: string, of?: string }} Moment
 * @typedef {{ ask: string, about?: Moment, prompt?: string, hint?: string, explanation?: string }} Question
 * @typedef {{ at?: Moment, text?: string, question?: Question }} Stop
 * @typedef {{ stop: Stop, step: number | null }} Entry with no step if it does not happen in this run
 * @typedef {{ ask: string, about?: Moment, title: string, first: number, last: number }} Offer
 */

export class Draft {
  /** @param {{ title: string, stops: Entry[], moments: Moment[], offers: Offer[] }} data */
  constructor({ title, stops, moments, offers }) {
    this.title = title;
    this.entries = structuredClone(stops);
    this.moments = moments;
    this.offers = offers;
  }

  get written() {
    return { title: this.title, stops: this.entries.map(({ stop }) => stop) };
  }

  /** @param {number} step */
  add(step) {
    const entry = { stop: { at: this.moments[step] }, step };
    this.entries.push(entry);
    return entry;
  }

  /**
   * @param {Entry} entry
   * @param {number} way
   */
  move(entry, way) {
    const at = this.entries.indexOf(entry);
    if (this.entries[at + way]) this.entries.splice(at + way, 0, ...this.entries.splice(at, 1));
  }

  /** @param {Entry} entry */
  remove(entry) {
    const at = this.entries.indexOf(entry);
    this.entries.splice(at, 1);
    return () => this.entries.splice(at, 0, entry);
  }

  /**
   * @param {Entry} entry
   * @param {number} step
   */
  place(entry, step) {
    Object.assign(entry, { step, stop: { ...entry.stop, at: this.moments[step] } });
  }

  /**
   * The questions that the run answers after this stop.
   * @param {Entry} entry
   */
  offersAt({ step }) {
    return this.offers.filter(({ first, last }) => step !== null && first <= step && step <= last);
  }

  /** @param {Entry} entry */
  offerTaken(entry) {
    const { question } = entry.stop;
    return this.offersAt(entry).find(({ ask, about }) => ask === question?.ask && about?.of === question.about?.of);
  }

  /**
   * The words of an earlier question would not fit the new one, so they go with it.
   * @param {Entry} entry
   * @param {Offer} [offer]
   */
  ask(entry, offer) {
    if (entry.step !== null) this.place(entry, entry.step);
    entry.stop.question = offer && { ask: offer.ask, about: offer.about };
  }
}
