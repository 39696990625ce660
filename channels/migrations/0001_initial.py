import django.db.models.deletion
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import channels.models.imports


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("stations", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Terminal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("side", models.CharField(choices=[("a", "A"), ("b", "B")], max_length=1)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("lat", models.FloatField()),
                ("lon", models.FloatField()),
                ("far_lat", models.FloatField(blank=True, null=True)),
                ("far_lon", models.FloatField(blank=True, null=True)),
                ("azimuth_deg", models.FloatField(blank=True, null=True)),
                ("ground_m", models.FloatField(blank=True, null=True)),
                ("height_m", models.FloatField(blank=True, null=True)),
                ("gain_dbi", models.FloatField(blank=True, null=True)),
                ("loss_db", models.FloatField(blank=True, null=True)),
                ("power_dbm", models.FloatField(blank=True, null=True)),
                ("tx_mhz", models.FloatField()),
                ("rx_mhz", models.FloatField()),
                ("bandwidth_mhz", models.FloatField(blank=True, null=True)),
                (
                    "polarisation",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("H", "Horizontal"),
                            ("V", "Vertical"),
                            ("HV", "Both polarisations"),
                        ],
                        max_length=2,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("a_tx_mhz", models.FloatField(verbose_name="A transmits (MHz)")),
                ("b_tx_mhz", models.FloatField(verbose_name="B transmits (MHz)")),
                (
                    "polarisation",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("H", "Horizontal"),
                            ("V", "Vertical"),
                            ("HV", "Both polarisations"),
                        ],
                        max_length=2,
                        verbose_name="polarisation",
                    ),
                ),
                ("auxiliary", models.BooleanField(default=False)),
                (
                    "system",
                    models.CharField(
                        blank=True,
                        choices=[("analog", "Analog"), ("digital", "Digital")],
                        max_length=7,
                        verbose_name="system",
                    ),
                ),
                (
                    "bandwidth_mhz",
                    models.FloatField(blank=True, null=True, verbose_name="bandwidth (MHz)"),
                ),
                ("a_power_dbm", models.FloatField(blank=True, null=True)),
                ("b_power_dbm", models.FloatField(blank=True, null=True)),
                ("voice_channels", models.PositiveIntegerField(blank=True, null=True)),
                ("television", models.BooleanField(default=False)),
                ("deviation_khz", models.FloatField(blank=True, null=True)),
                ("capacity_mbps", models.FloatField(blank=True, null=True)),
                ("duplex_mhz", models.FloatField(blank=True, null=True)),
                ("uses_auxiliary", models.BooleanField(default=False)),
                ("auxiliary_bandwidth_mhz", models.FloatField(blank=True, null=True)),
                (
                    "radio",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="stations.radio",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="assignments",
                        to="stations.linkversion",
                    ),
                ),
            ],
            options={
                "verbose_name": "assignment",
                "verbose_name_plural": "assignments",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Audit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("limit_db", models.FloatField()),
                (
                    "started_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="started"),
                ),
                (
                    "started_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="started by",
                    ),
                ),
            ],
            options={
                "verbose_name": "register audit",
                "verbose_name_plural": "register audits",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="AuditedReceiver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=100)),
                ("holder", models.CharField(max_length=200)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("lat", models.FloatField()),
                ("lon", models.FloatField()),
                ("provisional", models.BooleanField()),
                ("rx_mhz", models.FloatField()),
                (
                    "polarisation",
                    models.CharField(
                        choices=[
                            ("H", "Horizontal"),
                            ("V", "Vertical"),
                            ("HV", "Both polarisations"),
                        ],
                        max_length=2,
                    ),
                ),
                ("i_n_db", models.FloatField(null=True)),
                (
                    "audit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="receivers",
                        to="channels.audit",
                    ),
                ),
                (
                    "link",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="stations.link",
                    ),
                ),
            ],
            options={
                "ordering": [
                    models.OrderBy(models.F("i_n_db"), descending=True, nulls_last=True),
                    "pk",
                ],
            },
        ),
        migrations.CreateModel(
            name="AuditConflict",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=100)),
                ("holder", models.CharField(max_length=200)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("lat", models.FloatField()),
                ("lon", models.FloatField()),
                ("provisional", models.BooleanField()),
                ("i_n_db", models.FloatField()),
                ("distance_km", models.FloatField()),
                ("imported_from", models.CharField(blank=True, max_length=255)),
                (
                    "audit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="conflicts",
                        to="channels.audit",
                    ),
                ),
                (
                    "link",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="stations.link",
                    ),
                ),
                (
                    "receiver",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="conflicts",
                        to="channels.auditedreceiver",
                    ),
                ),
            ],
            options={
                "ordering": ["-i_n_db", "pk"],
            },
        ),
        migrations.CreateModel(
            name="AuditRegion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("south", models.FloatField()),
                ("west", models.FloatField()),
                ("north", models.FloatField()),
                ("east", models.FloatField()),
                ("done_at", models.DateTimeField(blank=True, null=True)),
                (
                    "audit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="regions",
                        to="channels.audit",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("licensed", "Licensed"),
                            ("reserved", "Reserved"),
                            ("submitted", "Awaiting a decision"),
                        ],
                        max_length=9,
                    ),
                ),
                ("reference", models.CharField(max_length=100)),
                ("holder", models.CharField(max_length=200)),
                ("queue_place", models.BigIntegerField(blank=True, db_index=True, null=True)),
                ("last_day", models.DateField(blank=True, db_index=True, null=True)),
                (
                    "link",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="stations.link",
                    ),
                ),
                (
                    "operator",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="accounts.operator",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RegisterEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("imported", "Imported"),
                            ("approved", "Licensed by a project"),
                            ("renewed", "Licence renewed"),
                            ("surrendered", "Given up by its holder"),
                            ("revoked", "Revoked"),
                            ("annulled", "Approval annulled"),
                            ("merged", "Became the far end of another link"),
                        ],
                        max_length=11,
                        verbose_name="event",
                    ),
                ),
                (
                    "at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="when"),
                ),
                (
                    "document",
                    models.CharField(
                        blank=True,
                        help_text="A protocol number or file name.",
                        max_length=255,
                        verbose_name="document",
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "link",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="stations.link",
                    ),
                ),
                (
                    "version",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="event",
                        to="stations.linkversion",
                    ),
                ),
            ],
            options={
                "verbose_name": "register event",
                "verbose_name_plural": "register events",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="RegisterImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                (
                    "file",
                    models.FileField(blank=True, upload_to=channels.models.imports._stored_name),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("checking", "Being checked"),
                            ("previewed", "Awaiting confirmation"),
                            ("writing", "Being imported"),
                            ("done", "Import finished"),
                            ("failed", "File refused"),
                            ("discarded", "Discarded"),
                        ],
                        default="checking",
                        max_length=9,
                        verbose_name="status",
                    ),
                ),
                ("percent_read", models.PositiveSmallIntegerField(default=0)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("report_json", models.JSONField(blank=True, null=True)),
                ("problems_json", models.JSONField(blank=True, default=list)),
                (
                    "uploaded_at",
                    models.DateTimeField(auto_now_add=True, verbose_name="uploaded at"),
                ),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="responsible",
                    ),
                ),
            ],
            options={
                "verbose_name": "register import",
                "verbose_name_plural": "register imports",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Reservation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "reference",
                    models.CharField(max_length=20, unique=True, verbose_name="reference"),
                ),
                ("token", models.UUIDField(editable=False, null=True, unique=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("forwarded", "With the authority"),
                            ("granted", "Granted"),
                            ("refused", "Refused"),
                            ("taken-up", "Taken up"),
                            ("released", "Released"),
                            ("expired", "Expired"),
                        ],
                        default="requested",
                        max_length=9,
                        verbose_name="state",
                    ),
                ),
                ("design_json", models.JSONField(editable=False)),
                ("purpose", models.TextField(verbose_name="purpose")),
                (
                    "requested_at",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="requested at"
                    ),
                ),
                (
                    "wanted_until",
                    models.DateField(blank=True, null=True, verbose_name="wanted until"),
                ),
                ("granted_on", models.DateField(blank=True, null=True, verbose_name="granted on")),
                ("last_day", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("queue_place", models.BigIntegerField(editable=False, null=True)),
                (
                    "operator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reservations",
                        to="accounts.operator",
                        verbose_name="operator",
                    ),
                ),
            ],
            options={
                "verbose_name": "reservation",
                "verbose_name_plural": "reservations",
            },
        ),
        migrations.CreateModel(
            name="ReservationEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("requested", "Reservation requested"),
                            ("forwarded", "Forwarded to the authority"),
                            ("granted", "Reservation granted"),
                            ("refused", "Reservation refused"),
                            ("extension-asked", "Extension requested"),
                            ("extended", "Reservation extended"),
                            ("extension-refused", "Extension refused"),
                            ("taken-up", "Taken up by a project"),
                            ("released", "Reservation released"),
                            ("expired", "Reservation expired"),
                        ],
                        max_length=17,
                        verbose_name="event",
                    ),
                ),
                (
                    "at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="when"),
                ),
                ("text", models.TextField(blank=True)),
                ("last_day", models.DateField(blank=True, null=True)),
                ("verdict", models.JSONField(blank=True, null=True)),
                ("waiver", models.TextField(blank=True, verbose_name="waiver")),
                ("waived", models.JSONField(blank=True, default=list)),
                (
                    "actor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "reservation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="channels.reservation",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="RuleSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "slug",
                    models.SlugField(
                        help_text="Names it in files and the API.", unique=True, verbose_name="code"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("source", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("revoked", models.BooleanField(default=False, verbose_name="revoked")),
                (
                    "replaced_by",
                    models.CharField(blank=True, max_length=300, verbose_name="replaced by"),
                ),
                (
                    "follows_04_79",
                    models.BooleanField(
                        default=False,
                        help_text="Its service, capacities, channel groups, polarisations and deviations.",
                        verbose_name="the clauses of Norma 04/79 apply",
                    ),
                ),
                (
                    "is_default",
                    models.BooleanField(default=False, editable=False, verbose_name="default"),
                ),
                (
                    "frozen",
                    models.BooleanField(default=False, editable=False, verbose_name="frozen"),
                ),
                (
                    "max_i_n_db",
                    models.FloatField(
                        default=-6, verbose_name="greatest I/N of a free channel (dB)"
                    ),
                ),
                (
                    "floor_i_n_db",
                    models.FloatField(default=-26, verbose_name="least I/N that is counted (dB)"),
                ),
                ("noise_figure_db", models.FloatField(default=5, verbose_name="noise figure (dB)")),
                ("reach_km", models.FloatField(default=200, verbose_name="reach of a study (km)")),
                (
                    "axis_reach_km",
                    models.FloatField(
                        default=400, verbose_name="reach along an antenna's axis (km)"
                    ),
                ),
                (
                    "axis_angle_deg",
                    models.FloatField(default=5, verbose_name="angle that counts as the axis (°)"),
                ),
                (
                    "azimuth_doubt_deg",
                    models.FloatField(default=5, verbose_name="doubt in a declared azimuth (°)"),
                ),
                (
                    "shared_site_m",
                    models.FloatField(
                        default=100, verbose_name="distance that counts as one site (m)"
                    ),
                ),
                (
                    "cross_polar_db",
                    models.FloatField(default=30, verbose_name="cross-polar discrimination (dB)"),
                ),
                (
                    "ample_margin_db",
                    models.FloatField(
                        default=10, verbose_name="margin that counts in ranking (dB)"
                    ),
                ),
                (
                    "assumed_height_m",
                    models.FloatField(default=50, verbose_name="antenna height (m)"),
                ),
                ("assumed_gain_dbi", models.FloatField(default=38, verbose_name="gain (dBi)")),
                ("assumed_power_dbm", models.FloatField(default=30, verbose_name="power (dBm)")),
                ("assumed_loss_db", models.FloatField(default=0, verbose_name="line loss (dB)")),
                (
                    "assumed_bandwidth_mhz",
                    models.FloatField(default=40, verbose_name="bandwidth (MHz)"),
                ),
                (
                    "assumed_polarisation",
                    models.CharField(
                        choices=[
                            ("H", "Horizontal"),
                            ("V", "Vertical"),
                            ("HV", "Both polarisations"),
                        ],
                        default="HV",
                        max_length=2,
                        verbose_name="polarisation",
                    ),
                ),
                (
                    "availability_percent",
                    models.FloatField(default=99.99, verbose_name="availability target (%)"),
                ),
                (
                    "max_excess_power_db",
                    models.FloatField(default=3, verbose_name="power allowed over the least (dB)"),
                ),
                (
                    "max_beamwidth_deg",
                    models.FloatField(default=3.5, verbose_name="greatest beamwidth (°)"),
                ),
                ("max_eirp_dbw", models.FloatField(default=55, verbose_name="greatest EIRP (dBW)")),
                (
                    "max_power_dbm",
                    models.FloatField(blank=True, null=True, verbose_name="greatest power (dBm)"),
                ),
                (
                    "min_gain_dbi",
                    models.FloatField(
                        blank=True, null=True, verbose_name="least antenna gain (dBi)"
                    ),
                ),
                (
                    "min_path_km",
                    models.FloatField(blank=True, null=True, verbose_name="least path length (km)"),
                ),
                (
                    "max_voice_channels",
                    models.PositiveIntegerField(default=2700, verbose_name="most voice channels"),
                ),
                (
                    "max_interleaved_voice_channels",
                    models.PositiveIntegerField(
                        default=1800, verbose_name="most voice channels on an interleaved channel"
                    ),
                ),
                (
                    "max_capacity_mbps",
                    models.FloatField(
                        blank=True, null=True, verbose_name="greatest digital capacity (Mbit/s)"
                    ),
                ),
                (
                    "television_deviation_khz",
                    models.FloatField(
                        default=8000, verbose_name="television deviation, peak to peak (kHz)"
                    ),
                ),
                (
                    "notice_i_n_db",
                    models.FloatField(
                        default=-16, verbose_name="I/N above which a neighbour is told (dB)"
                    ),
                ),
                (
                    "notice_days",
                    models.PositiveIntegerField(
                        default=30, verbose_name="days for a neighbour to answer"
                    ),
                ),
                (
                    "lapse_days",
                    models.PositiveIntegerField(
                        default=60, verbose_name="days to answer a request for changes"
                    ),
                ),
                (
                    "licence_years",
                    models.PositiveIntegerField(default=20, verbose_name="licence term (years)"),
                ),
            ],
            options={
                "verbose_name": "rule set",
                "verbose_name_plural": "rule sets",
                "ordering": ["-is_default", "name"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("max_i_n_db__range", (-40, 20))),
                        name="channels_ruleset_max_i_n_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("floor_i_n_db__range", (-60, 20))),
                        name="channels_ruleset_floor_i_n_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("notice_i_n_db__range", (-60, 20))),
                        name="channels_ruleset_notice_i_n_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("noise_figure_db__range", (0, 20))),
                        name="channels_ruleset_noise_figure_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("reach_km__range", (1, 1000))),
                        name="channels_ruleset_reach_km_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("axis_reach_km__range", (1, 1000))),
                        name="channels_ruleset_axis_reach_km_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("axis_angle_deg__range", (0, 180))),
                        name="channels_ruleset_axis_angle_deg_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("azimuth_doubt_deg__range", (0, 180))),
                        name="channels_ruleset_azimuth_doubt_deg_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("shared_site_m__range", (1, 1000))),
                        name="channels_ruleset_shared_site_m_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("cross_polar_db__range", (0, 60))),
                        name="channels_ruleset_cross_polar_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ample_margin_db__range", (0, 40))),
                        name="channels_ruleset_ample_margin_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("assumed_height_m__range", (0, 1000))),
                        name="channels_ruleset_assumed_height_m_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("assumed_gain_dbi__range", (0, 70))),
                        name="channels_ruleset_assumed_gain_dbi_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("assumed_power_dbm__range", (-40, 70))),
                        name="channels_ruleset_assumed_power_dbm_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("assumed_loss_db__range", (0, 60))),
                        name="channels_ruleset_assumed_loss_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("assumed_bandwidth_mhz__range", (0.001, 500))),
                        name="channels_ruleset_assumed_bandwidth_mhz_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("availability_percent__range", (99, 99.999))),
                        name="channels_ruleset_availability_percent_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_excess_power_db__range", (0, 60))),
                        name="channels_ruleset_max_excess_power_db_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_beamwidth_deg__range", (0.05, 360))),
                        name="channels_ruleset_max_beamwidth_deg_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_eirp_dbw__range", (-30, 100))),
                        name="channels_ruleset_max_eirp_dbw_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_power_dbm__range", (-40, 70))),
                        name="channels_ruleset_max_power_dbm_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("min_gain_dbi__range", (0, 70))),
                        name="channels_ruleset_min_gain_dbi_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("min_path_km__range", (0, 200))),
                        name="channels_ruleset_min_path_km_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_voice_channels__range", (1, 30000))),
                        name="channels_ruleset_max_voice_channels_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_interleaved_voice_channels__range", (1, 30000))),
                        name="channels_ruleset_max_interleaved_voice_channels_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("max_capacity_mbps__range", (0.001, 100000))),
                        name="channels_ruleset_max_capacity_mbps_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("television_deviation_khz__range", (1, 100000))),
                        name="channels_ruleset_television_deviation_khz_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("notice_days__range", (1, 365))),
                        name="channels_ruleset_notice_days_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("lapse_days__range", (1, 730))),
                        name="channels_ruleset_lapse_days_in_range",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("licence_years__range", (1, 50))),
                        name="channels_ruleset_licence_years_in_range",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("is_default", True)),
                        fields=("is_default",),
                        name="one_default_rule_set",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("floor_i_n_db__lte", models.F("max_i_n_db")),
                            ("floor_i_n_db__lte", models.F("notice_i_n_db")),
                        ),
                        name="rule_set_counts_what_matters",
                        violation_error_message="The least I/N that is counted must not be above the limit, nor above the level at which a neighbour is told.",
                    ),
                ],
            },
        ),
        migrations.AddField(
            model_name="reservation",
            name="rule_set",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="channels.ruleset",
                verbose_name="rule set",
            ),
        ),
        migrations.CreateModel(
            name="Deviation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("voice_channels", models.PositiveSmallIntegerField(verbose_name="voice channels")),
                (
                    "deviation_khz",
                    models.FloatField(verbose_name="r.m.s. deviation per channel (kHz)"),
                ),
                (
                    "rule_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deviations",
                        to="channels.ruleset",
                    ),
                ),
            ],
            options={
                "verbose_name": "FM deviation",
                "verbose_name_plural": "FM deviations",
                "ordering": ["voice_channels", "deviation_khz"],
            },
        ),
        migrations.CreateModel(
            name="ChannelPair",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "arrangement",
                    models.CharField(
                        choices=[
                            ("main", "Main"),
                            ("interleaved", "Interleaved"),
                            ("digital", "Digital"),
                        ],
                        default="main",
                        max_length=11,
                        verbose_name="arrangement",
                    ),
                ),
                ("number", models.PositiveSmallIntegerField(verbose_name="channel")),
                ("go_mhz", models.FloatField(verbose_name="go (MHz)")),
                ("return_mhz", models.FloatField(verbose_name="return (MHz)")),
                ("width_mhz", models.FloatField(verbose_name="width (MHz)")),
                ("analog", models.BooleanField(default=False, verbose_name="Analog")),
                ("digital", models.BooleanField(default=True, verbose_name="Digital")),
                (
                    "use",
                    models.CharField(
                        choices=[
                            ("any", "Traffic"),
                            ("without", "Traffic, only without auxiliary channels"),
                            ("with", "Traffic, only with auxiliary channels"),
                            ("auxiliary", "Auxiliary channel"),
                        ],
                        default="any",
                        max_length=9,
                        verbose_name="use",
                    ),
                ),
                (
                    "rule_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pairs",
                        to="channels.ruleset",
                    ),
                ),
            ],
            options={
                "verbose_name": "channel pair",
                "verbose_name_plural": "channel pairs",
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="audit",
            name="rule_set",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="channels.ruleset",
                verbose_name="rule set",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ruleset",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_stays",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."frozen")',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="853506584ce5ceaf5954c2636dc78d14fb8e3531",
                    operation="DELETE",
                    pgid="pgtrigger_frozen_stays_f91d5",
                    table="channels_ruleset",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ruleset",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_never_changes",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.frozen AND to_jsonb(OLD) - 'is_default' <> to_jsonb(NEW) - 'is_default')",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="3d6b648b2a95ad16c80b04e4a692c9c513eea7a3",
                    operation="UPDATE",
                    pgid="pgtrigger_frozen_never_changes_ce291",
                    table="channels_ruleset",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="terminal",
            name="antenna",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="stations.antenna",
            ),
        ),
        migrations.AddField(
            model_name="terminal",
            name="claim",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="terminals",
                to="channels.claim",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("a_tx_mhz__range", (10000, 12500))),
                name="channels_assignment_a_tx_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("b_tx_mhz__range", (10000, 12500))),
                name="channels_assignment_b_tx_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("bandwidth_mhz__range", (0.001, 500))),
                name="channels_assignment_bandwidth_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("auxiliary_bandwidth_mhz__range", (0.001, 500))),
                name="channels_assignment_auxiliary_bandwidth_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("a_power_dbm__range", (-40, 70))),
                name="channels_assignment_a_power_dbm_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("b_power_dbm__range", (-40, 70))),
                name="channels_assignment_b_power_dbm_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="claim",
            constraint=models.UniqueConstraint(
                fields=("kind", "reference"), name="claim_reference"
            ),
        ),
        migrations.AddConstraint(
            model_name="claim",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("kind", "licensed"),
                        ("last_day", None),
                        ("link__isnull", False),
                        ("queue_place", None),
                    ),
                    models.Q(
                        ("kind", "reserved"), ("last_day__isnull", False), ("queue_place", None)
                    ),
                    models.Q(
                        ("kind", "submitted"), ("last_day", None), ("queue_place__isnull", False)
                    ),
                    _connector="OR",
                ),
                name="claim_fits_its_kind",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="registerevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bbbe0516398ab00537b4f56ef5af4a8646af4515",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_c658a",
                    table="channels_registerevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reservationevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ba9537caf02dab9cc82c5502e214a8407673eb63",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b4468",
                    table="channels_reservationevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reservation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "granted_on__gt",
                        models.Func(
                            "last_day",
                            output_field=models.DateField(),
                            template="(%(expressions)s - interval '2 years')::date",
                        ),
                    ),
                    ("granted_on__lte", models.F("last_day")),
                ),
                name="reservation_lasts_two_years_at_most",
            ),
        ),
        migrations.AddConstraint(
            model_name="reservation",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("granted_on__isnull", False), ("last_day__isnull", False)),
                    ("state__in", ["requested", "forwarded", "refused", "released"]),
                    _connector="OR",
                ),
                name="granted_reservation_has_a_term",
            ),
        ),
        migrations.AddConstraint(
            model_name="deviation",
            constraint=models.CheckConstraint(
                condition=models.Q(("deviation_khz__range", (1, 10000))),
                name="channels_deviation_deviation_khz_in_range",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="deviation",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_with_its_rule_set",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF true IN (\n                SELECT frozen FROM channels_ruleset\n                WHERE id IN (OLD.rule_set_id, NEW.rule_set_id) FOR SHARE\n            ) THEN\n                RAISE EXCEPTION 'A rule set that a revision used never changes';\n            END IF;\n            RETURN COALESCE(NEW, OLD);\n        ",
                    hash="3159460f75230469c0f069d2ba335f12bb6a6d7b",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_with_its_rule_set_5255f",
                    table="channels_deviation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="channelpair",
            constraint=models.CheckConstraint(
                condition=models.Q(("go_mhz__range", (10000, 12500))),
                name="channels_channelpair_go_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="channelpair",
            constraint=models.CheckConstraint(
                condition=models.Q(("return_mhz__range", (10000, 12500))),
                name="channels_channelpair_return_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="channelpair",
            constraint=models.CheckConstraint(
                condition=models.Q(("width_mhz__range", (0.001, 500))),
                name="channels_channelpair_width_mhz_in_range",
            ),
        ),
        migrations.AddConstraint(
            model_name="channelpair",
            constraint=models.CheckConstraint(
                condition=models.Q(("go_mhz__lt", models.F("return_mhz"))),
                name="go_is_the_lower_channel",
                violation_error_message="The go channel must be below the return channel.",
            ),
        ),
        migrations.AddConstraint(
            model_name="channelpair",
            constraint=models.CheckConstraint(
                condition=models.Q(("analog", True), ("digital", True), _connector="OR"),
                name="pair_serves_a_system",
                violation_error_message="A pair must serve analog or digital systems.",
            ),
        ),
        migrations.AddConstraint(
            model_name="channelpair",
            constraint=models.UniqueConstraint(
                fields=("rule_set", "arrangement", "go_mhz", "return_mhz", "width_mhz"),
                name="pair_listed_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="channelpair",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen_with_its_rule_set",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF true IN (\n                SELECT frozen FROM channels_ruleset\n                WHERE id IN (OLD.rule_set_id, NEW.rule_set_id) FOR SHARE\n            ) THEN\n                RAISE EXCEPTION 'A rule set that a revision used never changes';\n            END IF;\n            RETURN COALESCE(NEW, OLD);\n        ",
                    hash="f3766d08ba5805b5e4820cedacbdc4c0f60cdf7a",
                    operation="INSERT OR UPDATE OR DELETE",
                    pgid="pgtrigger_frozen_with_its_rule_set_c4d72",
                    table="channels_channelpair",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="terminal",
            index=models.Index(fields=["lat", "lon"], name="terminal_position"),
        ),
    ]
