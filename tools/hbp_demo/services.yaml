play:
  name: Play a scenario
  description: Rewrites the simulated household's last six weeks, and has them learned again.
  fields:
    scenario:
      name: Scenario
      required: true
      example: stops_moving
      selector:
        text:
