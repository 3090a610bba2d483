// Keeps the status fresh, and changes things through the API. The server writes all of the HTML.
"use strict";

const REFRESH_MS = 2000;
const NEEDS_PASSWORD = 401;
const element = (id) => document.getElementById(id);
let authorization = null;
let shownStatus = null;

async function refresh() {
  const reply = await fetch("/status").catch(() => null);
  element("lost").hidden = Boolean(reply?.ok);
  element("status").classList.toggle("stale", !reply?.ok);
  const html = reply?.ok ? await reply.text() : shownStatus;
  // Replacing an unchanged status would swallow a tap on one of its buttons.
  if (html !== shownStatus) {
    const oldPaper = paperInStatus();
    shownStatus = html;
    element("status").innerHTML = html;
    if (paperInStatus() !== oldPaper) {
      await showSettings();
    }
  }
}

function paperInStatus() {
  return JSON.stringify(document.querySelector("[data-paper]").dataset);
}

// Makes the forms show what the server has, which may not be what was last chosen in them.
async function showSettings() {
  const printer = await fetch("/api/printer").then((reply) => reply.json()).catch(() => null);
  if (printer?.paper) {
    const sizes = printer.sizes.map(({ size, label }) => new Option(label, size));
    element("paper").replaceChildren(element("paper").options[0], ...sizes);
    element("paper").value = printer.paper.source === "stated" ? printer.paper.size : "auto";
    for (const select of element("defaults").querySelectorAll("select")) {
      select.value = printer.options[select.name];
    }
  }
}

// Resolves to false if the user declines.
function askForPassword() {
  const dialog = element("sign-in");
  element("wrong").hidden = authorization === null;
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

async function linesOfProblem(reply) {
  if (!reply) {
    return [element("lost").textContent];
  }
  if (reply.headers.get("Content-Type") !== "application/json") {
    return [await reply.text()];
  }
  const { cause, cure } = await reply.json();
  return reply.status === NEEDS_PASSWORD ? [cause] : [cause, cure];
}

// Resolves to the server's answer, or to null after showing what went wrong.
async function send(method, path, body) {
  const headers = { "X-Pj-Page": "1", ...(authorization && { Authorization: authorization }) };
  const reply = await fetch(path, { method, headers, body }).catch(() => null);
  if (reply?.status === NEEDS_PASSWORD && (await askForPassword())) {
    return send(method, path, body);
  }
  const lines = reply?.ok ? [] : await linesOfProblem(reply);
  const paragraph = (textContent) => Object.assign(document.createElement("p"), { textContent });
  element("problem").replaceChildren(...lines.map(paragraph));
  element("problem").hidden = lines.length === 0;
  element("problem").scrollIntoView({ block: "nearest" });
  await refresh();
  return reply?.ok ? reply.text() : null;
}

async function drawPreview() {
  const [file] = element("file").files;
  const old = element("discard")?.dataset.post;
  element("preview").innerHTML = "";
  if (old) {
    await send("POST", `/api${old}`);
  }
  if (file) {
    element("drawing").hidden = false;
    const path = `/previews?name=${encodeURIComponent(file.name)}`;
    element("preview").innerHTML = (await send("POST", path, file)) ?? "";
    element("drawing").hidden = true;
  }
}

async function press(button) {
  const isOfPreview = element("preview").contains(button);
  const copies = isOfPreview ? `?copies=${encodeURIComponent(element("copies").value)}` : "";
  button.disabled = true;
  if ((await send("POST", `/api${button.dataset.post}${copies}`)) !== null && isOfPreview) {
    element("preview").innerHTML = "";
    element("file").value = "";
    window.scrollTo(0, 0);
  }
  button.disabled = false;
}

// `part` is "paper" or "options". Resolves to whether the server has taken the change.
async function change(part, fields) {
  const isTaken = (await send("PUT", `/api/printer/${part}`, JSON.stringify(fields))) !== null;
  await showSettings();
  if (isTaken) {
    await drawPreview();
  }
  return isTaken;
}

function showFieldsOfType() {
  const form = element("own-size");
  for (const label of form.querySelectorAll("[data-type]")) {
    label.hidden = label.control.disabled = label.dataset.type !== form.elements.type.value;
  }
}

async function stateOwnSize(event) {
  event.preventDefault();
  const { width, length, ...others } = Object.fromEntries(new FormData(event.target));
  element("own").open = !(await change("paper", { size: `${width}x${length}mm`, ...others }));
}

async function keepFresh() {
  if (!document.hidden) {
    await refresh();
  }
  setTimeout(keepFresh, REFRESH_MS);
}

element("file").onchange = drawPreview;
element("paper").onchange = ({ target }) => change("paper", { size: target.value });
element("defaults").onchange = ({ target }) => change("options", { [target.name]: target.value });
element("own-size").onchange = showFieldsOfType;
element("own-size").onsubmit = stateOwnSize;
document.onclick = ({ target }) => void (target.dataset.post && press(target));
showFieldsOfType();
keepFresh();
