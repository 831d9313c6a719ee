// The state as the fragment of an address, which a browser never sends to a server:
//
//   #v1.<base64url of the zlib-compressed JSON>
import { InputError } from "../model/errors.js";
import { checkState } from "./check-state.js";
import type { ExplorerState } from "./state.js";

const LINK_VERSION = 1;
/** Of the JSON. It holds the largest model that the parser accepts. */
const MOST_BYTES = 8 * 2 ** 20;

export async function encodeLink(state: ExplorerState): Promise<string> {
  const packed = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v${LINK_VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws an `InputError` that says what is wrong with the link. */
export async function decodeLink(fragment: string): Promise<ExplorerState> {
  const [, version, payload] = /^#v(\d{1,6})\.(.*)$/s.exec(fragment) ?? [];
  if (version === undefined) throw new InputError('the part after "#" was not made by this page');
  if (Number(version) !== LINK_VERSION) {
    const advice = Number(version) > LINK_VERSION ? "; open it with a newer taumap" : "";
    throw new InputError(`it has version ${version}, and this page reads version ${LINK_VERSION}${advice}`);
  }
  const parsed = await unpack(payload).catch((error) => {
    throw error instanceof InputError ? error : new InputError("it is cut short or damaged; copy all of it again");
  });
  return checkState(parsed);
}

async function unpack(payload: string): Promise<unknown> {
  const binary = atob(payload.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > MOST_BYTES) throw new InputError(`it unpacks to more than the limit of ${MOST_BYTES / 2 ** 20} MB`);
      controller.enqueue(chunk);
    },
  });
  const reader = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit).getReader();
  const decoder = new TextDecoder();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read())
    text += decoder.decode(part.value, { stream: true });
  return JSON.parse(text);
}
