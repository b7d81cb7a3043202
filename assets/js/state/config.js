/** @type {Config} What layouts/page/document.py tells the scripts. */
export const config = JSON.parse(document.getElementById("lab-config")?.textContent ?? "");
