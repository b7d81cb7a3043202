// Sent to a page of release 1.0 in place of a script that it asked this release for. That page
// cannot ask again, so this reloads it, a few times at most, until a later release's page comes.
(async () => {
  const page = /** @type {any} */ (location.href === "about:srcdoc" ? parent : window);
  if (page.labLeaving) return;
  page.labLeaving = true;
  const { root, release } = JSON.parse(page.document.getElementById("lab-config").textContent);
  const reloads = Number(page.sessionStorage.getItem(`sir-lab-left-${release}`));
  if (reloads >= 10) return;
  page.sessionStorage.setItem(`sir-lab-left-${release}`, String(reloads + 1));
  await new Promise((resolve) => setTimeout(resolve, 500));
  // A balancer that takes turns gives the reload to the replica after the one that has this page.
  for (let turn = 0; turn < 4; turn++) {
    const text = await page.fetch(root, { cache: "no-store" }).then(
      (/** @type {Response} */ response) => response.text(),
      () => "",
    );
    if (text.includes(release)) break;
  }
  page.location.reload();
})();
