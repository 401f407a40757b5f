site_name: Human Behaviour Patterns
site_dir: dist/manual
strict: true

theme:
  name: mkdocs
  highlightjs: false # A reader's browser would fetch it from another site.

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - The family's guide:
      - guide/equipment.md
      - guide/cannot.md
      - guide/privacy.md
      - guide/setup.md
      - guide/alerts.md
      - guide/dashboard.md
      - guide/troubleshooting.md
  - Reference:
      - reference/sources.md
      - reference/options.md
      - reference/entities.md
      - reference/automations.md
      - reference/command.md
      - reference/faults.md
      - reference/limits.md
      - reference/cost.md
      - reference/credits.md
  - How it works:
      - how/overview.md
      - how/coverage.md
      - how/presence.md
      - how/motion.md
      - how/silence.md
      - how/falls.md
      - how/routine.md
      - how/outdoors.md
      - how/walking.md
      - how/tasks.md
      - how/care.md
  - Developing:
      - developing/development.md
      - developing/detectors.md
      - developing/cycles.md
      - developing/studies.md
