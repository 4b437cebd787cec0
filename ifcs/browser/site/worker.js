// @ts-check
// Runs our Python under Pyodide, beside the page. Every reply is JSON, and each request ends with `{ done }`.

const SHARE_OF_DOWNLOAD = 0.6;
const START = `
import sys
sys.path.insert(0, "/site")
from ifcs.teaching.site.starting import start
start`;

const here = new URL(".", import.meta.url).href;
const tell = (/** @type {object} */ reply) => postMessage(JSON.stringify(reply));

async function packages() {
  const response = await fetch(`${here}packages.zip${location.search}`);
  if (!response.ok || !response.body) throw new Error(`packages.zip gave the status ${response.status}`);
  const total = Number(response.headers.get("Content-Length")) || Number.POSITIVE_INFINITY;
  let received = 0;
  const counting = new TransformStream({
    transform(chunk, stream) {
      received += chunk.length;
      tell({ loaded: SHARE_OF_DOWNLOAD * Math.min(received / total, 1) });
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counting)).arrayBuffer();
}

async function runtime() {
  const [{ loadPyodide }, core] = await Promise.all([import(`${here}pyodide.js`), import(`${here}pyodide.asm.js`)]);
  return loadPyodide({ indexURL: here, createPyodideModule: core.default });
}

async function start() {
  const [python, archive] = await Promise.all([runtime(), packages()]);
  python.unpackArchive(archive, "zip", { extractDir: "/site" });
  const onShare = (/** @type {number} */ part) => tell({ loaded: SHARE_OF_DOWNLOAD + (1 - SHARE_OF_DOWNLOAD) * part });
  const serve = python.runPython(START)(onShare);
  self.onmessage = ({ data: { request, file } }) => {
    try {
      serve(request, file, (/** @type {string} */ reply) => postMessage(reply));
      tell({ done: true });
    } catch (error) {
      fail(error);
    }
  };
  tell({ done: true });
}

/** @param {unknown} error the last line of whose traceback is enough */
function fail(error) {
  console.error(error);
  tell({ failed: String(error).trim().split("\n").at(-1) });
}

start().catch(fail);
