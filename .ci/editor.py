"""Asks a language server what an editor would. Arguments: a crate's folder, then the server's command."""

import json
import os
import pathlib
import re
import signal
import subprocess
import sys

PROGRAM = """amp_core::model! {
    mod shop;
    /// How far the plan looks.
    size weeks;
    /// What is sold.
    set product = {tea, jam};
    set week = 1..=weeks;
    alias week: earlier;
    /// Dollars a jar.
    param price(product) = {tea: 2, jam: 3};
    /// After tax.
    param margin(product) = price(product) / 2;
    for week { margin(product) = margin(product) + price(product); }
    /// Jars on the shelf.
    var stock(product, week) >= 0, <= price(product);
    stock.up(product, weeks) = 1;
    /// The takings.
    let income(week) = sum(product, margin(product) * stock(product, week));
    maximize total.. sum(week, income(week));
    /// Shelves are short.
    room(week).. sum((product, earlier)$(earlier <= week), stock(product, earlier)) <= 9;
    report worth(week) = room.m(week) + income.l(week) + total.l;
}

fn main() {
    let data = shop::Data::new(Default::default()).unwrap();
    let solution = data.solve().unwrap();
    println!("{}", data.price["tea"] + solution.stock.level[("tea", 1)] + solution.computed().margin["tea"]);
}
"""

# Each name with the words that its hover must show.
NAMES = {
    "weeks": ["How far the plan looks.", "size weeks"],
    "product": ["What is sold.", "set product = {tea, jam}"],
    "earlier": ["alias week: earlier"],
    "price": ["Dollars a jar.", "param price(product)"],
    "margin": ["After tax.", "param margin(product)"],
    "stock": ["Jars on the shelf.", "var stock(product, week)"],
    "income": ["The takings.", "let income(week)"],
    "total": ["maximize total.."],
    "room": ["Shelves are short."],
}

crate = pathlib.Path(sys.argv[1]).resolve()
source = crate / "src/main.rs"
source.write_text(PROGRAM)
document = {"uri": source.as_uri()}
server = subprocess.Popen(sys.argv[2:], cwd=crate, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
signal.signal(signal.SIGALRM, lambda *_: sys.exit("the server did not answer"))
signal.alarm(900)


def send(**message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def receive():
    length = None
    while line := server.stdout.readline().strip():
        if line.lower().startswith(b"content-length"):
            length = int(line.split(b":")[1])
    assert length, "the server has stopped"
    message = json.loads(server.stdout.read(length))
    if "id" in message and "method" in message:
        send(id=message["id"], result=None)
    return message


def ask(method, **params):
    send(id=1, method=method, params=params)
    while "method" in (answer := receive()):
        pass
    # The server drops a request when the text has changed under it.
    if answer.get("error", {}).get("code") in (-32801, -32802):
        return ask(method, **params)
    expect("error" not in answer, method, params, answer)
    return answer.get("result")


def at(method, place, **params):
    position = {"line": place[0], "character": place[1]}
    return ask(f"textDocument/{method}", textDocument=document, position=position, **params)


def places(word, text=PROGRAM):
    lines = [(number, line) for number, line in enumerate(text.splitlines()) if "///" not in line]
    return [(number, found.start()) for number, line in lines for found in re.finditer(rf"\b{word}\b", line)]


def starts(items):
    return sorted((item["range"]["start"]["line"], item["range"]["start"]["character"]) for item in items)


failures = []


def expect(holds, *details):
    if not holds:
        failures.append(details)


def check_name(name, words):
    everywhere = places(name)
    for place in everywhere:
        hover = (at("hover", place) or {"contents": {"value": ""}})["contents"]["value"]
        expect(all(hover.count(part) == 1 for part in words) and hover.count("\n") < 30, "hover", name, place, hover)
        found = starts(at("definition", place) or [])
        expect(found == everywhere[:1], "definition", name, place, found)
        found = starts(at("references", place, context={"includeDeclaration": True}) or [])
        expect(found == everywhere, "references", name, place, found)
        changes = (at("rename", place, newName="renamed") or {}).get("documentChanges", [])
        edits = [edit for change in changes for edit in change["edits"]]
        expect(starts(edits) == everywhere and all(edit["newText"] == "renamed" for edit in edits), "rename", name, place, edits)


def check_completion(version, typed, wanted):
    """`|` is the cursor in a statement that is being typed."""
    text = PROGRAM.replace("    report worth", f"    {typed}\n    report worth")
    line = next(number for number, line in enumerate(text.splitlines()) if "|" in line)
    change = {"textDocument": {**document, "version": version}, "contentChanges": [{"text": text.replace("|", "")}]}
    send(method="textDocument/didChange", params=change)
    offered = {item["label"] for item in (at("completion", (line, 4 + typed.index("|"))) or {"items": []})["items"]}
    expect(wanted in offered, "completion", typed, offered)


try:
    options = {"checkOnSave": False, "cachePriming": {"enable": False}, "cargo": {"sysrootSrc": os.environ.get("RUST_SRC_PATH")}}
    capabilities = {"experimental": {"serverStatusNotification": True}, "workspace": {"workspaceEdit": {"documentChanges": True}}}
    ask("initialize", rootUri=crate.as_uri(), capabilities=capabilities, initializationOptions=options)
    send(method="initialized", params={})
    send(method="textDocument/didOpen", params={"textDocument": {**document, "languageId": "rust", "version": 0, "text": PROGRAM}})
    while not receive().get("params", {}).get("quiescent"):
        pass
    for name, words in NAMES.items():
        check_name(name, words)
    cases = [("cap(product).. pri|", "price"), ("cap.. sum(pro|, 1) <= 2;", "product"), ("cap(week).. 2 * | <= 1;", "income")]
    for version, (typed, wanted) in enumerate(cases, 1):
        check_completion(version, typed, wanted)
    if failures:
        sys.exit("\n".join(map(str, failures)))
    print("hover, definition, references, rename and completion work inside the model")
finally:
    server.kill()
