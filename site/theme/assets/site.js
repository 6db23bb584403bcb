// The language switch keeps the reader's place: the finder's request, or the section at the top of the window.
for (const link of document.querySelectorAll(".other-language")) {
  const keepPlace = () => {
    const marks = [...document.querySelectorAll("#content :is(h2, h3, tbody)[id]")];
    const reached = (mark) =>
      mark.getBoundingClientRect().top <= parseFloat(getComputedStyle(mark).scrollMarginTop) + 2;
    link.search = location.search;
    link.hash = marks.findLast(reached)?.id ?? "";
  };
  for (const type of ["focus", "pointerenter", "click"]) link.addEventListener(type, keepPlace);
}
