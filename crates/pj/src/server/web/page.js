// Keeps the status fresh, and sends the page's requests. The server writes all of the HTML.
"use strict";

const REFRESH_MS = 2000;
const NEEDS_PASSWORD = 401;
const element = (id) => document.getElementById(id);
let authorization = null;
let shownStatus = null;

async function refresh() {
  const reply = await fetch("/status").catch(() => null);
  element("lost").hidden = Boolean(reply?.ok);
  const html = reply?.ok ? await reply.text() : shownStatus;
  // Replacing an unchanged status would swallow a tap on one of its buttons.
  if (html !== shownStatus) {
    shownStatus = html;
    element("status").innerHTML = html;
    showLoadedPaper();
  }
}

function showLoadedPaper() {
  element("paper").value = document.querySelector("[data-paper]").dataset.paper;
}

// Resolves to false if the user declines.
function askForPassword() {
  const dialog = element("sign-in");
  element("password").value = "";
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      const bytes = new TextEncoder().encode(`:${element("password").value}`);
      authorization = dialog.returnValue ? `Basic ${btoa(String.fromCharCode(...bytes))}` : null;
      resolve(authorization !== null);
    };
  });
}

// Resolves to the server's HTML, or to null after showing what went wrong.
async function post(path, body) {
  const headers = { "X-Pj-Page": "1", ...(authorization && { Authorization: authorization }) };
  const reply = await fetch(path, { method: "POST", headers, body }).catch(() => null);
  if (reply?.status === NEEDS_PASSWORD && (await askForPassword())) {
    return post(path, body);
  }
  const text = reply ? await reply.text() : element("lost").textContent;
  element("problem").textContent = reply?.ok ? "" : text;
  element("problem").hidden = Boolean(reply?.ok);
  element("problem").scrollIntoView({ block: "nearest" });
  await refresh();
  return reply?.ok ? text : null;
}

async function drawPreview() {
  const [file] = element("file").files;
  const old = element("discard")?.dataset.post;
  element("preview").innerHTML = "";
  if (old) {
    await post(old);
  }
  if (file) {
    element("drawing").hidden = false;
    element("preview").innerHTML = (await post(`/previews?name=${encodeURIComponent(file.name)}`, file)) ?? "";
    element("drawing").hidden = true;
  }
}

async function press(button) {
  const isOfPreview = element("preview").contains(button);
  const copies = isOfPreview ? `?copies=${encodeURIComponent(element("copies").value)}` : "";
  button.disabled = true;
  if ((await post(button.dataset.post + copies)) !== null && isOfPreview) {
    element("preview").innerHTML = "";
    element("file").value = "";
    window.scrollTo(0, 0);
  }
  button.disabled = false;
}

async function changePaper() {
  const reply = await post(`/paper?size=${encodeURIComponent(element("paper").value)}`);
  showLoadedPaper();
  if (reply !== null) {
    await drawPreview();
  }
}

async function keepFresh() {
  if (!document.hidden) {
    await refresh();
  }
  setTimeout(keepFresh, REFRESH_MS);
}

element("file").onchange = drawPreview;
element("paper").onchange = changePaper;
document.onclick = ({ target }) => void (target.dataset.post && press(target));
keepFresh();
