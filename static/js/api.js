const reference = document.getElementById("api-reference");
SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.url,
  validatorUrl: null, // or it would call another host
  defaultModelsExpandDepth: -1,
  syntaxHighlight: false,
});

// Swagger UI leaves some controls without a name, and its code boxes out of the keyboard's reach.
new MutationObserver(() => {
  for (const box of reference.querySelectorAll("pre")) box.tabIndex = 0;
  for (const button of reference.querySelectorAll(".copy-to-clipboard button")) button.ariaLabel = "Copy";
  for (const field of reference.querySelectorAll("[data-param-name] :is(input, select)")) {
    field.ariaLabel = field.closest("[data-param-name]").dataset.paramName;
  }
  for (const body of reference.querySelectorAll(".body-param__text")) body.ariaLabel = "Request body";
}).observe(reference, { childList: true, subtree: true });
