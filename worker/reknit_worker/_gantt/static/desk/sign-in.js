// Signing in with a token, and out again.

import { fill, inputPart, part } from "../dom.js";
import { present, sentence } from "../plan/words.js";
import { change, state, watch } from "../store.js";
import { fetched, RequestError, storedToken, storeToken, TOKEN_KEY } from "./api.js";
import { lookAgain } from "./following.js";
import { OF_NO_PLANT } from "./navigation.js";

const PROMPTS = new Map([
  ["needed", "Sign in with the token that you were given."],
  ["to write", "Your token can only read. To apply a change, sign in with a write token."],
]);

export function startSignIn() {
  part("login").onsubmit = (event) => {
    event.preventDefault();
    void signIn(inputPart("token").value.trim());
  };
  part("cancel-login").onclick = () => change({ signIn: null });
  part("sign-out").onclick = () => {
    storeToken(null);
    change({ ...OF_NO_PLANT, welcome: null, signIn: "needed" });
    lookAgain();
  };
  // Another tab has signed in or out.
  addEventListener("storage", ({ key }) => {
    if (key !== TOKEN_KEY) return;
    change({ welcome: null, ...(!storedToken() && OF_NO_PLANT) });
    lookAgain();
  });
  watch(["signIn"], showPrompt);
  watch(["welcome"], showHolder);
}

// A wrong token must not replace one that works.
/** @param {string} token */
async function signIn(token) {
  try {
    /** @type {Welcome} */
    const welcome = await fetched("ui", { token });
    if (state.signIn === "to write" && !welcome.may_write) return fill("login-error", "That token can only read.");
    storeToken(token, inputPart("remember").checked);
    change({ welcome, signIn: null, fault: null });
    lookAgain();
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    fill(
      "login-error",
      error.code === "unauthorized" ? "That token is not known. Please check it." : sentence(error.message),
    );
  }
}

function showPrompt() {
  part("login").hidden = state.signIn === null;
  part("cancel-login").hidden = state.signIn === "needed";
  document.body.classList.toggle("signed-out", state.signIn === "needed" && !state.stored && !state.sheets);
  fill("login-prompt", PROMPTS.get(state.signIn));
  fill("login-error");
  inputPart("token").value = "";
  if (state.signIn) part("token").focus();
}

function showHolder() {
  const { has_a_token: hasAToken, name, may_write: mayWrite } = state.welcome ?? {};
  part("holder").hidden = !hasAToken;
  fill("holder-name", present([name ?? (mayWrite && "Signed in"), !mayWrite && "read only"]).join(", "));
}
