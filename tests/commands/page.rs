//! The audit's page, in a real browser.

use serde_json::{Value, json};

use crate::common::folder::Folder;

const HOSTILE: &str = "</pre><script>document.title = 1</script><img src=x>";

/// Opens the page in a narrow frame, follows a link, opens the evidence, and reports what it sees.
const VISITOR: &str = r#"<iframe src="audit.html" width="420" height="300"></iframe><pre id="seen"></pre><script>
onload = () => {
  const frame = frames[0], page = frame.document, all = query => [...page.querySelectorAll(query)];
  all("table a")[1].click();
  const evidence = all("details")[0], before = evidence.offsetHeight;
  evidence.querySelector("summary").click();
  seen.textContent = "SEEN" + encodeURIComponent(JSON.stringify({
    title: page.title,
    headline: page.getElementById("headline").innerText,
    names: all("table a").map(link => link.textContent),
    badges: all("section .badge").map(badge => badge.innerText),
    pictures: all("img").map(image => image.naturalWidth > 20),
    scripts: all("script").length,
    requests: frame.performance.getEntriesByType("resource").length,
    hasScrolled: frame.scrollY > 0,
    hasOpened: evidence.offsetHeight > before,
    overflows: page.documentElement.scrollWidth > frame.innerWidth,
    text: page.body.innerText,
  })) + "SEEN";
};
</script>"#;

fn visit(folder: &Folder) -> Value {
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --user-data-dir=profile --allow-file-access-from-files";
    // Chromium's sandbox refuses to start as root.
    let line = format!(
        "chromium {flags} $([ $(id -u) = 0 ] && echo --no-sandbox) --dump-dom file://$PWD/visitor.html"
    );
    let page = folder.write("visitor.html", VISITOR).shell(&line).exits(0).stdout;
    let mut pieces = page.split("SEEN").nth(1).unwrap().split('%');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    pieces.for_each(|piece| {
        bytes.extend(
            [u8::from_str_radix(&piece[..2], 16).unwrap()].into_iter().chain(piece[2..].bytes()),
        )
    });
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn the_page_stands_alone_and_keeps_text_as_text() {
    let folder = Folder::new();
    let claims = format!(
        "[[claim]]\nname = 'loops'\nkind = 'lee'\nsubjects = '(a.b)*'\n\
         [[claim]]\nname = '{HOSTILE}'\nabout = '{HOSTILE}'\nkind = 'equiv'\nsubjects = ['\"{HOSTILE}\"', 'b']\nexpect = 'fails'\n\
         [[claim]]\nname = 'gone'\nkind = 'derive'\nsubjects = ['a', 'a']\n"
    );
    folder.write("c.toml", claims).shell("bisimcert prove c.toml && rm proofs/gone.json").exits(0);
    folder.run(&["audit", "c.toml", "--html", "audit.html"]).exits(1);
    let mut seen = visit(&folder);
    let text = seen["text"].take();
    for part in [
        "satisfies loop existence and elimination",
        "only the first can do",
        "What this trusts",
        "eliminate the loop at",
        "there is no proofs/gone.json",
    ] {
        assert!(text.as_str().unwrap().contains(part), "{part} in {text}");
    }
    let expected = json!({
        "title": "Audit of c.toml",
        "headline": "Audit failed: 1 of 3 claims not confirmed",
        "names": ["loops", HOSTILE, "gone"],
        "badges": ["valid", "valid", "missing"],
        "pictures": [true, true],
        "scripts": 0,
        "requests": 0,
        "hasScrolled": true,
        "hasOpened": true,
        "overflows": false,
        "text": null,
    });
    assert_eq!(seen, expected);
}
