"""A file that the server is too busy for is sent again by the page."""

REFUSE = """
const real = window.fetch;
Object.assign(window, { busy: true, posts: 0, polls: 0 });
window.fetch = (url, options) => {
  if (!String(url).includes("_lab/counts")) return real(url, options);
  window[options.method === "POST" ? "posts" : "polls"]++;
  const refusal = new Response("{}", { status: 429, headers: { "Retry-After": "0.05" } });
  return window.busy ? Promise.resolve(refusal) : real(url, options);
};
"""


def test_the_page_says_that_it_waits_and_sends_the_file_when_its_turn_comes(lab, tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text("day,cases\n1,3\n2,8\n3,5\n")
    lab.open("view=fit&outbreak=own").run(REFUSE)
    lab.find("#file").send_keys(str(file))
    lab.says("#file-status", "sent again by itself").until(lambda: lab.run("return polls") > 2)
    lab.run("window.busy = false")
    lab.until(lambda: lab.link.get("data") == "1:3_2:8_3:5")
    assert (lab.run("return posts"), lab.text("#file-status")) == (2, "")
