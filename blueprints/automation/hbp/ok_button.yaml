blueprint:
  name: Answer "I'm OK" with a real button
  description: For someone who is asked through a speaker, and has no phone at hand.
  domain: automation
  input:
    button:
      name: Button
      description: The event entity of a wireless button.
      selector:
        entity:
          filter: { domain: event }
    person:
      name: Person
      selector:
        config_entry:
          integration: hbp

triggers:
  - trigger: state
    entity_id: !input button
    not_from: unavailable
    not_to: [unavailable, unknown]
# A restored state is the time of an old press.
conditions: "{{ now() - as_datetime(trigger.to_state.state) < timedelta(seconds=30) }}"
actions:
  - action: hbp.im_ok
    data:
      config_entry_id: !input person
