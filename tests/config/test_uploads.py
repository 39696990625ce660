from django.apps import apps
from django.db.models import FileField


def test_two_uploads_of_one_name_never_share_a_path():
    """Object storages overwrite by default, so a path must be unique before the storage sees it."""
    fields = []
    for model in apps.get_models():
        fields += [field for field in model._meta.fields if isinstance(field, FileField)]
    assert len(fields) >= 7
    for field in fields:
        first, second = (field.generate_filename(field.model(), "certificado.pdf") for _ in "12")
        assert first != second, field
