// Shows the findings that have every word of the filter, in their own text or in their group's.
const filter = document.getElementById("filter");
filter.addEventListener("input", () => {
  const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
  let matches = 0;
  for (const group of document.querySelectorAll(".group")) {
    const heading = group.querySelector("summary").textContent;
    let shown = 0;
    for (const finding of group.querySelectorAll(".finding")) {
      const text = `${heading} ${finding.textContent}`.toLowerCase();
      finding.hidden = !words.every((word) => text.includes(word));
      shown += finding.hidden ? 0 : 1;
    }
    group.hidden = shown === 0;
    group.open = words.length > 0 && shown > 0;
    matches += shown;
  }
  document.getElementById("matches").textContent = words.length > 0 ? `${matches} shown` : "";
});
