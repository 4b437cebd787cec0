// @ts-check
// The page's end of the worker. One request runs at a time, and of those that come meanwhile only the last is kept.

const MILLISECONDS_OF_PATIENCE = 4000; // with a search that nobody wants any more; about what a restart takes

export class Python {
  isLoaded = false;
  isBusy = true;
  /** @type {Worker | undefined} */
  worker;
  /** @type {object | undefined} */
  waiting;
  /** @type {{ name: string, bytes: Uint8Array } | undefined} the visitor's own, which a new worker must read again */
  file;
  /** @type {Python["file"]} */
  fileSent;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  patience;

  /** @param {string} address @param {(reply: any) => void} hear */
  constructor(address, hear) {
    this.address = address;
    this.hear = hear;
  }

  // Ending the worker is the only way to stop Python that needs no special headers from the host.
  restart() {
    this.stop();
    this.worker = new Worker(this.address, { type: "module" });
    this.worker.onerror = () => this.receive({ failed: "its script could not be loaded" });
    this.worker.onmessage = ({ data }) => this.receive(JSON.parse(data));
  }

  stop() {
    this.worker?.terminate();
    clearTimeout(this.patience);
    Object.assign(this, { worker: undefined, waiting: undefined, fileSent: undefined, isLoaded: false, isBusy: true });
  }

  /** @param {object} request */
  ask(request) {
    if (!this.worker) this.restart();
    if (this.isBusy && this.isLoaded && !this.waiting) {
      this.patience = setTimeout(() => {
        const { waiting } = this;
        this.restart();
        this.waiting = waiting;
      }, MILLISECONDS_OF_PATIENCE);
    }
    this.waiting = request;
    if (!this.isBusy) this.sendNext();
  }

  /** @param {any} reply */
  receive(reply) {
    if (reply.failed) this.stop();
    if (reply.done) {
      Object.assign(this, { isLoaded: true, isBusy: false });
      this.sendNext();
    }
    if (!this.waiting || reply.loaded || reply.stage || reply.isOfFile) this.hear(reply);
  }

  sendNext() {
    clearTimeout(this.patience);
    if (!this.waiting) return;
    const request = JSON.stringify({ ...this.waiting, fileName: this.file?.name });
    this.worker?.postMessage({ request, file: this.file === this.fileSent ? undefined : this.file?.bytes });
    Object.assign(this, { waiting: undefined, isBusy: true, fileSent: this.file });
  }
}
