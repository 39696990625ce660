import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import stations.models.terrain


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Antenna",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("manufacturer", models.CharField(max_length=100, verbose_name="manufacturer")),
                ("model", models.CharField(max_length=100, verbose_name="model")),
                (
                    "homologation",
                    models.CharField(
                        blank=True,
                        max_length=12,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{12}\\Z")],
                        verbose_name="homologation number",
                    ),
                ),
                (
                    "homologated_until",
                    models.DateField(
                        blank=True,
                        help_text="Leave empty if the certificate has no end date.",
                        null=True,
                        verbose_name="homologation valid until",
                    ),
                ),
                (
                    "certificate",
                    models.FileField(
                        blank=True, upload_to="certificates/", verbose_name="certificate"
                    ),
                ),
                ("accepted", models.BooleanField(default=True, verbose_name="accepted")),
                (
                    "gain_dbi",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(70),
                        ],
                        verbose_name="gain (dBi)",
                    ),
                ),
                (
                    "diameter_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.05),
                            django.core.validators.MaxValueValidator(30),
                        ],
                        verbose_name="diameter (m)",
                    ),
                ),
                (
                    "beamwidth_deg",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.05),
                            django.core.validators.MaxValueValidator(360),
                        ],
                        verbose_name="horizontal beamwidth (°)",
                    ),
                ),
                ("directional", models.BooleanField(default=True, verbose_name="directional")),
                (
                    "pattern",
                    models.JSONField(
                        blank=True, editable=False, null=True, verbose_name="pattern envelope"
                    ),
                ),
                (
                    "proposed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.operator",
                        verbose_name="proposed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "antenna",
                "verbose_name_plural": "antennas",
                "ordering": ["manufacturer", "model"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "reference",
                    models.CharField(max_length=100, unique=True, verbose_name="reference"),
                ),
                ("holder", models.CharField(db_index=True, max_length=200, verbose_name="holder")),
                (
                    "fistel",
                    models.CharField(
                        blank=True, db_index=True, max_length=11, verbose_name="Fistel number"
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("table", "Link table"),
                            ("mosaico", "ANATEL export"),
                            ("project", "Project"),
                        ],
                        max_length=7,
                        verbose_name="source",
                    ),
                ),
                (
                    "operator",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="accounts.operator",
                        verbose_name="operator",
                    ),
                ),
            ],
            options={
                "verbose_name": "link",
                "verbose_name_plural": "links",
            },
        ),
        migrations.CreateModel(
            name="LinkVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField(verbose_name="version")),
                ("valid_from", models.DateTimeField(verbose_name="in force from")),
                (
                    "valid_to",
                    models.DateTimeField(blank=True, null=True, verbose_name="in force until"),
                ),
                (
                    "licence_ends_on",
                    models.DateField(blank=True, null=True, verbose_name="licence ends on"),
                ),
                (
                    "service",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("public-correspondence", "Public correspondence"),
                            ("private", "Private network"),
                            ("broadcast", "Broadcast auxiliary"),
                            ("other", "Another service"),
                        ],
                        max_length=21,
                        verbose_name="service",
                    ),
                ),
                (
                    "link",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="stations.link",
                    ),
                ),
            ],
            options={
                "verbose_name": "link version",
                "verbose_name_plural": "link versions",
            },
        ),
        migrations.CreateModel(
            name="Radio",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("manufacturer", models.CharField(max_length=100, verbose_name="manufacturer")),
                ("model", models.CharField(max_length=100, verbose_name="model")),
                (
                    "homologation",
                    models.CharField(
                        blank=True,
                        max_length=12,
                        validators=[django.core.validators.RegexValidator("\\A[0-9]{12}\\Z")],
                        verbose_name="homologation number",
                    ),
                ),
                (
                    "homologated_until",
                    models.DateField(
                        blank=True,
                        help_text="Leave empty if the certificate has no end date.",
                        null=True,
                        verbose_name="homologation valid until",
                    ),
                ),
                (
                    "certificate",
                    models.FileField(
                        blank=True, upload_to="certificates/", verbose_name="certificate"
                    ),
                ),
                ("accepted", models.BooleanField(default=True, verbose_name="accepted")),
                (
                    "system",
                    models.CharField(
                        choices=[("analog", "Analog"), ("digital", "Digital")],
                        max_length=7,
                        verbose_name="system",
                    ),
                ),
                (
                    "bandwidth_mhz",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(500),
                        ],
                        verbose_name="bandwidth (MHz)",
                    ),
                ),
                (
                    "min_power_dbm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-40),
                            django.core.validators.MaxValueValidator(70),
                        ],
                        verbose_name="least power (dBm)",
                    ),
                ),
                (
                    "max_power_dbm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-40),
                            django.core.validators.MaxValueValidator(70),
                        ],
                        verbose_name="greatest power (dBm)",
                    ),
                ),
                (
                    "threshold_dbm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-130),
                            django.core.validators.MaxValueValidator(-20),
                        ],
                        verbose_name="receiver threshold (dBm)",
                    ),
                ),
                (
                    "duplex_mhz",
                    models.PositiveSmallIntegerField(
                        default=530, verbose_name="duplex spacing (MHz)"
                    ),
                ),
                (
                    "capacity_mbps",
                    models.FloatField(blank=True, null=True, verbose_name="capacity (Mbit/s)"),
                ),
                (
                    "voice_channels",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="voice channels"
                    ),
                ),
                (
                    "proposed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.operator",
                        verbose_name="proposed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "radio",
                "verbose_name_plural": "radios",
                "ordering": ["manufacturer", "model"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Station",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "lat",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ],
                        verbose_name="latitude",
                    ),
                ),
                (
                    "lon",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ],
                        verbose_name="longitude",
                    ),
                ),
                (
                    "ground_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-500),
                            django.core.validators.MaxValueValidator(9000),
                        ],
                        verbose_name="ground altitude (m)",
                    ),
                ),
                ("holder", models.CharField(max_length=200, verbose_name="holder")),
                (
                    "operator",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stations",
                        to="accounts.operator",
                        verbose_name="operator",
                    ),
                ),
            ],
            options={
                "verbose_name": "station",
                "verbose_name_plural": "stations",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LinkEnd",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "lat",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ],
                        verbose_name="latitude",
                    ),
                ),
                (
                    "lon",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ],
                        verbose_name="longitude",
                    ),
                ),
                (
                    "ground_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-500),
                            django.core.validators.MaxValueValidator(9000),
                        ],
                        verbose_name="ground altitude (m)",
                    ),
                ),
                ("side", models.CharField(choices=[("a", "A"), ("b", "B")], max_length=1)),
                (
                    "height_m",
                    models.FloatField(blank=True, null=True, verbose_name="antenna height (m)"),
                ),
                ("gain_dbi", models.FloatField(blank=True, null=True, verbose_name="gain (dBi)")),
                (
                    "loss_db",
                    models.FloatField(blank=True, null=True, verbose_name="line loss (dB)"),
                ),
                (
                    "azimuth_deg",
                    models.FloatField(blank=True, null=True, verbose_name="declared azimuth (°)"),
                ),
                (
                    "antenna",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="stations.antenna",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ends",
                        to="stations.linkversion",
                    ),
                ),
                (
                    "station",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ends",
                        to="stations.station",
                    ),
                ),
            ],
            options={
                "ordering": ["side"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TerrainTile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=7, unique=True, verbose_name="tile")),
                (
                    "file",
                    models.FileField(
                        upload_to=stations.models.terrain._own_folder, verbose_name="file"
                    ),
                ),
                ("arc_seconds", models.PositiveSmallIntegerField(verbose_name="resolution (″)")),
                ("void_cells", models.PositiveIntegerField(verbose_name="voids filled")),
                ("uploaded_at", models.DateTimeField(auto_now=True, verbose_name="uploaded at")),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="uploaded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "terrain tile",
                "verbose_name_plural": "terrain tiles",
                "ordering": ["name"],
            },
        ),
        migrations.AddConstraint(
            model_name="antenna",
            constraint=models.UniqueConstraint(
                condition=models.Q(("accepted", True)),
                fields=("manufacturer", "model"),
                name="antenna_listed_once",
                violation_error_message="This model is already in the catalogue.",
            ),
        ),
        migrations.AddConstraint(
            model_name="antenna",
            constraint=models.CheckConstraint(
                condition=models.Q(("homologation__regex", "^([0-9]{12})?$")),
                name="antenna_homologation_digits",
            ),
        ),
        migrations.AddConstraint(
            model_name="antenna",
            constraint=models.CheckConstraint(
                condition=models.Q(("gain_dbi__range", (0, 70))),
                name="stations_antenna_gain_dbi_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="antenna",
            constraint=models.CheckConstraint(
                condition=models.Q(("diameter_m__range", (0.05, 30))),
                name="stations_antenna_diameter_m_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="antenna",
            constraint=models.CheckConstraint(
                condition=models.Q(("beamwidth_deg__range", (0.05, 360))),
                name="stations_antenna_beamwidth_deg_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkversion",
            constraint=models.UniqueConstraint(
                fields=("link", "number"), name="link_version_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="linkversion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("valid_to", None)), fields=("link",), name="one_current_version"
            ),
        ),
        migrations.AddConstraint(
            model_name="linkversion",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gte", models.F("valid_from"))),
                name="link_version_ends_after_it_starts",
            ),
        ),
        migrations.AddConstraint(
            model_name="radio",
            constraint=models.UniqueConstraint(
                condition=models.Q(("accepted", True)),
                fields=("manufacturer", "model"),
                name="radio_listed_once",
                violation_error_message="This model is already in the catalogue.",
            ),
        ),
        migrations.AddConstraint(
            model_name="radio",
            constraint=models.CheckConstraint(
                condition=models.Q(("homologation__regex", "^([0-9]{12})?$")),
                name="radio_homologation_digits",
            ),
        ),
        migrations.AddConstraint(
            model_name="radio",
            constraint=models.CheckConstraint(
                condition=models.Q(("bandwidth_mhz__range", (0.001, 500))),
                name="stations_radio_bandwidth_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="radio",
            constraint=models.CheckConstraint(
                condition=models.Q(("min_power_dbm__range", (-40, 70))),
                name="stations_radio_min_power_dbm_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="radio",
            constraint=models.CheckConstraint(
                condition=models.Q(("max_power_dbm__range", (-40, 70))),
                name="stations_radio_max_power_dbm_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="radio",
            constraint=models.CheckConstraint(
                condition=models.Q(("threshold_dbm__range", (-130, -20))),
                name="stations_radio_threshold_dbm_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="radio",
            constraint=models.CheckConstraint(
                condition=models.Q(("min_power_dbm__lte", models.F("max_power_dbm"))),
                name="radio_powers_in_order",
                violation_error_message="The least power is above the greatest.",
            ),
        ),
        migrations.AddIndex(
            model_name="station",
            index=models.Index(fields=["lat", "lon"], name="station_position"),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(("lat__range", (-90, 90))), name="stations_station_lat_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(("lon__range", (-180, 180))),
                name="stations_station_lon_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="station",
            constraint=models.CheckConstraint(
                condition=models.Q(("ground_m__range", (-500, 9000))),
                name="stations_station_ground_m_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.CheckConstraint(
                condition=models.Q(("lat__range", (-90, 90))), name="stations_linkend_lat_in_range"
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.CheckConstraint(
                condition=models.Q(("lon__range", (-180, 180))),
                name="stations_linkend_lon_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.CheckConstraint(
                condition=models.Q(("ground_m__range", (-500, 9000))),
                name="stations_linkend_ground_m_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.CheckConstraint(
                condition=models.Q(("height_m__range", (0, 1000))),
                name="stations_linkend_height_m_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.CheckConstraint(
                condition=models.Q(("gain_dbi__range", (0, 70))),
                name="stations_linkend_gain_dbi_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.CheckConstraint(
                condition=models.Q(("loss_db__range", (0, 60))),
                name="stations_linkend_loss_db_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.CheckConstraint(
                condition=models.Q(("azimuth_deg__range", (0, 360))),
                name="stations_linkend_azimuth_deg_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="linkend",
            constraint=models.UniqueConstraint(fields=("version", "side"), name="one_end_a_side"),
        ),
    ]
