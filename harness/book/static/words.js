// The arithmetic page's form: Python gives the two words for a typed number.
"use strict";

{
  const form = document.getElementById("number");
  const field = form.elements.number;
  const show = () => python.run({ number: field.value }, form);

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    python.remember(form);
    show();
  });
  python.start({ rehearsal: { number: field.defaultValue }, whenReady: "Python is ready. Type a number, and press Enter." });
  python.followAddress((query) => {
    field.value = query.number ?? field.defaultValue;
    show();
  });
}
