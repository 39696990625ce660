from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_jobs"),
        ("channels", "0012_earth_stations"),
        ("stations", "0007_station_from_register"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="registerevent",
            index=models.Index(
                condition=models.Q(("kind", "approved")),
                fields=["document"],
                name="approval_of_project",
            ),
        ),
    ]
