import django.db.models.deletion
import django.utils.timezone
import records.models.columns
import records.models.library
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Library',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(blank=True, max_length=200)),
                ('agency', models.CharField(default='XX-Signatura', max_length=32)),
                ('profile_toml', models.TextField(default='extends = "pcc"\n')),
                ('number_prefix', models.CharField(default=records.models.library.new_number_prefix, max_length=8)),
            ],
            options={
                'db_table': 'library',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Batch',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('label', records.models.columns.JSONTextField()),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('undoes', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='undone_by', to='records.batch')),
                ('user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'db_table': 'batch',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='StoredFile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.TextField()),
                ('media_type', models.TextField(default='application/octet-stream')),
                ('size', models.BigIntegerField(default=0)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('expires_at', models.DateTimeField(null=True)),
                ('owner', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'db_table': 'file',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Job',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=32)),
                ('label', records.models.columns.JSONTextField()),
                ('params', records.models.columns.JSONTextField(default=dict)),
                ('priority', models.IntegerField(default=0)),
                ('foreground', models.BooleanField(default=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Running'), ('done', 'Finished'), ('failed', 'Failed'), ('cancelled', 'Cancelled')], default='queued', max_length=16)),
                ('claim', models.CharField(blank=True, max_length=32)),
                ('task_id', models.CharField(blank=True, max_length=64)),
                ('heartbeat', models.DateTimeField(default=django.utils.timezone.now)),
                ('steps', models.IntegerField(default=0)),
                ('revivals', models.IntegerField(default=0)),
                ('seconds', models.FloatField(default=0)),
                ('checkpoint', records.models.columns.JSONTextField(default=dict)),
                ('done', models.BigIntegerField(default=0)),
                ('total', models.BigIntegerField(default=0)),
                ('counts', records.models.columns.JSONTextField(default=dict)),
                ('error', records.models.columns.JSONTextField(null=True)),
                ('batch', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='job', to='records.batch')),
                ('owner', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('result', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='records.storedfile')),
            ],
            options={
                'db_table': 'job',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='FileChunk',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.BigIntegerField()),
                ('data', models.BinaryField()),
                ('file', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='chunks', to='records.storedfile')),
            ],
            options={
                'db_table': 'file_chunk',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='StoredRecord',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=16)),
                ('leader', models.TextField()),
                ('data_order', records.models.columns.JSONTextField(null=True)),
                ('version', models.IntegerField()),
                ('deleted', models.BooleanField()),
                ('next_field_id', models.IntegerField()),
                ('last_revision', models.BigIntegerField(db_index=True)),
                ('control_number', models.TextField()),
                ('title', models.TextField()),
                ('creator', models.TextField()),
                ('publication', models.TextField()),
                ('carrier', models.TextField()),
                ('material', models.CharField(max_length=16)),
                ('language', models.CharField(max_length=3)),
                ('year', models.IntegerField(null=True)),
                ('rules', models.CharField(max_length=8)),
                ('title_key', records.models.columns.KeyField()),
                ('creator_key', records.models.columns.KeyField()),
            ],
            options={
                'db_table': 'record',
                'default_permissions': (),
                'indexes': [models.Index(fields=['title_key', 'id'], name='record_title'), models.Index(fields=['creator_key', 'title_key', 'id'], name='record_creator'), models.Index(fields=['language'], name='record_language'), models.Index(fields=['year', 'title_key', 'id'], name='record_year'), models.Index(condition=models.Q(('deleted', True), models.Q(('kind', 'bibliographic'), _negated=True), _connector='OR'), fields=['kind', 'deleted'], name='record_unusual'), models.Index(condition=models.Q(('deleted', True), models.Q(('kind', 'bibliographic'), _negated=True), _connector='OR'), fields=['id', 'kind', 'deleted'], name='record_unusual_id')],
            },
        ),
        migrations.CreateModel(
            name='Revision',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.IntegerField()),
                ('action', models.CharField(choices=[('created', 'Created'), ('imported', 'Imported'), ('edited', 'Edited'), ('overlaid', 'Overlaid'), ('deleted', 'Deleted'), ('restored', 'Restored'), ('undone', 'Undone')], max_length=16)),
                ('at', models.DateTimeField(db_index=True)),
                ('reason', models.TextField(blank=True)),
                ('before', records.models.columns.JSONTextField(null=True)),
                ('was_deleted', models.BooleanField()),
                ('batch', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='revisions', to='records.batch')),
                ('user', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('record', models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='revisions', to='records.storedrecord')),
            ],
            options={
                'db_table': 'revision',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Piece',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('question', records.models.columns.JSONTextField()),
                ('is_taken', models.BooleanField(default=False)),
                ('answer', records.models.columns.JSONTextField(null=True)),
                ('job', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='records.job')),
            ],
            options={
                'db_table': 'job_piece',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ReportLine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('file', models.TextField(blank=True)),
                ('number', models.BigIntegerField()),
                ('identifier', models.TextField(blank=True)),
                ('title', models.TextField(blank=True)),
                ('outcome', models.CharField(max_length=16)),
                ('findings', records.models.columns.JSONTextField(null=True)),
                ('noted', models.BooleanField(default=False)),
                ('sample', records.models.columns.JSONTextField(null=True)),
                ('job', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='lines', to='records.job')),
                ('record', models.ForeignKey(db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, to='records.storedrecord')),
            ],
            options={
                'db_table': 'report_line',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='RecordKey',
            fields=[
                ('pk', models.CompositePrimaryKey('record', 'key', blank=True, editable=False, primary_key=True, serialize=False)),
                ('key', records.models.columns.KeyField()),
                ('record', models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='keys', to='records.storedrecord')),
            ],
            options={
                'db_table': 'record_key',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='FieldRow',
            fields=[
                ('pk', models.CompositePrimaryKey('record', 'position', blank=True, editable=False, primary_key=True, serialize=False)),
                ('position', models.IntegerField()),
                ('field_id', models.IntegerField()),
                ('tag', models.TextField()),
                ('content', models.TextField()),
                ('record', models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.DO_NOTHING, to='records.storedrecord')),
            ],
            options={
                'db_table': 'field',
                'default_permissions': (),
            },
        ),
        migrations.AddIndex(
            model_name='job',
            index=models.Index(fields=['state'], name='job_state'),
        ),
        migrations.AddConstraint(
            model_name='filechunk',
            constraint=models.UniqueConstraint(models.F('file'), models.F('start'), name='file_chunk_start'),
        ),
        migrations.AddIndex(
            model_name='revision',
            index=models.Index(fields=['batch', 'id'], name='revision_batch'),
        ),
        migrations.AddIndex(
            model_name='revision',
            index=models.Index(fields=['user', 'id'], name='revision_user'),
        ),
        migrations.AddConstraint(
            model_name='revision',
            constraint=models.UniqueConstraint(models.F('record'), models.F('version'), name='revision_version'),
        ),
        migrations.AddIndex(
            model_name='reportline',
            index=models.Index(fields=['job', 'id'], name='report_line_job'),
        ),
        migrations.AddIndex(
            model_name='recordkey',
            index=models.Index(fields=['key', 'record'], name='record_key_value'),
        ),
    ]
