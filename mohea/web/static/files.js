// Lets the whole of a file field's box take a drop.

function acceptDrops(box) {
  const field = box.querySelector("input");
  const submitIfWanted = () => {
    if ("atOnce" in field.dataset && field.files.length > 0) field.form.submit();
  };
  field.onchange = submitIfWanted;
  box.ondragover = () => box.classList.add("over");
  box.ondragleave = () => box.classList.remove("over");
  box.ondrop = ({ dataTransfer }) => {
    box.classList.remove("over");
    field.files = dataTransfer.files;
    submitIfWanted();
  };
}

for (const box of document.querySelectorAll(".drop")) acceptDrops(box);

// A file that misses its box must not take the page's place.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => event.preventDefault());
