// This copy of the site was built without --live, so it has nothing to run new values with.
"use strict";

const runner = null;
document.body.classList.add("without-python");
