"""The JSON API. A view's docstring is its description in the OpenAPI document."""
