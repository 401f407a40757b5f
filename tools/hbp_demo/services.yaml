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
move:
  name: Send motion
  description: Posts simulated motion from the resident's phone, in real time.
  fields:
    scenario:
      name: Scenario
      required: true
      example: fall
      selector:
        text:
