// Sorts, searches and pages each table. Labels only ever become text nodes.
for (const box of document.querySelectorAll(".table")) {
  const all = JSON.parse(box.querySelector("script").textContent);
  const size = Number(box.dataset.rows);
  const headings = [...box.querySelectorAll("th")];
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const tools = add(box, "div", { className: "tools" });
  const search = add(tools, "input", { type: "search", placeholder: "Search", ariaLabel: "Search the table" });
  const back = add(tools, "button", { textContent: "Previous", hidden: all.length <= size });
  const next = add(tools, "button", { textContent: "Next", hidden: all.length <= size });
  const count = add(tools, "span");
  all.length > 5 ? box.prepend(tools) : tools.remove();
  let found = all;
  let first = 0;

  const show = (from) => {
    first = from;
    const body = box.querySelector("tbody");
    body.replaceChildren();
    for (const row of found.slice(first, first + size)) {
      const line = add(body, "tr");
      row.forEach((text, column) => add(line, "td", { textContent: text, className: headings[column].className }));
    }
    const last = Math.min(first + size, found.length);
    count.textContent = found.length ? `${first + 1} to ${last} of ${found.length}` : "Nothing found";
    back.disabled = first === 0;
    next.disabled = last === found.length;
  };
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    found = all.filter((row) => words.every((word) => row.some((text) => text.toLowerCase().includes(word))));
    show(0);
  };
  const value = (text) => (text === "" ? -Infinity : Number(text.replace("inf", "Infinity")));
  const byLabel = new Intl.Collator(undefined, { numeric: true }).compare;
  const byNumber = (left, right) => value(left) - value(right) || 0;

  headings.forEach((heading, column) => {
    heading.tabIndex = 0;
    heading.onkeydown = (event) => event.key === "Enter" && heading.click();
    heading.onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const compare = heading.className ? byNumber : byLabel;
      all.sort((left, right) => sign * compare(left[column], right[column]));
      filter();
    };
  });
  search.oninput = filter;
  back.onclick = () => show(first - size);
  next.onclick = () => show(first + size);
  show(0);
}
