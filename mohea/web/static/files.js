// The whole of a file field's box takes a drop.

for (const box of document.querySelectorAll(".drop")) {
  const field = box.querySelector("input");
  field.onchange = () => "atOnce" in field.dataset && field.files.length && field.form.submit();
  box.ondragover = () => box.classList.add("over");
  box.ondragleave = () => box.classList.remove("over");
  box.ondrop = ({ dataTransfer }) => {
    box.classList.remove("over");
    field.files = dataTransfer.files;
    field.onchange();
  };
}
// A file that misses its box must not take the page's place.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());
