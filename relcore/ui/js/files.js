// The user's files, chosen or dropped, as text that can go to a kernel.

const asBase64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`The file could not be read: ${reader.error.message}`));
    reader.readAsDataURL(file);
  });

export async function read(files, limit) {
  if (files.reduce((size, file) => size + file.size, 0) > limit) {
    const remedy = "Remove what the study does not need.";
    throw new Error(`That is past the limit of ${limit / 1e6} MB. ${remedy}`);
  }
  const named = files.map(async (file) => [file.name, await asBase64(file)]);
  return Object.fromEntries(await Promise.all(named));
}

export function onPick(picker, take) {
  picker.onchange = () => {
    const files = [...picker.files];
    picker.value = "";
    if (files.length) take(files);
  };
}

export function onDrop(element, take) {
  const ofFiles = (event) => event.dataTransfer.types.includes("Files");
  element.addEventListener("dragover", (event) => {
    if (!ofFiles(event)) return;
    event.preventDefault();
    element.classList.add("dragging");
  });
  element.addEventListener("dragleave", () => element.classList.remove("dragging"));
  element.addEventListener("drop", (event) => {
    if (!ofFiles(event)) return;
    event.preventDefault();
    element.classList.remove("dragging");
    take([...event.dataTransfer.files]);
  });
}
