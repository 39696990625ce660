const reference = document.getElementById("api-reference");
SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.url,
  validatorUrl: null, // or it would call another host
  defaultModelsExpandDepth: -1,
  syntaxHighlight: false,
});
