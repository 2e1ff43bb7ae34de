site_name: Reknit
site_dir: build/site
theme:
  name: readthedocs
  highlightjs: false  # it would be loaded from another site
extra_css: [tables.css]
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Overview: index.md
  - tutorial.md
  - How-to guides:
      - Overview: how-to/index.md
      - how-to/install.md
      - For planners:
          - how-to/import-a-table.md
          - how-to/import-other-shapes.md
          - how-to/save-a-profile.md
          - how-to/describe-the-plant.md
          - how-to/add-routes-and-vessels.md
          - how-to/make-a-plan.md
          - how-to/choose-an-objective.md
          - how-to/follow-the-floor.md
          - how-to/overrule-a-repair.md
          - how-to/undo-an-event.md
          - how-to/write-back.md
          - how-to/hand-out-lists.md
          - how-to/read-the-figures.md
          - how-to/find-the-risks.md
      - For integrators:
          - how-to/import-every-night.md
          - how-to/use-python.md
          - how-to/connect-by-http.md
          - how-to/connect-by-redis.md
          - how-to/connect-by-celery.md
          - how-to/connect-by-mqtt.md
          - how-to/replace-a-schedule.md
          - how-to/handle-rejections.md
      - For running the service:
          - how-to/run-the-service.md
          - how-to/secure-the-service.md
          - how-to/monitor.md
          - how-to/archive.md
          - how-to/back-up.md
          - how-to/upgrade.md
          - how-to/size-the-service.md
  - how-a-repair-is-found.md
  - Reference:
      - reference/glossary.md
      - reference/schedules.md
      - reference/events.md
      - reference/exports.md
      - reference/outcomes.md
      - reference/figures.md
      - reference/tables.md
      - reference/profiles.md
      - reference/tables-as-exports.md
      - reference/writing-back.md
      - reference/odoo.md
      - reference/files.md
      - reference/commands.md
      - reference/settings.md
      - reference/python.md
      - reference/page.md
      - reference/buses.md
      - reference/guarantees.md
      - reference/metrics.md
  - benchmarks.md
  - Internals:
      - internals/architecture.md
      - internals/kernel.md
      - internals/search.md
      - internals/algorithms.md
      - internals/store.md
      - internals/page.md
