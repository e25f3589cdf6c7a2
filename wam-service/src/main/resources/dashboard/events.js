import { request } from "./api.js";

const MAX_PAUSE_MILLIS = 15_000;

/**
 * Follows the event stream until `signal` aborts. EventSource cannot send the key, so this reads the stream itself.
 * Events serve only as cues to load afresh, and "open" is one too, so none that was missed needs replaying.
 * @param {AbortSignal} signal
 * @param {(event: string) => void} notify gets each event's name, "open" on connecting and "lost" on failing
 */
export async function follow(signal, notify) {
  for (let failures = 0; !signal.aborted;) {
    try {
      const response = await request("/events", { signal });
      failures = 0;
      notify("open");
      if (response.body) await read(response.body, notify);
    } catch {
      failures++;
      if (!signal.aborted) notify("lost");
    }
    await new Promise((resume) => setTimeout(resume, Math.min(500 * 2 ** failures, MAX_PAUSE_MILLIS)));
  }
}

/** @param {NonNullable<Response["body"]>} body @param {(event: string) => void} notify */
async function read(body, notify) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    lines.filter((line) => line.startsWith("event:")).forEach((line) => notify(line.slice("event:".length).trim()));
  }
}
