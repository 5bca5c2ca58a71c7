// Goes to the row for a typed value, and says so when that value lies between rows.
for (const form of document.querySelectorAll(".jump form")) {
  const read = (text) => (/^(∞|inf)/i.test(text.trim()) ? Infinity : Number(text.trim().replace(",", ".") || NaN));
  form.hidden = false;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const wanted = read(form.querySelector("input").value);
    const stubs = [...document.getElementById(form.dataset.table).querySelectorAll("tbody th")];
    const stub = stubs.findLast((each) => read(each.textContent) <= wanted);
    const exact = stub && read(stub.textContent) === wanted;
    form.querySelector("output").value = !stub ? "No such row." : exact ? "" : `Not printed; the row before is ${stub.textContent}.`;
    if (stub) {
      location.hash = stub.parentNode.id;
      stub.parentNode.scrollIntoView();
    }
  });
}
