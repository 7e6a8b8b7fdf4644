from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "records.quality"

    def ready(self) -> None:
        from records.jobs import register_job, register_upkeep
        from records.quality import charts, fixing, following
        from records.search.filters import register_filter

        register_job(following.KIND, following.follow_steps, answer=following.mark_for_another)
        register_upkeep(following.FOLLOWER.start_if_behind)
        register_job(fixing.KIND, fixing.fix_steps, template="quality/_fix_job.html")
        register_filter(charts.FILTER_NAME, charts.SEARCH_FILTER)
