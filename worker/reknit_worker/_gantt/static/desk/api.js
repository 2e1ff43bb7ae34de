// Talking to the server that served the page.

import { present } from "../plan/words.js";

export const TOKEN_KEY = "reknit-token";
const SECONDS_FOR_AN_ANSWER = 30;

// The server's refusal, or the lack of an answer. Any other error is a fault of the page itself.
export class RequestError extends Error {
  /** @param {string} code @param {string} message @param {string} [field] */
  constructor(code, message, field) {
    super(message);
    this.code = code;
    this.field = field;
  }
}

/** @param {unknown} error @param {...string} codes @returns {error is RequestError} */
export const hasCode = (error, ...codes) => error instanceof RequestError && codes.includes(error.code);

/** @param {...(string | number)} parts */
export const pathOf = (...parts) => parts.map(encodeURIComponent).join("/");

/** @param {Record<string, string | string[] | number | boolean | null | undefined>} values */
export function queryOf(values) {
  const given = Object.entries(values).filter(([, value]) => value !== null && value !== undefined);
  return `?${new URLSearchParams(given.flatMap(([name, value]) => [value].flat().map((one) => [name, String(one)])))}`;
}

export const storedToken = () => sessionStorage.getItem(TOKEN_KEY) ?? localStorage.getItem(TOKEN_KEY);

/** @param {string | null} token @param {boolean} isForThisDevice */
export function storeToken(token, isForThisDevice = false) {
  for (const storage of [sessionStorage, localStorage]) storage.removeItem(TOKEN_KEY);
  if (token) (isForThisDevice ? localStorage : sessionStorage).setItem(TOKEN_KEY, token);
}

// The time limit covers the body too, since a server can hang in the middle of one.
/** @param {string} path @param {RequestOptions} options @returns {Promise<Blob>} */
export async function request(
  path,
  { seconds = SECONDS_FOR_AN_ANSWER, token = storedToken(), signal, ...options } = {},
) {
  const headers = new Headers({ ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) });
  const limits = AbortSignal.any(present([signal, AbortSignal.timeout(1000 * seconds)]));
  let response, body;
  try {
    response = await fetch(path, { ...options, headers, signal: limits, cache: "no-store" });
    body = await response.blob();
  } catch {
    throw new RequestError(
      "unreachable",
      limits.aborted ? "The server does not answer" : "The server cannot be reached",
    );
  }
  if (response.ok) return body;
  const { code, detail, field } = await jsonIn(body).catch(() => ({}));
  // Without a code, it is a proxy that has answered.
  throw new RequestError(
    code ?? (response.status === 413 ? "too_large" : "unreachable"),
    detail ?? `The server answered ${response.status}`,
    field,
  );
}

// What has been called off never returns, so a late answer cannot be taken for the current one.
/** @param {string} path @param {RequestOptions} options */
export async function fetched(path, options = {}) {
  const answer = await jsonIn(await request(path, options));
  if (options.signal?.aborted) throw new RequestError("unreachable", "The request was called off");
  return answer;
}

/** @param {Blob} body */
async function jsonIn(body) {
  try {
    return JSON.parse(await body.text());
  } catch {
    throw new RequestError("unreachable", "The answer is not Reknit's");
  }
}

/** @param {number} seconds @returns {Promise<void>} */
export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
