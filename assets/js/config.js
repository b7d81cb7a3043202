/** @type {Config} What layouts/page.py tells the scripts. */
export const config = JSON.parse(document.getElementById("lab-config")?.textContent ?? "");
