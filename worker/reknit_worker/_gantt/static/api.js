// Talking to the server that served the page.

const TOKEN = "reknit-token";

const pathOf = (...parts) => parts.map(encodeURIComponent).join("/");
const queryOf = (values) => `?${new URLSearchParams(Object.entries(values).filter(([, value]) => value !== null))}`;

async function request(path, options = {}, token = sessionStorage.getItem(TOKEN)) {
  const response = await fetch(path, { ...options, headers: { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) } });
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({})), message = answer.detail ?? answer.data?.error ?? `The server answered ${response.status}.`;
  if (message.startsWith("Authorization:")) {
    if (part("login").hidden) part("token-kind").textContent = response.status === 403 ? "Write token" : "Token";
    part("login").hidden = false;
  }
  throw new Error(plainly(message));
}

const fetched = async (path, options) => (await request(path, options)).json();
const posting = (event) => ({ method: "POST", headers: { "Content-Type": "application/cloudevents+json" }, body: JSON.stringify(event) });
