// The language switch keeps the reader's place: the finder's request, or the section at the top of the window.
for (const link of document.querySelectorAll(".other-language")) {
  const keepPlace = () => {
    const edge = document.querySelector(".md-header").offsetHeight * 2;
    const marks = [...document.querySelectorAll("#content :is(h2, h3, tbody)[id]")];
    const passed = marks.findLast((mark) => mark.getBoundingClientRect().top < edge);
    const chosen = marks.find((mark) => mark.matches(":target") && mark.getBoundingClientRect().top < innerHeight);
    link.search = location.search;
    link.hash = (chosen?.getBoundingClientRect().top > 0 ? chosen : passed)?.id ?? "";
  };
  for (const type of ["focus", "pointerenter", "click"]) link.addEventListener(type, keepPlace);
}
