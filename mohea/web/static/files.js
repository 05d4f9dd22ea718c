// Lets the whole of a file field's box take a drop, and keeps a form from sending more than the server takes.

// The server cuts off an upload that is far too large, and the browser would show only a broken connection.
function checkSize(form) {
  const fields = [...form.querySelectorAll(".drop input")];
  const bytes = fields.flatMap((field) => [...field.files]).reduce((sum, file) => sum + file.size, 0);
  for (const field of fields) {
    const isTooMuch = field.files.length > 0 && bytes > Number(field.dataset.mostBytes);
    const complaint = isTooMuch ? field.dataset.tooMuch : "";
    field.setCustomValidity(complaint);
    field.closest(".drop").querySelector("[aria-live]").textContent = complaint;
  }
  return fields.every((field) => !field.validity.customError);
}

function acceptDrops(box) {
  const field = box.querySelector("input");
  const submitIfWanted = () => {
    const fits = checkSize(field.form);
    if (fits && "atOnce" in field.dataset && field.files.length > 0) field.form.submit();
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
